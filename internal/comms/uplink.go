package comms

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
)

type beacon[Up any] struct {
	Delivery[Up]
	cell  int32 // of the coverage map
	trail trail
}

// SendUp has a vehicle send a beacon, now or later. If its radio is then off, nothing is sent or counted.
func (n *Network[Up, Down]) SendUp(vehicle int32, payload Up, now engine.Time) {
	index, b := n.beacons.Take()
	b.Delivery, b.trail.length = Delivery[Up]{vehicle, None, now, payload}, 0
	n.unstarted++
	n.queue.Schedule(now, beaconStarts, index)
}

func (n *Network[Up, Down]) startBeacon(world World, index int32) {
	b := &n.beacons.Items[index]
	n.unstarted--
	at, on := world.Locate(b.Vehicle, b.Sent)
	if !on {
		n.beacons.Release(index)
		return
	}
	n.up.sent++
	b.cell = n.coverage.countSent(at, n.config.CoverageCell)
	n.forward(world, index, radio.Station(b.Vehicle), at)
}

// forward sends a beacon on from the vehicle that holds it.
func (n *Network[Up, Down]) forward(world World, index int32, holder radio.Station, at orb.Point) {
	p := radio.Packet{From: holder, FromAt: at, To: radio.Everyone, Tag: index}
	hopsLeft := n.config.RelayHops - int(n.beacons.Items[index].trail.length)
	if hopsLeft > 0 || n.config.AcknowledgedBeacons {
		unit, cause := n.survey(at)
		if unit == None {
			if relay, found := n.chooseRelay(world, int32(holder), at, hopsLeft); found {
				p.To, p.ToAt = radio.Station(relay.Vehicle), relay.At
			} else if n.config.AcknowledgedBeacons {
				n.loseBeacon(index, cause)
				return
			}
		} else if n.config.AcknowledgedBeacons {
			p.To, p.ToAt = n.stationOf(unit), n.config.Units[unit].Point
		}
	}
	n.transmit(p, n.config.Beacon)
}

// passBeacon takes a beacon that has reached the relay or the unit that it was addressed to.
func (n *Network[Up, Down]) passBeacon(world World, index int32, holder radio.Station, at orb.Point) {
	if unit := int32(holder - n.stationOf(0)); unit >= 0 {
		n.hear(index, unit)
		n.accept(index, unit)
		return
	}
	n.beacons.Items[index].trail.push(int32(holder))
	n.forward(world, index, holder, at)
}

func (n *Network[Up, Down]) hearBroadcast(index int32, from orb.Point) {
	nearest, collided := closest{id: None}, false
	n.nearUnits = n.sites.AppendWithin(n.nearUnits[:0], from, n.medium.Reach())
	for _, unit := range n.nearUnits {
		site := n.config.Units[unit].Point
		switch n.medium.Reception(n.stationOf(unit), site) {
		case radio.Received:
			nearest.offer(unit, planar.DistanceSquared(from, site))
			n.hear(index, unit)
		case radio.Garbled:
			collided = true
		}
	}
	switch {
	case nearest.id != None:
		n.accept(index, nearest.id)
	case collided:
		n.loseBeacon(index, Collision)
	default:
		_, cause := n.survey(from)
		n.loseBeacon(index, cause)
	}
}

// hear is what each unit does that receives a beacon.
func (n *Network[Up, Down]) hear(index, unit int32) {
	n.units[unit].BeaconsHeard++
	if n.config.Architecture == Fog {
		b := &n.beacons.Items[index]
		b.Unit = unit
		n.deliverBeacon(b)
	}
}

// accept is done once for a beacon, however many units heard it.
func (n *Network[Up, Down]) accept(index, nearest int32) {
	b := &n.beacons.Items[index]
	b.Unit = nearest
	if n.config.Architecture == Fog {
		n.closeBeacon(index)
		return
	}
	// The backhaul keeps beacons in order and each takes the server equally long, so the wait is known already.
	arrival, service := n.queue.Now()+n.config.Backhaul, n.config.ServiceTime
	if wait := n.serverFree - arrival; wait > 0 && int64((wait-1)/service) >= int64(n.config.ServerQueue) {
		n.loseBeacon(index, Queue)
		return
	}
	n.serverFree = max(n.serverFree, arrival) + service
	n.queue.Schedule(n.serverFree, beaconServed, index)
}

func (n *Network[Up, Down]) serve(index int32) {
	n.deliverBeacon(&n.beacons.Items[index])
	n.closeBeacon(index)
}

// deliverBeacon hands a beacon to whoever decides, who thereby learns the way back and sends the order that waits.
func (n *Network[Up, Down]) deliverBeacon(b *beacon[Up]) {
	n.arrived.Up = append(n.arrived.Up, b.Delivery)
	c := &n.contacts[b.Vehicle]
	c.unit = b.Unit
	n.keepTrail(c, &b.trail)
	if c.order == None {
		return
	}
	if o := &n.orders.Items[c.order]; o.waiting && (n.config.Architecture == Cloud || o.Unit == b.Unit) {
		n.dispatch(c.order)
	}
}

func (n *Network[Up, Down]) closeBeacon(index int32) {
	b := &n.beacons.Items[index]
	n.up.delays.add(n.queue.Now() - b.Sent)
	n.coverage.cells[b.cell].delivered++
	n.beacons.Release(index)
}

func (n *Network[Up, Down]) loseBeacon(index int32, cause Cause) {
	n.up.lost[cause]++
	n.beacons.Release(index)
}
