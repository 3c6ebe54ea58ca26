package rolling

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// forecast is when the fire will be where, in seconds.
type forecast struct {
	burning, near [][]hazards.Span // by link
	atShelter     []float64        // when it closes each
	atOrigin      []float64        // when it first comes near each
}

func newForecast(setup *sim.Setup) *forecast {
	f, fire := &forecast{}, setup.Fire
	for link := range network.LinkID(len(setup.Network.Links)) {
		burning, near := fire.SpansOn(link)
		f.burning, f.near = append(f.burning, burning), append(f.near, near)
	}
	for _, shelter := range setup.Shelters {
		closes := math.Inf(1)
		if !shelter.IsExit() {
			closes = fire.Reaches(shelter.Point(setup.Network)).Seconds()
		}
		f.atShelter = append(f.atShelter, closes)
	}
	for id := range setup.Origins {
		comes := math.Inf(1)
		if home, known := setup.OriginPoint(sim.OriginID(id)); known {
			if spans := fire.Hazard.AppendSpans(nil, home, fire.ExposureDistance); len(spans) > 0 {
				comes = float64(spans[0].From)
			}
		}
		f.atOrigin = append(f.atOrigin, comes)
	}
	return f
}

// The seconds that a planner would add to a trip to avoid the fire.
const (
	cutOffCost     = 4 * 3600 // a road or shelter that burns when the vehicle comes
	closeCallCost  = 3600     // one that does so just afterwards
	exposureFactor = 3        // for each second near it
)

// risk is what the fire adds to a route's cost.
type risk struct{ worst, exposed float64 }

func (r risk) seconds() float64 { return r.worst + exposureFactor*r.exposed }

// margin is the seconds by which a vehicle should be ahead of the fire. The longer a trip, the less sure its times.
func margin(leaves, at float64) float64 { return 600 + (at-leaves)/2 }

func (r *risk) race(lead, margin float64) {
	if lead <= 0 {
		r.worst = cutOffCost
	} else if lead < margin {
		r.worst = max(r.worst, closeCallCost*(1-lead/margin))
	}
}

func (f *forecast) pass(r *risk, link network.LinkID, leaves, at, takes float64) {
	for _, span := range f.near[link] {
		r.exposed += max(min(float64(span.Until), at+takes)-max(float64(span.From), at), 0)
	}
	for _, span := range f.burning[link] {
		if float64(span.Until) > at {
			r.race(float64(span.From)-at-takes, margin(leaves, at))
			return
		}
	}
}

func (f *forecast) arrive(r *risk, shelter sim.ShelterID, leaves, at float64) {
	r.race(f.atShelter[shelter]-at, margin(leaves, at))
}

// deter makes a search shun the fire of the time ahead. Rounds look ahead by different amounts, so that each finds other routes.
func (f *forecast) deter(seconds []float32, now engine.Time, round int) {
	from := float32(now.Seconds())
	until := from + [...]float32{20 * 60, 60 * 60, 35 * 60, 10 * 60}[round%4]
	overlaps := func(span hazards.Span) bool { return span.From < until && span.Until > from }
	for link := range seconds {
		if slices.ContainsFunc(f.near[link], overlaps) {
			seconds[link] *= 2
		}
		if slices.ContainsFunc(f.burning[link], overlaps) {
			seconds[link] += closeCallCost
		}
	}
}

// assessRisk decides which sites may be held for an interval, and how much delay on the road makes that better for each.
// Holding those who have time keeps the queues short for those who have none, and leaves the bottlenecks as busy.
func (a *assigner) assessRisk(sites []*site, batch []traveller) {
	const tolerated, leastTime = 5 * 60, 45 * 60 // seconds
	for _, s := range sites {
		s.holdCost = math.Inf(1)
	}
	if a.fire == nil || !a.Phasing || !a.isAnyonePressed() {
		return
	}
	// Whoever is held must have time to wait for all who have been held before them.
	now, safeFor := a.now.Seconds(), float64(leastTime)
	for _, t := range batch {
		safeFor = max(safeFor, leastTime+2*(now-t.ready.Seconds()))
	}
	for _, s := range sites {
		slack, free := a.fire.atOrigin[s.origin]-now, math.Inf(1)
		for _, r := range s.routes {
			if _, cost, isSafe := a.drive(r, now+safeFor, true); isSafe && cost < blockedCost {
				free = min(free, r.free)
			}
		}
		if slack > safeFor {
			s.holdCost = free + tolerated*(1+2*safeFor/slack)
		}
	}
}

// isAnyonePressed reports whether some who leave about now have the fire close behind them.
func (a *assigner) isAnyonePressed() bool {
	return slices.ContainsFunc(a.model.Trips, func(trip sim.Trip) bool {
		return !trip.Background && trip.Ready > a.now-30*engine.Minute && trip.Ready < a.now+engine.Hour &&
			math.Abs(a.fire.atOrigin[trip.Origin]-trip.Ready.Seconds()-1800) < 3600
	})
}
