// Package guidance reroutes connected vehicles from what their beacons tell, after Idoudi's thesis on dynamic population evacuation.
// It runs in the cloud, or in each roadside unit alone. docs/guidance.md describes it.
package guidance

import (
	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
)

const none = network.None

// Settings are the thesis's thresholds.
type Settings struct {
	// Lambda is the density on a route, weighted by nearness to the fire, from which its driver may get another.
	Lambda float64
	// Alpha is the share of the time to the planned shelter below which another is worth going to.
	Alpha float64
	// Reach is the metres from the fire within which nearness counts.
	Reach float64
}

// Defaults are the values that the thesis uses.
func Defaults() Settings { return Settings{Lambda: 0.2, Alpha: 0.8, Reach: 4000} }

// Controller is a sim.Operator and a sim.Listener.
type Controller struct {
	Settings
	minds map[int32]mind // by unit; the cloud's is under None
	atlas atlas
	links []network.LinkID
	order [1]sim.Order
}

// New returns a controller that has heard nothing.
func New(settings Settings) *Controller {
	return &Controller{Settings: settings, minds: map[int32]mind{}}
}

// Fork implements sim.Operator.
func (c *Controller) Fork() sim.Operator {
	return &Controller{Settings: c.Settings, minds: snapshot.Clone(&c.minds)}
}

// Archive implements sim.Operator.
func (c *Controller) Archive(a *snapshot.Archive) { a.Keep("guidance", &c.minds) }

// Hear implements sim.Listener.
func (c *Controller) Hear(view sim.View, report *sim.Report) []sim.Order {
	unit := int32(none)
	if view.Comms().Architecture == comms.Fog {
		unit = report.Unit
	}
	m, known := c.minds[unit]
	if !known {
		m = newMind(view)
	}
	m.learn(view, report)
	var orders []sim.Order
	// Those who need a station have been promised nothing that a detour could keep.
	if report.Route != none && report.Station == none {
		m.refresh(view)
		orders = advice{c, &m, view, report, c.atlas.chartOf(view, unit, &m.picture)}.give()
	}
	c.minds[unit] = m
	return orders
}

// Name is that of the planner that plans as nearest does, and has its scenario add this controller.
const Name = "guidance"
