package auto

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
)

const (
	bookingStep  = 2 * engine.Minute
	bookingSteps = 720
	slowness     = 1.15 // of traffic that flows, against the limit
	// The seconds by which a way keeps clear of a road that burns. Wider margins held more people at home than they saved on the road.
	fireBefore, fireAfter = 240, 60
)

// ledger is the room that each link has left in each step of time.
type ledger struct {
	*quickest
	net     *network.Network
	begins  float64
	end     engine.Time
	perStep []float32        // by link
	taken   [][]float32      // by link, then step; nil until it is first booked
	barred  [][]hazards.Span // by link
	room    []int            // by shelter
}

func newLedger(q *quickest, fires []*sim.Fire, from engine.Time, width float64) *ledger {
	net := q.setup.Network
	l := &ledger{
		quickest: q, net: net, begins: from.Seconds(), end: from + bookingSteps*bookingStep, room: roomIn(q.setup.Shelters),
		taken: make([][]float32, len(net.Links)), barred: make([][]hazards.Span, len(net.Links)),
	}
	for id := range network.LinkID(len(net.Links)) {
		l.perStep = append(l.perStep, float32(width*roads.Capacity(net, id)*bookingStep.Seconds()/3600))
		for _, fire := range fires {
			if fire != nil {
				burning, _ := fire.SpansOn(id)
				l.barred[id] = append(l.barred[id], burning...)
			}
		}
	}
	return l
}

func (l *ledger) stepOf(at float64) int {
	return min(int((at-l.begins)/bookingStep.Seconds()), bookingSteps-1)
}

func (l *ledger) isOpen(link network.LinkID, at float64) bool {
	if l.taken[link] != nil && l.taken[link][l.stepOf(at)] >= l.perStep[link] {
		return false
	}
	for _, span := range l.barred[link] {
		if float32(at)+l.net.Links[link].Length/l.net.Links[link].Speed+fireBefore > span.From && float32(at)-fireAfter < span.Until {
			return false
		}
	}
	return true
}

func (l *ledger) secondsOn(link network.LinkID, pos float32) float64 {
	return slowness * float64((l.net.Links[link].Length-pos)/l.net.Links[link].Speed)
}

// passes visits the links of a way, each with the time at which it is entered, for as long as visit returns true.
func (l *ledger) passes(w *way, home network.Place, at float64, visit func(network.LinkID, float64) bool) bool {
	for i, link := range w.links {
		pos := float32(0)
		if i == 0 {
			pos = shareAt(l.net, home, link, 0) * l.net.Links[link].Length
		} else {
			at += float64(turnBetween(l.net, w.links[i-1], link).Seconds)
		}
		if !visit(link, at) {
			return false
		}
		at += l.secondsOn(link, pos)
	}
	return true
}

// take books some vehicles on a way. Those for whom a step has no room fill the steps after it.
func (l *ledger) take(w *way, home network.Place, leaves float64, vehicles int) {
	l.room[w.shelter] -= vehicles
	l.passes(w, home, leaves, func(link network.LinkID, at float64) bool {
		if l.taken[link] == nil {
			l.taken[link] = make([]float32, bookingSteps)
		}
		for step, left := l.stepOf(at), float32(vehicles); left > 0 && step < bookingSteps; step++ {
			fits := min(left, l.perStep[link]-l.taken[link][step])
			if left -= fits; left > 0 {
				l.taken[link][step] = l.perStep[link]
			} else {
				l.taken[link][step] += fits
			}
		}
		return true
	})
}
