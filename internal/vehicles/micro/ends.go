package micro

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// ending is where on a link a car stops being this model's business, and the notice that says so.
type ending struct {
	pos  float32
	kind vehicles.NoticeKind
}

// endingOn returns how a hop ends, if it is the last one here.
func (m *Model) endingOn(id vehicles.HopID) (end ending, isLast bool) {
	hop := &m.routes.Hops[id]
	if m.borders != nil {
		if at := m.borders[hop.Link].Handover; at > 0 && (hop.Next != none || hop.End > at || hop.Goal == vehicles.Halt) {
			return ending{at, vehicles.Crossed}, true
		}
	}
	if hop.Goal == vehicles.Halt {
		return ending{hop.End, vehicles.Halted}, hop.Next == none
	}
	return ending{hop.End, vehicles.Reached}, hop.Next == none
}

func (m *Model) isLast(hop vehicles.HopID) bool {
	_, isLast := m.endingOn(hop)
	return isLast
}

// haltIfShut stops a car short of its ending if that is a halt, or while what is there takes nobody in.
// The last link starts at a distance ahead, which is negative once the car is on it.
func (m *Model) haltIfShut(c *car, p *profile, speed float32, last vehicles.HopID, linkStart float32) float32 {
	end, _ := m.endingOn(last)
	hop, distance := &m.routes.Hops[last], linkStart+end.pos
	shut := end.kind == vehicles.Reached && m.shut[hop.Goal] || end.kind == vehicles.Crossed && m.links[hop.Link].full
	if end.kind == vehicles.Halted || shut && p.canStop(c.speed, distance) {
		return min(speed, p.stopSpeed(distance))
	}
	return speed
}

// endsRoute reports whether a car on its last link is to leave the road. One that stands at a halt stays, with a notice.
func (r *region) endsRoute(c *car) bool {
	end, _ := r.endingOn(c.hop)
	if end.kind != vehicles.Halted {
		return c.pos >= end.pos && c.speed > 0
	}
	if c.speed == 0 && c.pos > end.pos-atLine {
		// A planned halt is neither waiting nor a reason for impatience.
		c.stoodSince = r.clock.step
		r.notices = append(r.notices, vehicles.Notice{Vehicle: c.vehicle, Kind: vehicles.Halted, Since: r.clock.now})
	}
	return false
}

// SetFull makes the cars bound for the mesoscopic part of a link wait at the border, or lets them on.
func (m *Model) SetFull(link network.LinkID, full bool) { m.links[link].full = full }

// Offer describes a vehicle that has crossed to the mesoscopic part.
func (m *Model) Offer(id vehicles.ID) vehicles.Entry {
	c := &m.cars[m.carOf[id]]
	return vehicles.Entry{
		Vehicle: id, Type: m.waiters[id].Type, Route: c.hop, Pos: c.pos,
		Start: vehicles.Start{Speed: c.speed, SpeedFactor: c.speedFactor, Index: int8(m.net.Tracks[c.track].Index)},
	}
}
