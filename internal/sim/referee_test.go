package sim_test

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// referee checks the rules of the road from the outside, knowing only where each vehicle is after each step.
type referee struct {
	setup *sim.Setup
	net   *network.Network
	seen  []*sighting // by vehicle
	// Links lists, for each vehicle, the links of each of its stints on the road.
	links [][][]network.LinkID

	covered [][]extent    // by track, in this step
	listed  []engine.Time // by vehicle: a moment after the last step that had it
}

type sighting struct {
	vehicles.Position
	at    engine.Time
	trail []network.TrackID // the tracks before its own, latest last
}

type extent struct {
	vehicle     vehicles.ID
	rear, front float32
}

const tolerance = 0.02

func newReferee(setup *sim.Setup) *referee {
	trips := len(setup.Trips)
	return &referee{
		setup: setup, net: setup.Network, seen: make([]*sighting, trips), links: make([][][]network.LinkID, trips),
		covered: make([][]extent, len(setup.Network.Tracks)), listed: make([]engine.Time, trips),
	}
}

func (r *referee) typeOf(id vehicles.ID) *vehicles.Type {
	return &r.setup.Types[r.setup.Trips[id].Type]
}

func (r *referee) check(now engine.Time, positions []vehicles.Position) error {
	if r.setup.Mode != sim.Micro {
		return r.checkPlaces(now, positions)
	}
	covered := r.covered
	for _, p := range positions {
		last := r.seen[p.Vehicle]
		if last == nil || last.at != now-r.setup.Habits.Step {
			last = &sighting{}
			r.seen[p.Vehicle] = last
			r.links[p.Vehicle] = append(r.links[p.Vehicle], []network.LinkID{r.net.Tracks[p.Track].Link})
		} else if err := r.checkMove(now, last, p); err != nil {
			return fmt.Errorf("vehicle %d %w", p.Vehicle, err)
		}
		last.Position, last.at = p, now
		e := extent{p.Vehicle, p.Pos - r.typeOf(p.Vehicle).Length, p.Pos}
		covered[p.Track] = append(covered[p.Track], e)
		for i := len(last.trail) - 1; i >= 0 && e.rear < 0; i-- {
			length := r.net.Tracks[last.trail[i]].Length
			e.rear, e.front = e.rear+length, e.front+length
			covered[last.trail[i]] = append(covered[last.trail[i]], e)
		}
	}
	for track, extents := range covered {
		if covered[track] = extents[:0]; len(extents) < 2 {
			continue
		}
		slices.SortFunc(extents, func(a, b extent) int { return cmp.Compare(a.front, b.front) })
		for i := 1; i < len(extents); i++ {
			a, b := extents[i-1], extents[i]
			if min(a.front, r.net.Tracks[track].Length) > max(b.rear, 0)+tolerance {
				return fmt.Errorf("%+v and %+v overlap on track %d %+v", a, b, track, r.net.Tracks[track])
			}
		}
	}
	return nil
}

// checkPlaces is all that holds of the coarser modes, whose positions are estimates.
func (r *referee) checkPlaces(now engine.Time, positions []vehicles.Position) error {
	for _, p := range positions {
		if r.listed[p.Vehicle] > now || !(p.Pos >= 0 && p.Pos <= r.net.Tracks[p.Track].Length+tolerance && p.Speed >= 0 && p.Speed <= r.typeOf(p.Vehicle).MaxSpeed) {
			return fmt.Errorf("%+v is listed twice, off its track or too fast", p)
		}
		r.listed[p.Vehicle] = now + 1
	}
	return nil
}

// checkMove finds a way from the last position to the new one that is exactly as long as the vehicle's speed says.
func (r *referee) checkMove(now engine.Time, last *sighting, p vehicles.Position) error {
	dt := float32(r.setup.Habits.Step.Seconds())
	kind := r.typeOf(p.Vehicle)
	if p.Speed > last.Speed+kind.Accel*dt+tolerance {
		return fmt.Errorf("sped up from %v to %v", last.Speed, p.Speed)
	}
	way := r.findWay([]network.TrackID{last.Track}, last.Pos+p.Speed*dt, p)
	if way == nil {
		return fmt.Errorf("jumped from %+v to %+v", last.Position, p)
	}
	toLine := -last.Pos
	for i := 1; i < len(way); i++ {
		toLine += r.net.Tracks[way[i-1]].Length
		track := &r.net.Tracks[way[i]]
		if stints := r.links[p.Vehicle]; track.IsLane() {
			stints[len(stints)-1] = append(stints[len(stints)-1], track.Link)
		}
		if track.Signal == network.None || r.net.Signals[track.Signal].Control != network.Fixed {
			continue
		}
		signal := &r.net.Signals[track.Signal]
		phase, _ := signal.FixedPhase(now)
		var braking float32
		for v := last.Speed - kind.Decel*dt; v > 0; v -= kind.Decel * dt {
			braking += v * dt
		}
		if signal.Phases[phase].Lights[track.Group] == network.Red && braking+tolerance < toLine {
			return fmt.Errorf("ran a red light %v m away at %v m/s", toLine, last.Speed)
		}
	}
	last.trail = append(last.trail, way[:len(way)-1]...)
	if way[len(way)-1] != p.Track {
		last.trail = nil // it changed lane
	}
	return nil
}

func (r *referee) findWay(way []network.TrackID, pos float32, to vehicles.Position) []network.TrackID {
	id := way[len(way)-1]
	track, target := &r.net.Tracks[id], &r.net.Tracks[to.Track]
	beside := track.IsLane() && target.IsLane() && track.Link == target.Link && max(id-to.Track, to.Track-id) == 1
	if (id == to.Track || beside) && max(pos-to.Pos, to.Pos-pos) < tolerance {
		return way
	}
	if pos < track.Length-tolerance {
		return nil
	}
	var found []network.TrackID
	for _, next := range r.net.Successors(id) {
		if w := r.findWay(append(slices.Clone(way), next), pos-track.Length, to); w != nil && (found == nil || w[len(w)-1] == to.Track) {
			found = w
		}
	}
	return found
}
