package comms

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

const (
	microsecond = engine.Millisecond / 1000
	second      = engine.Second

	// AIFS and airtime at the defaults.
	beaconHop = (110 + 232) * microsecond
	orderHop  = (110 + 496) * microsecond
	backhaul  = 200 * engine.Millisecond
	service   = 50 * microsecond
)

// parked is a World whose vehicles stay where they are put.
type parked struct {
	places  []orb.Point
	off     []bool
	located int
}

func (w *parked) Locate(vehicle int32, _ engine.Time) (orb.Point, bool) {
	w.located++
	return w.places[vehicle], !w.off[vehicle]
}

func (w *parked) AppendNear(near []Neighbour, _ orb.Point, _ float64, _ engine.Time) []Neighbour {
	for vehicle, at := range w.places {
		if !w.off[vehicle] {
			near = append(near, Neighbour{int32(vehicle), at})
		}
	}
	return near
}

// arrival is a delivery and its time.
type arrival struct {
	at engine.Time
	Delivery[int]
}

// rig runs a network whose payloads are numbers.
type rig struct {
	*Network[int, int]
	parked
	beacons, orders []arrival
}

func newRig(config Config, places []orb.Point) *rig {
	config.Vehicles = len(places)
	n, err := New[int, int](config)
	if err != nil {
		panic(err)
	}
	return &rig{Network: n, parked: parked{places: slices.Clone(places), off: make([]bool, len(places))}}
}

// road sets units and vehicles so many metres along a straight line.
func road(config Config, units []float64, vehicles ...float64) *rig {
	for _, x := range units {
		config.Units = append(config.Units, Unit{Point: orb.Point{x, 0}})
	}
	var places []orb.Point
	for _, x := range vehicles {
		places = append(places, orb.Point{x, 0})
	}
	return newRig(config, places)
}

func with(change func(*Config)) Config {
	config := Defaults()
	change(&config)
	return config
}

func fog(c *Config) { c.Architecture = Fog }

func (r *rig) runTo(limit engine.Time) {
	for r.Due() < limit {
		now, arrived := r.Advance(&r.parked, limit)
		for _, d := range arrived.Up {
			r.beacons = append(r.beacons, arrival{now, d})
		}
		for _, d := range arrived.Down {
			r.orders = append(r.orders, arrival{now, d})
		}
	}
}

// beaconAt has vehicle 0 send a beacon at the start of a second, and runs to its end.
func (r *rig) beaconAt(seconds engine.Time) {
	r.runTo(seconds * second)
	r.SendUp(0, int(seconds), seconds*second)
	r.runTo((seconds + 1) * second)
}

// orderAt does the same with an order for it. Both carry the number of the second.
func (r *rig) orderAt(seconds engine.Time, unit int32) {
	r.runTo(seconds * second)
	r.SendDown(0, unit, int(seconds), seconds*second)
	r.runTo((seconds + 1) * second)
}

func expectArrivals(t *testing.T, got []arrival, want ...arrival) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("arrived %+v, want %+v", got, want)
	}
}

type losses = [Causes]int64

// expectCounts checks a flow that has nothing under way.
func expectCounts(t *testing.T, got Flow, delivered int64, lost losses) {
	t.Helper()
	if got.Delivered != delivered || got.Lost != lost || got.UnderWay != 0 {
		t.Errorf("counted %+v, want %d delivered and %v lost", got, delivered, lost)
	}
}
