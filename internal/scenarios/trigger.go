package scenarios

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

type triggerSection struct {
	document.Section
	Within float64      `yaml:"within" unit:"length" min:"0m" max:"50km"`
	Before engine.Time  `yaml:"before" min:"0s" max:"7d"`
	By     triggerScope `yaml:"by"`
}

type triggerScope string

func (triggerScope) Choices() []string { return []string{"zone", "origin"} }

// readOrderOf reads when an entry is told to leave. With a trigger, that is the latest time, and may be Never.
func (r *reader) readOrderOf(g *group) {
	t := &g.Trigger
	if g.order, _ = r.moment(g.Section, "order", g.Order); !t.Given() {
		g.Assume("order", "0s")
		return
	}
	if !g.Has("order") {
		g.order = engine.Never
	}
	if t.Assume("by", "zone"); t.Sound() && len(t.Among("within", "before")) == 0 {
		t.Fail("", "needs within, as in within: 2km, or before, as in before: 45min")
	}
	if !r.file.Fire.Given() {
		g.Fail("trigger", "waits for a fire, and the scenario has none; add one, or replace the trigger with an order")
	}
}

// triggerReach is the farthest from a home that a trigger looks for fire.
func (r *reader) triggerReach() (metres float64) {
	for i := range r.file.Demand {
		metres = max(metres, r.file.Demand[i].Trigger.Within)
	}
	return metres
}

// giveOrders settles the orders that wait for the fire, and notes each origin's first.
func (r *reader) giveOrders(groups []*group) {
	for _, g := range groups {
		if g.Trigger.Given() && r.base.Fire != nil {
			r.pullTrigger(g)
		}
	}
	for i := range r.base.Origins {
		r.base.Origins[i].Order = engine.Never
	}
	for _, trip := range r.base.Trips {
		origin := &r.base.Origins[trip.Origin]
		origin.Order = min(origin.Order, trip.Ready)
	}
}

func (r *reader) pullTrigger(g *group) {
	var early, late, never int
	for _, w := range g.waves {
		trips := r.base.Trips[w.from:w.to]
		due := r.whenThreatened(trips, &g.Trigger)
		for i := range trips {
			seconds := due[g.Trigger.unitOf(trips[i])] - g.Trigger.Before.Seconds()
			if seconds < limits.SimulatedSeconds {
				trips[i].Ready = min(trips[i].Ready, engine.Seconds(max(seconds, 0)).RoundUp(engine.Millisecond))
			}
			if seconds < 0 {
				early++
			} else if trips[i].Ready == engine.Never {
				never++
			} else if trips[i].Ready >= r.base.Until {
				late++
			}
		}
	}
	if early > 0 {
		g.Warn("trigger", "is due before the start for %s, which are ordered out at the start; to give them the full time, start earlier",
			units.Count(early, "vehicle"))
	}
	if late > 0 {
		g.Warn("trigger", "is not due before until, when the run ends, for %s", units.Count(late, "vehicle"))
	}
	if never > 0 {
		g.Warn("trigger", "the %s never sets it off for %s, which stay at home and end as unfinished; to send them out by some time, add an order",
			r.base.Fire.Kind, units.Count(never, "vehicle"))
	}
}

// unitOf names those who get their order together with a trip of the same wave.
func (t *triggerSection) unitOf(trip sim.Trip) sim.OriginID {
	if t.By == "origin" {
		return trip.Origin
	}
	return network.None
}

// whenThreatened is when the fire first comes within a trigger's distance of some home of each unit, in seconds.
func (r *reader) whenThreatened(trips []sim.Trip, t *triggerSection) map[sim.OriginID]float64 {
	due := map[sim.OriginID]float64{}
	var spans []hazards.Span
	for i, trip := range trips {
		if i > 0 && trip.Origin == trips[i-1].Origin && trip.Home == trips[i-1].Home {
			continue
		}
		first, seen := due[t.unitOf(trip)]
		if !seen {
			first = math.Inf(1)
		}
		if home, known := r.base.Origins[trip.Origin].HomePoint(r.net, trip.Home); known {
			spans = r.base.Fire.Hazard.AppendSpans(spans[:0], home, t.Within)
			// What has gone out by the start threatens nobody.
			if live := slices.IndexFunc(spans, func(s hazards.Span) bool { return s.Until > 0 }); live >= 0 {
				first = min(first, float64(spans[live].From))
			}
		}
		due[t.unitOf(trip)] = first
	}
	return due
}
