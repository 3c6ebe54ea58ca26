package auto

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/pqueue"
	"github.com/evacsim/evacsim/internal/sim"
)

var unreachable = float32(math.Inf(1))

// field is the least cost to some shelters from the start of every link, at every step of time. A route that follows it
// meets each queue and each fire as they will be when it gets there.
type field struct {
	*costs
	closed  []bool
	targets map[network.LinkID][]network.Target
	values  [][]float32 // by step, then state
}

// newField searches once for each step, from the last to the first.
func (c *costs) newField(targets []network.Target, closed []bool) *field {
	f := &field{c, closed, map[network.LinkID][]network.Target{}, make([][]float32, len(c.tolls))}
	for _, target := range targets {
		f.targets[target.Link] = append(f.targets[target.Link], target)
	}
	var ends []network.State
	for state := range network.State(c.net.States()) {
		if f.targets[c.net.LinkOf(state)] != nil {
			ends = append(ends, state)
		}
	}
	var open pqueue.Queue[network.State]
	settled := make([]bool, c.net.States())
	for step := len(f.values) - 1; step >= 0; step-- {
		values, now := slices.Repeat([]float32{unreachable}, c.net.States()), c.from+float64(step)*c.every
		f.values[step] = values
		clear(settled)
		for _, state := range ends {
			_, values[state] = f.end(c.net.LinkOf(state), 0, now)
			open.Push(float64(values[state]), state)
		}
		for len(open) > 0 {
			_, state := open.Pop()
			if settled[state] || closed[c.net.LinkOf(state)] {
				continue
			}
			settled[state] = true
			for _, arc := range c.net.ArcsInto(state) {
				turn := &c.net.Turns[arc.Turn]
				if turn.Allow&network.Car == 0 || settled[arc.State] {
					continue
				}
				seconds, cost := c.along(c.net.LinkOf(arc.State), step, 1)
				if cost += turnCost(turn) + f.later(state, step, (seconds+turn.Seconds)/float32(c.every)); cost < values[arc.State] {
					values[arc.State] = cost
					open.Push(float64(cost), arc.State)
				}
			}
		}
	}
	return f
}

// later is the value of a state from which there is a way, some steps after one.
func (f *field) later(state network.State, step int, steps float32) float32 {
	whole := int(min(steps, 1e6))
	if step += whole; step >= len(f.values)-1 {
		return f.values[len(f.values)-1][state]
	}
	return f.values[step][state] + (steps-float32(whole))*(f.values[step+1][state]-f.values[step][state])
}

// end is the best shelter ahead on a link, and the cost to it.
func (f *field) end(link network.LinkID, pos float32, at float64) (shelter int32, cost float32) {
	shelter, cost = none, unreachable
	for _, target := range f.targets[link] {
		seconds, own := f.along(link, f.stepOf(at), (target.Pos-pos)/f.net.Links[link].Length)
		if own += f.arriving(target.Goal, at+float64(seconds)); target.Pos >= pos && own < cost {
			shelter, cost = target.Goal, own
		}
	}
	return shelter, cost
}

// onward is the best thing to do from a position on a link: to end there, or to go on to a state at some time.
func (f *field) onward(state network.State, pos float32, at float64) (shelter int32, next network.State, then float64, cost float32) {
	link := f.net.LinkOf(state)
	shelter, cost = f.end(link, pos, at)
	seconds, own := f.along(link, f.stepOf(at), 1-pos/f.net.Links[link].Length)
	for _, arc := range f.net.ArcsFrom(state) {
		turn := &f.net.Turns[arc.Turn]
		if turn.Allow&network.Car == 0 || f.closed[turn.To] || f.values[0][arc.State] == unreachable {
			continue
		}
		enters := at + float64(seconds+turn.Seconds)
		if total := own + turnCost(turn) + f.later(arc.State, 0, float32(max(enters-f.from, 0)/f.every)); total < cost {
			shelter, next, then, cost = none, arc.State, enters, total
		}
	}
	return shelter, next, then, cost
}

// setOff is the best spot at which to leave a home at a time, and the cost from there.
func (f *field) setOff(home network.Place, at float64) (best network.Spot, joins float64, least float32) {
	var buffer [8]network.Spot
	least = unreachable
	for _, spot := range f.net.AppendDepartures(buffer[:0], home) {
		wait := f.times.Moments[f.stepOf(at)].ToJoin[spot.Link]
		if _, _, _, cost := f.onward(network.State(spot.Link), spot.Pos, at+float64(wait)); cost+wait < least && (home.Junction == none || !f.closed[spot.Link]) {
			best, joins, least = spot, at+float64(wait), cost+wait
		}
	}
	return best, joins, least
}

// wayFrom returns nil if there is no way, or if the best would be to drive in circles until the road is clear.
func (f *field) wayFrom(home network.Place, leaves float64) *way {
	spot, at, cost := f.setOff(home, leaves)
	if cost == unreachable {
		return nil
	}
	w := &way{links: []network.LinkID{spot.Link}}
	for state, pos := network.State(spot.Link), spot.Pos; ; pos = 0 {
		var shelter int32
		if shelter, state, at, cost = f.onward(state, pos, at); shelter != none {
			w.shelter = sim.ShelterID(shelter)
			return w
		} else if cost == unreachable || slices.Contains(w.links[1:], f.net.LinkOf(state)) {
			return nil
		}
		w.links = append(w.links, f.net.LinkOf(state))
	}
}
