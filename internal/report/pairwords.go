package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// Scope says what was run.
func (p *Pair) Scope() string {
	s := &p.Unplanned.Summary
	return fmt.Sprintf("%s, the same in both runs. This is one seed (%d); others differ.", units.Count(s.Vehicles.Total, "vehicle"), s.Seed)
}

// Caution is empty unless the time limit cut a run short.
func (p *Pair) Caution() string {
	if p.Unplanned.Run.Ending == sim.Settled && p.Planned.Run.Ending == sim.Settled {
		return ""
	}
	end := max(p.Unplanned.Run.End, p.Planned.Run.End)
	return "Vehicles still at home or on the road at the time limit of " + units.FormatDuration(end.Seconds()) + " count as not out."
}

// PairedFigure is a figure without the plan and with it.
type PairedFigure struct {
	Label  string
	Values [2]string
	Key    bool // it stands above the maps
}

// Figures begin with those who did not get out, since the times say nothing of them.
func (p *Pair) Figures() (figures []PairedFigure) {
	add := func(label string, key bool, of func(*results.Summary) string) {
		figures = append(figures, PairedFigure{label, [2]string{of(&p.Unplanned.Summary), of(&p.Planned.Summary)}, key})
	}
	duration := func(seconds *float64, otherwise string) string {
		if seconds == nil {
			return otherwise
		}
		return units.FormatDuration(*seconds)
	}
	add("Did not get out", true, func(s *results.Summary) string { return units.FormatCount(s.Vehicles.Total - s.Vehicles.Arrived) })
	if fire := p.Unplanned.Summary.Fire; fire != nil {
		add("Overrun by the "+fire.Kind, false, func(s *results.Summary) string { return units.FormatCount(s.Vehicles.Overrun) })
		add("Vehicles exposed", false, func(s *results.Summary) string { return units.FormatCount(s.Exposure.Vehicles) })
		add("Exposure, vehicle-min", true, func(s *results.Summary) string { return formatRounded(s.Exposure.VehicleMinutes) })
	}
	add("90% out", true, func(s *results.Summary) string { return duration(s.ETE90, "not reached") })
	add("Last arrival", false, func(s *results.Summary) string { return duration(s.Clearance, "none") })
	add("Mean trip", true, func(s *results.Summary) string { return duration(s.MeanEvacuation, "none") })
	add("Mean standstill", false, func(s *results.Summary) string { return duration(s.MeanWaiting, "none") })
	return figures
}

// Reversed names the roads whose lanes the plan turned round, the busiest first.
func (p *Pair) Reversed() string {
	run := p.Planned.Run
	var names []string
	var metres float64
	for _, road := range (&subject{run: run, net: run.Setup.Network}).reversalsByRoad() {
		if name := results.StreetName(&run.Setup.Network.Links[road[0].Link]); !slices.Contains(names, name) {
			names = append(names, name)
		}
		for _, r := range road {
			metres += float64(run.Setup.Network.Links[r.Link].Length)
		}
	}
	if names == nil {
		return "The plan reverses no road."
	} else if others := len(names) - mostNamed; others > 1 {
		names = append(names[:mostNamed], units.Count(others, "other"))
	}
	return "The plan reverses " + units.FormatLength(metres) + " of road: " + suggest.List(names, "and") + "."
}

// Levers are the planner's facts on what the plan loses without each lever.
func (p *Pair) Levers() (levers []plans.Fact) {
	for _, fact := range p.Remarks.Facts {
		if lever, is := strings.CutPrefix(fact.Label, plans.Without); is && fact.Label != plans.NoPlan {
			levers = append(levers, plans.Fact{Label: lever, Text: fact.Text})
		}
	}
	return levers
}

// Trial is what the planner says of its own runs of the plan. Any part may be empty.
type Trial struct{ Tested, WithPlan, NoPlan, NotUsed string }

// Trial picks those from the planner's facts.
func (p *Pair) Trial() Trial {
	texts := map[string]string{}
	for _, fact := range p.Remarks.Facts {
		texts[fact.Label] = fact.Text
	}
	return Trial{texts[plans.Tested], texts[plans.WithPlan], texts[plans.NoPlan], texts[plans.NotUsed]}
}
