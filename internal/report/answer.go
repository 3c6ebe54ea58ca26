package report

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// answer is the first screen.
type answer struct {
	Name, Start  string
	Summary      *results.Summary
	Missing      int // vehicles that did not get out
	Untold       int // of them
	Losses       []loss
	Times        []milestone
	Trip, AtHome string // the means; empty if nobody arrived, or if the wait was slight
	LastReady    string // empty unless all got out
	WaysOut      wayOutSurvey
	Worst        []findings.Bottleneck
	Guessed      bool
	Warnings     int
	Fire         *fireAnswer   // nil with no fire
	Energy       *energyAnswer // nil if nothing runs out
	Promise      *promise      // nil with no plan
}

type loss struct {
	Vehicles int
	Why      string
}

type milestone struct{ Label, After, Note string }

// outcomeWords reads on from a number of vehicles.
var outcomeWords = []string{
	sim.Unfinished: "still at home or on the road", sim.Arrived: "got out", sim.Stranded: "ran out of fuel or charge",
	sim.Overrun: "overrun", sim.Gridlocked: "blocked for good in gridlock", sim.Unreachable: "had no open route to a shelter with room",
}

const mostNamed = 3

func buildAnswer(s *subject) any {
	summary, v := &s.summary, s.summary.Vehicles
	a := answer{
		Name: s.run.Name, Summary: summary, Missing: v.Total - v.Arrived, Worst: s.bottlenecks[:min(mostNamed, len(s.bottlenecks))],
		WaysOut: s.waysOut, Guessed: len(s.scenario.Guesses) > 0, Warnings: len(s.scenario.Warnings),
		Times:  []milestone{s.milestone("90% out", summary.ETE90), s.milestone("All out", summary.ETE100)},
		Untold: s.untold(), Losses: s.losses(), Fire: s.fireAnswer(), Energy: s.energyAnswer(), Promise: s.promise(),
	}
	if !s.scenario.Start.IsZero() {
		a.Start = s.scenario.Start.Format("15:04 on 2 January 2006")
	}
	if summary.ETE100 != nil {
		last := slices.MaxFunc(s.run.Setup.Trips[:v.Total], func(a, b sim.Trip) int { return cmp.Compare(a.Ready, b.Ready) })
		if last.Ready > 0 {
			a.LastReady = units.FormatDuration(last.Ready.Seconds())
		}
	}
	// A fire that overruns one vehicle leaves no time for all, but the roads still clear.
	if summary.ETE100 == nil && summary.Clearance != nil && s.fire != nil {
		a.Times[1].Note = "last arrival " + s.moment(*summary.Clearance).String()
	}
	if summary.MeanEvacuation != nil {
		a.Trip = units.FormatDuration(*summary.MeanEvacuation)
		if wait := *summary.MeanEvacuation - *summary.MeanTravel; wait >= 60 {
			a.AtHome = units.FormatDuration(wait)
		}
	}
	return a
}

// untold counts the vehicles that are still at home because no order ever came.
func (s *subject) untold() int { return cmp.Or(s.summary.Fire, &results.Fire{}).NeverOrdered }

func (s *subject) losses() []loss {
	v, untold := s.summary.Vehicles, s.untold()
	var losses []loss
	unfinished := outcomeWords[sim.Unfinished]
	if c := s.summary.Charging; c.Sessions+c.StillWaiting > 0 {
		unfinished = "still at home, on the road or at a station"
	}
	if fire := s.summary.Fire; fire != nil {
		overrun := outcomeWords[sim.Overrun] + " by the " + s.fire.Kind
		losses = []loss{{fire.OverrunAtHome, overrun + " at home"}, {fire.OverrunOnRoad, overrun + " on the road"}}
	}
	return slices.DeleteFunc(append(losses,
		loss{v.Stranded, outcomeWords[sim.Stranded]},
		loss{v.Gridlocked, outcomeWords[sim.Gridlocked]},
		loss{v.Unreachable, outcomeWords[sim.Unreachable]},
		loss{untold, "never told to leave"},
		loss{v.Unfinished - untold, unfinished + " when the run stopped, after " + units.FormatDuration(s.summary.End)},
	), func(l loss) bool { return l.Vehicles == 0 })
}

func (s *subject) milestone(label string, seconds *float64) milestone {
	if seconds == nil {
		return milestone{Label: label}
	}
	return milestone{label, units.FormatDuration(*seconds), s.clock(*seconds)}
}
