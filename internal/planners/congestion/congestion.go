// Package congestion measures how long each link takes, as that changes during a simulation.
package congestion

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Times is each link's seconds over a stretch of time. Before and after that, the first and last moments hold.
type Times struct {
	From, Every float64 // seconds
	Moments     []Moment
}

// Moment holds, by link, the seconds to drive it and to join it from a driveway, and the toll for holding up others.
type Moment struct{ Along, ToJoin, Toll []float32 }

// Free returns the times of empty roads.
func Free(net *network.Network) *Times {
	m := Moment{make([]float32, len(net.Links)), make([]float32, len(net.Links)), make([]float32, len(net.Links))}
	for id := range net.Links {
		m.Along[id] = net.Links[id].Length / net.Links[id].Speed
	}
	return &Times{Every: 1, Moments: []Moment{m}}
}

// At returns the moment of a time.
func (t *Times) At(seconds float64) *Moment {
	return &t.Moments[min(max(int((seconds-t.From)/t.Every), 0), len(t.Moments)-1)]
}

// Mean is a new list of each link's seconds from a time on. A search cannot know when it will come to a link.
func (t *Times) Mean(from engine.Time) []float32 {
	moments := t.Moments[min(max(int((from.Seconds()-t.From)/t.Every), 0), len(t.Moments)-1):]
	// Later moments count for less, since the batches that would fill the roads by then are missing from them.
	seconds, weight, sum := make([]float32, len(moments[0].Along)), float32(1), float32(0)
	for _, m := range moments {
		for id, along := range m.Along {
			seconds[id] += weight * (along + m.Toll[id])
		}
		sum, weight = sum+weight, weight*0.85
	}
	for id := range seconds {
		seconds[id] /= sum
	}
	return seconds
}

// Measure runs a fork ahead. A link takes what those who left it took, or what its queue now implies if that is more.
func Measure(ctx context.Context, fork *sim.Simulation, from, lookahead, every engine.Time) *Times {
	const slowestOutflow, pullOut = 1.0 / 20, 2.5 // vehicles a second, and seconds
	view := fork.View()
	net := view.Network()
	times, free := &Times{From: from.Seconds(), Every: every.Seconds()}, Free(net).Moments[0]
	before := make([]vehicles.LinkTotals, len(net.Links))
	for id := range before {
		before[id] = fork.Totals(network.LinkID(id))
	}
	var reports []sim.Report
	queued, passed, caused := make([]float32, len(net.Links)), make([]float32, len(net.Links)), make([]float32, len(net.Links))
	for at := from + every; at < from+lookahead+every; at += every {
		fork.RunUntil(ctx, at)
		m := Moment{slices.Clone(free.Along), slices.Clone(free.ToJoin), slices.Clone(free.Toll)}
		clear(queued)
		reports = view.AppendReports(reports[:0])
		for _, r := range reports {
			if r.Status == sim.Joining {
				m.ToJoin[r.Link]++
			} else if r.Status == sim.Driving && r.Speed < net.Links[r.Link].Speed/4 {
				queued[r.Link]++
			}
		}
		for id := range before {
			totals := fork.Totals(network.LinkID(id))
			left := float32(totals.Vehicles - before[id].Vehicles)
			headway := 1 / max(left/float32(every.Seconds()), slowestOutflow)
			if metres := totals.Metres - before[id].Metres; metres >= float64(net.Links[id].Length) {
				m.Along[id] = max(m.Along[id], float32((totals.Seconds-before[id].Seconds)/metres)*net.Links[id].Length)
			}
			if m.Along[id] = max(m.Along[id], free.Along[id]/2+queued[id]*headway); queued[id] > 0 {
				m.ToJoin[id] *= max(headway, pullOut)
			} else if capacity := net.Links[id].Capacity; capacity > 0 {
				m.ToJoin[id] /= capacity
			} else {
				m.ToJoin[id] *= pullOut
			}
			passed[id], caused[id] = left, float32(totals.CausedDelay-before[id].CausedDelay)
			before[id] = totals
		}
		m.chargeTolls(net, free.Along, passed, caused, float32(every.Seconds()))
		times.Moments = append(times.Moments, m)
	}
	return times
}

// chargeTolls puts the delay of a queue that spills back on those who pass its head. Travel times alone charge it to
// roads that other routes share, so nobody would leave the bottleneck however many it holds up.
func (m *Moment) chargeTolls(net *network.Network, free, passed, caused []float32, seconds float32) {
	const saturated = 0.9
	for id, delay := range caused {
		if delay == 0 {
			continue
		}
		// On a planning network, a queue's head stands before the link whose capacity holds it.
		for _, turn := range net.TurnsFrom(network.LinkID(id)) {
			if capacity := net.Links[turn.To].Capacity; capacity > 0 && passed[turn.To] >= saturated*capacity*seconds {
				m.Toll[turn.To] += delay / max(passed[turn.To], 1)
			}
		}
		if net.Links[id].Capacity == 0 {
			m.Toll[id] += max(delay/max(passed[id], 1)-(m.Along[id]-free[id]), 0)
		}
	}
}
