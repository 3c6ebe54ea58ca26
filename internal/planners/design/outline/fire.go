package outline

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
)

// lead is the seconds before the fire's forecast arrival from which the model takes it to be there.
const lead = 600

// What a period counts for besides itself: near the fire, and at a home that it reaches.
const (
	nearWeight    = 3
	burningWeight = 30
)

func overlaps(spans []hazards.Span, from, until float64) bool {
	return slices.ContainsFunc(spans, func(s hazards.Span) bool { return float64(s.From) < until && float64(s.Until) > from })
}

// deter returns costs by arc that shun the fire of some time.
func (s *Site) deter(cost []float64, from, until float64) []float64 {
	cost = slices.Clone(cost)
	for id, arc := range s.Graph.Arcs {
		burning, near := s.Fire.SpansOn(arc.Link)
		if overlaps(near, from, until) {
			cost[id] += nearWeight * arc.Seconds
		}
		if overlaps(burning, from, until+lead) {
			cost[id] += 3600
		}
	}
	return cost
}

func (s *Site) lastReopening(among []bool) (seconds float64) {
	for id, arc := range s.Graph.Arcs {
		if burning, _ := s.Fire.SpansOn(arc.Link); among[id] && len(burning) > 0 && burning[len(burning)-1].Until != hazards.Forever {
			seconds = max(seconds, float64(burning[len(burning)-1].Until))
		}
	}
	return seconds
}

// series returns nil if every factor is 1.
func (o *Outline) series(factor func(from, until float64) float64) ctm.Series {
	values := make(ctm.Series, o.Problem.Periods)
	for t := range values {
		from := (o.Start + engine.Time(t)*o.Period).Seconds()
		values[t] = factor(from, from+o.Period.Seconds())
	}
	if slices.Min(values) == 1 && slices.Max(values) == 1 {
		return nil
	}
	return values
}

// addFire closes roads and shelters ahead of the fire, makes time near it dear, and lets those stay whom it cuts off.
func (o *Outline) addFire() {
	p := o.Problem
	for e, run := range o.Arcs {
		var burning []hazards.Span
		near, l := make([][]hazards.Span, len(run)), &p.Links[e]
		for i, id := range run {
			var spans []hazards.Span
			spans, near[i] = o.Fire.SpansOn(o.Graph.Arcs[id].Link)
			burning = append(burning, spans...)
		}
		l.Open = o.series(func(from, until float64) float64 {
			if overlaps(burning, from, until+lead) {
				return 0
			}
			return 1
		})
		l.Weight = o.series(func(from, until float64) float64 {
			weight, seconds := 1.0, max(l.Time*o.Period.Seconds(), 1e-9)
			for i, id := range run {
				if overlaps(near[i], from, until+seconds) {
					weight += nearWeight * o.Graph.Arcs[id].Seconds / seconds
				}
			}
			return weight
		})
	}
	for d, id := range o.Shelters {
		if shelter := &o.Setup.Shelters[id]; !shelter.IsExit() {
			closes := o.Fire.Reaches(shelter.Point(o.Graph.Net)) - lead*engine.Second
			p.Shelters[d].Closes = int(min(max((closes-o.Start)/o.Period, 0), engine.Time(p.Periods)))
		}
	}
	for i := range o.Zones {
		threats := o.Threats.of(&o.Zones[i])
		p.Sources[i].Weight = o.series(func(from, until float64) float64 {
			weight := 1.0
			for _, threat := range threats {
				if overlaps(threat.near, from, until+lead) {
					weight += nearWeight / float64(len(threats))
				}
				if overlaps(threat.upon, from, until+lead) {
					weight += burningWeight / float64(len(threats))
				}
			}
			return weight
		})
	}
	o.LetStay()
}
