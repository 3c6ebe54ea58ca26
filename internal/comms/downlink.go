package comms

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
)

// contact is what the network knows of one vehicle.
type contact struct {
	unit, trail int32 // by which it was last heard, or None
	order       int32 // its newest, while that is undelivered, or None
	received    int64 // the serial of the newest order that it has had
}

type order[Down any] struct {
	Delivery[Down]
	serial  int64
	trail   trail // the relays still to come, the next one last
	waiting bool  // for the vehicle to be heard
	cause   Cause // of its last failure
}

// SendDown sends an order to a vehicle, in place of any that waits for it. In fog, unit is the one that decided,
// and no other sends the order. In the cloud it is ignored.
func (n *Network[Up, Down]) SendDown(vehicle, unit int32, payload Down, now engine.Time) {
	n.moveClock(now)
	if n.config.Architecture == Fog && (unit < 0 || int(unit) >= len(n.units)) {
		panic("comms: an order in fog must name its unit")
	}
	n.down.sent++
	if n.config.Architecture == Fog && !n.Alive(unit) {
		n.down.lost[DeadUnit]++
		return
	}
	c := &n.contacts[vehicle]
	if c.order != None && n.orders.Items[c.order].waiting {
		n.loseOrder(c.order, n.orders.Items[c.order].cause)
	}
	index, o := n.orders.Take()
	*o = order[Down]{Delivery: Delivery[Down]{vehicle, unit, now, payload}, serial: n.down.sent}
	if c.order = index; c.unit == None {
		n.holdOrder(index, OutOfRange)
	} else {
		n.dispatch(index)
	}
}

// dispatch starts an order back along the way that its vehicle's last beacon came.
func (n *Network[Up, Down]) dispatch(index int32) {
	o, at := &n.orders.Items[index], n.queue.Now()
	c := &n.contacts[o.Vehicle]
	if o.waiting, o.trail.length = false, 0; c.trail != None {
		o.trail = n.trails.Items[c.trail]
	}
	if n.config.Architecture == Cloud {
		o.Unit, at = c.unit, at+n.config.Backhaul
	}
	n.queue.Schedule(at, orderReachesUnit, index)
}

func (n *Network[Up, Down]) startOrder(world World, index int32) {
	unit := n.orders.Items[index].Unit
	if !n.Alive(unit) {
		n.holdOrder(index, DeadUnit)
		return
	}
	n.units[unit].OrdersSent++
	n.passOrder(world, index, n.stationOf(unit), n.config.Units[unit].Point)
}

// passOrder takes an order that has reached a unit, a relay or its vehicle.
func (n *Network[Up, Down]) passOrder(world World, index int32, holder radio.Station, at orb.Point) {
	o := &n.orders.Items[index]
	if holder == radio.Station(o.Vehicle) {
		n.deliverOrder(index)
		return
	}
	next := o.Vehicle
	if o.trail.length > 0 {
		next = o.trail.pop()
	}
	p := radio.Packet{From: holder, FromAt: at, To: radio.Nobody, Tag: ^index}
	if place, on := world.Locate(next, n.queue.Now()); on {
		p.To, p.ToAt = radio.Station(next), place
	}
	n.transmit(p, n.config.Order)
}

func (n *Network[Up, Down]) deliverOrder(index int32) {
	o := &n.orders.Items[index]
	c := &n.contacts[o.Vehicle]
	if o.serial < c.received { // a newer one overtook it, and must stand
		n.loseOrder(index, Queue)
		return
	}
	c.received = o.serial
	n.arrived.Down = append(n.arrived.Down, o.Delivery)
	n.down.delays.add(n.queue.Now() - o.Sent)
	n.closeOrder(index)
}

// holdOrder keeps an order that failed until its vehicle is next heard, if it is still wanted and anything can keep it.
func (n *Network[Up, Down]) holdOrder(index int32, cause Cause) {
	o := &n.orders.Items[index]
	switch {
	case n.config.Architecture == Fog && !n.Alive(o.Unit):
		n.loseOrder(index, DeadUnit)
	case n.contacts[o.Vehicle].order != index || n.hasExpired(o):
		n.loseOrder(index, cause)
	default:
		o.waiting, o.cause = true, cause
		if n.config.OrderLife < engine.Never-o.Sent {
			n.queue.Schedule(o.Sent+n.config.OrderLife, orderExpires, index)
		}
	}
}

func (n *Network[Up, Down]) hasExpired(o *order[Down]) bool {
	return n.queue.Now()-o.Sent >= n.config.OrderLife
}

// expire may find that the index has passed to another order.
func (n *Network[Up, Down]) expire(index int32) {
	if o := &n.orders.Items[index]; o.waiting && n.hasExpired(o) {
		n.loseOrder(index, o.cause)
	}
}

func (n *Network[Up, Down]) loseOrder(index int32, cause Cause) {
	n.down.lost[cause]++
	n.closeOrder(index)
}

func (n *Network[Up, Down]) closeOrder(index int32) {
	o := &n.orders.Items[index]
	if c := &n.contacts[o.Vehicle]; c.order == index {
		c.order = None
	}
	o.waiting = false
	n.orders.Release(index)
}
