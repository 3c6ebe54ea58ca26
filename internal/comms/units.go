package comms

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
)

// Alive reports whether a unit works.
func (n *Network[Up, Down]) Alive(unit int32) bool { return n.medium.IsOn(n.stationOf(unit)) }

// SetAlive ends or restores a unit's service. One that dies loses what it has queued, and in fog the orders that it holds.
func (n *Network[Up, Down]) SetAlive(unit int32, alive bool, now engine.Time) {
	if n.moveClock(now); alive == n.Alive(unit) {
		return
	}
	notices := n.medium.Switch(n.stationOf(unit), alive)
	for i := range notices {
		n.lose(&notices[i])
	}
	if alive || n.config.Architecture == Cloud {
		return
	}
	for index := range n.orders.Items {
		if o := &n.orders.Items[index]; o.waiting && o.Unit == unit {
			n.loseOrder(int32(index), DeadUnit)
		}
	}
}

func (n *Network[Up, Down]) stationOf(unit int32) radio.Station {
	return radio.Station(n.config.Vehicles + int(unit))
}

// closest keeps the nearest of the things that it is offered. Ties go to the lower id, whatever the order of offers.
type closest struct {
	id      int32
	squared float64
}

func (c *closest) offer(id int32, squared float64) bool {
	better := c.id == None || squared < c.squared || squared == c.squared && id < c.id
	if better {
		c.id, c.squared = id, squared
	}
	return better
}

// survey returns the nearest live unit in range of a place, or else None and what a loss there is put down to.
func (n *Network[Up, Down]) survey(at orb.Point) (int32, Cause) {
	nearest, cause := closest{id: None}, OutOfRange
	n.nearUnits = n.sites.AppendWithin(n.nearUnits[:0], at, n.config.Radio.Range)
	for _, unit := range n.nearUnits {
		if n.Alive(unit) {
			nearest.offer(unit, planar.DistanceSquared(at, n.config.Units[unit].Point))
		} else {
			cause = DeadUnit
		}
	}
	if nearest.id != None {
		cause = OutOfRange
	}
	return nearest.id, cause
}
