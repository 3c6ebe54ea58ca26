package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/sim"
)

// The hours that a planner would add to a trip to avoid the fire.
const (
	cutOffHours    = 1 // a road that burns when the vehicle comes
	lostGoalHours  = 4 // a station or shelter that it has closed
	exposureFactor = 3 // for each hour near it
)

// The weights of those prices. The model sees too little of the jam that a detour may cause, so the full one can do more harm than good.
const fullCaution, lightCaution = 1, 0.1

// passages are times, in seconds, that stand for those at which the vehicles pass any one place. A tree has no clock, so they are the same for all.
type passages []float32

func passagesFrom(setup *sim.Setup, now engine.Time) (times passages) {
	const samples = 64
	var ready []engine.Time
	for i := range setup.Trips {
		if trip := &setup.Trips[i]; method.IsPlannable(setup, trip) && trip.Ready >= now-engine.Hour {
			ready = append(ready, max(trip.Ready, now))
		}
	}
	if slices.Sort(ready); ready == nil {
		ready = []engine.Time{now}
	}
	for i := range samples {
		for _, later := range []engine.Time{5 * engine.Minute, 20 * engine.Minute, 45 * engine.Minute} {
			times = append(times, float32((ready[(2*i+1)*len(ready)/(2*samples)] + later).Seconds()))
		}
	}
	return times
}

func (times passages) shareIn(spans ...hazards.Span) float64 {
	count := 0
	for _, at := range times {
		if slices.ContainsFunc(spans, func(s hazards.Span) bool { return s.Contains(at) }) {
			count++
		}
	}
	return float64(count) / float64(len(times))
}

func (times passages) shareAfter(at float64) float64 {
	return times.shareIn(hazards.Span{From: float32(at), Until: float32(inf)})
}

// shunFire puts a toll on the roads, shelters and stations that the fire reaches while they would be in use. It must come before openSites.
func (q *problem) shunFire(now engine.Time, caution float64) {
	const closesStation = 100 // metres
	fire, times := q.setup.Fire, passagesFrom(q.setup, now)
	for link := range network.LinkID(len(q.graph.Net.Links)) {
		burning, near := fire.SpansOn(link)
		if len(near)+len(burning) == 0 {
			continue
		}
		cutOff, exposed, arcs := times.shareIn(burning...), times.shareIn(near...), q.graph.On(link)
		for _, id := range arcs {
			q.arcs[id].toll = cutOffHours*cutOff/float64(len(arcs)) + exposureFactor*exposed*q.arcs[id].cost.base
		}
	}
	for _, id := range q.gates {
		if shelter := &q.setup.Shelters[q.arcs[id].shelter]; !shelter.IsExit() {
			q.arcs[id].toll = lostGoalHours * times.shareAfter(fire.Reaches(shelter.Point(q.graph.Net)).Seconds())
		}
	}
	for id := range q.arcs {
		q.arcs[id].toll *= caution
		q.arcs[id].cost.base += q.arcs[id].toll
	}
	for i := range q.sites {
		if spans := fire.Hazard.AppendSpans(nil, q.setup.Energy.Stations[i].Point, closesStation); len(spans) > 0 {
			lost := times.shareAfter(float64(spans[0].From))
			if q.sites[i].toll = lostGoalHours * lost; lost == 1 {
				q.sites[i].ports = 0
			}
		}
	}
}
