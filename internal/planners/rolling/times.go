package rolling

import (
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// linkTimes is each link's seconds over a stretch of time. Before and after that, the first and last moments hold.
type linkTimes struct {
	from, every float64 // seconds
	moments     []moment
}

// moment holds, by link, the seconds to drive it and to join it from a driveway, and the toll for holding up others.
type moment struct{ along, toJoin, toll []float32 }

func freeTimes(net *network.Network) *linkTimes {
	m := moment{make([]float32, len(net.Links)), make([]float32, len(net.Links)), make([]float32, len(net.Links))}
	for id := range net.Links {
		m.along[id] = net.Links[id].Length / net.Links[id].Speed
	}
	return &linkTimes{every: 1, moments: []moment{m}}
}

func (t *linkTimes) at(seconds float64) *moment {
	return &t.moments[min(max(int((seconds-t.from)/t.every), 0), len(t.moments)-1)]
}

// mean is a new list of each link's seconds from a time on. A search cannot know when it will come to a link.
func (t *linkTimes) mean(from engine.Time) []float32 {
	moments := t.moments[min(max(int((from.Seconds()-t.from)/t.every), 0), len(t.moments)-1):]
	// Later moments count for less, since the batches that would fill the roads by then are missing from them.
	seconds, weight, sum := make([]float32, len(moments[0].along)), float32(1), float32(0)
	for _, m := range moments {
		for id, along := range m.along {
			seconds[id] += weight * (along + m.toll[id])
		}
		sum, weight = sum+weight, weight*0.85
	}
	for id := range seconds {
		seconds[id] /= sum
	}
	return seconds
}

// measure runs a fork ahead. A link takes what those who left it took, or what its queue now implies if that is more.
func measure(ctx context.Context, fork *sim.Simulation, from, lookahead engine.Time) *linkTimes {
	const every, slowestOutflow, pullOut = 2 * engine.Minute, 1.0 / 20, 2.5 // the last two in vehicles a second, and seconds
	view := fork.View()
	net := view.Network()
	times, free := &linkTimes{from: from.Seconds(), every: every.Seconds()}, freeTimes(net).moments[0]
	before := make([]vehicles.LinkTotals, len(net.Links))
	for id := range before {
		before[id] = fork.Totals(network.LinkID(id))
	}
	var reports []sim.Report
	queued, passed, caused := make([]float32, len(net.Links)), make([]float32, len(net.Links)), make([]float32, len(net.Links))
	for at := from + every; at < from+lookahead+every; at += every {
		fork.RunUntil(ctx, at)
		m := moment{slices.Clone(free.along), slices.Clone(free.toJoin), slices.Clone(free.toll)}
		clear(queued)
		reports = view.AppendReports(reports[:0])
		for _, r := range reports {
			if r.Status == sim.Joining {
				m.toJoin[r.Link]++
			} else if r.Status == sim.Driving && r.Speed < net.Links[r.Link].Speed/4 {
				queued[r.Link]++
			}
		}
		for id := range before {
			totals := fork.Totals(network.LinkID(id))
			left := float32(totals.Vehicles - before[id].Vehicles)
			headway := 1 / max(left/float32(every.Seconds()), slowestOutflow)
			if metres := totals.Metres - before[id].Metres; metres >= float64(net.Links[id].Length) {
				m.along[id] = max(m.along[id], float32((totals.Seconds-before[id].Seconds)/metres)*net.Links[id].Length)
			}
			if m.along[id] = max(m.along[id], free.along[id]/2+queued[id]*headway); queued[id] > 0 {
				m.toJoin[id] *= max(headway, pullOut)
			} else {
				m.toJoin[id] *= pullOut
			}
			passed[id], caused[id] = left, float32(totals.CausedDelay-before[id].CausedDelay)
			before[id] = totals
		}
		m.chargeTolls(net, free.along, passed, caused, float32(every.Seconds()))
		times.moments = append(times.moments, m)
	}
	return times
}

// chargeTolls puts the delay of a queue that spills back on those who pass its head. Travel times alone charge it to
// roads that other routes share, so nobody would leave the bottleneck however many it holds up.
func (m *moment) chargeTolls(net *network.Network, free, passed, caused []float32, seconds float32) {
	const saturated = 0.9
	for id, delay := range caused {
		if delay == 0 {
			continue
		}
		// On a planning network, a queue's head stands before the link whose capacity holds it.
		for _, turn := range net.TurnsFrom(network.LinkID(id)) {
			if capacity := net.Links[turn.To].Capacity; capacity > 0 && passed[turn.To] >= saturated*capacity*seconds {
				m.toll[turn.To] += delay / max(passed[turn.To], 1)
			}
		}
		if net.Links[id].Capacity == 0 {
			m.toll[id] += max(delay/max(passed[id], 1)-(m.along[id]-free[id]), 0)
		}
	}
}
