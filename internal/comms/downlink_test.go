package comms

import (
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
)

// afterBeacon is when an order arrives that waited for the cloud to get the beacon of some second.
func afterBeacon(seconds engine.Time) engine.Time {
	return seconds*second + beaconHop + backhaul + service + backhaul + orderHop
}

func orderOf(seconds engine.Time, unit int32) Delivery[int] {
	return Delivery[int]{Unit: unit, Sent: seconds * second, Payload: int(seconds)}
}

func TestAnOrderGoesByTheUnitThatLastHeardItsVehicle(t *testing.T) {
	r := road(Defaults(), []float64{0, 1500}, 100)
	r.beaconAt(0)
	r.orderAt(1, None)
	r.places[0][0] = 1400
	r.orderAt(2, None) // unit 0 tries in vain
	r.beaconAt(3)
	r.beaconAt(4)
	expectArrivals(t, r.orders, arrival{second + backhaul + orderHop, orderOf(1, 0)}, arrival{afterBeacon(3), orderOf(2, 1)})
	if stats := r.Stats(); stats.Units[0].OrdersSent != 2 || stats.Units[1].OrdersSent != 1 || stats.Frames != 3+2+7+2 {
		t.Errorf("%+v", stats)
	}
}

func TestOnlyTheNewestOrderWaitsAndNotForEver(t *testing.T) {
	r := road(with(func(c *Config) { c.OrderLife = 10 * second }), []float64{0}, 100)
	r.orderAt(0, None)
	r.orderAt(1, None)
	if stats := r.Stats(); stats.Orders.UnderWay != 1 || stats.Frames != 0 {
		t.Errorf("before the vehicle is heard: %+v", stats)
	}
	r.beaconAt(10)
	r.off[0] = true
	r.orderAt(20, None)
	r.off[0] = false
	r.beaconAt(30)
	expectArrivals(t, r.orders, arrival{afterBeacon(10), orderOf(1, 0)})
	expectCounts(t, r.Stats().Orders, 1, losses{OutOfRange: 2})
}

func TestInFogOnlyTheDecidingUnitSends(t *testing.T) {
	r := road(with(fog), []float64{0, 1500}, 700)
	r.beaconAt(0)
	r.orderAt(1, 1)
	r.places[0][0] = 100
	r.orderAt(2, 1)
	r.beaconAt(3)
	r.places[0][0] = 700
	r.beaconAt(4)
	expectArrivals(t, r.orders, arrival{second + orderHop, orderOf(1, 1)}, arrival{4*second + beaconHop + orderHop, orderOf(2, 1)})
}

func TestAUnitThatDiesLosesWhatItHolds(t *testing.T) {
	r := road(with(fog), []float64{0}, 100, 100)
	r.beaconAt(0)
	for _, vehicle := range []int32{0, 0, 1} { // on the air, queued, and waiting
		r.SendDown(vehicle, 0, 0, second)
	}
	r.runTo(second + orderHop/2)
	r.SetAlive(0, false, second+orderHop/2)
	r.orderAt(2, 0)
	r.beaconAt(3)
	r.SetAlive(0, true, 4*second)
	r.beaconAt(4)
	expectCounts(t, r.Stats().Orders, 0, losses{DeadUnit: 4})
	expectCounts(t, r.Stats().Beacons, 2, losses{DeadUnit: 1})
}

func TestTheCloudGoesRoundADeadUnitOnlyOnceItHearsOfAnother(t *testing.T) {
	r := road(Defaults(), []float64{0, 900}, 100)
	r.beaconAt(0)
	r.SetAlive(0, false, second)
	r.orderAt(1, None)
	r.beaconAt(2)
	expectArrivals(t, r.orders, arrival{afterBeacon(2), orderOf(1, 1)})
}

func TestRelaysCarryBeaconsUpAndOrdersBack(t *testing.T) {
	for hops, delivered := range []int64{0, 0, 1, 1} {
		// The crowd at 2,400 m would be a storm if each passed the beacon on.
		r := road(with(func(c *Config) { c.RelayHops = hops }), []float64{0}, 2500, 2400, 2400, 2400, 3000, 1700, 850)
		r.beaconAt(0)
		r.orderAt(1, None)
		r.runTo(engine.Never)
		stats := r.Stats()
		expectCounts(t, stats.Beacons, delivered, losses{OutOfRange: 1 - delivered})
		expectCounts(t, stats.Orders, delivered, losses{OutOfRange: 1 - delivered})
		// Two acknowledged hops and a broadcast up, and three acknowledged hops down.
		if delivered == 1 && (stats.Frames != 5+6 || r.beacons[0].Vehicle != 0 || r.orders[0].Vehicle != 0) {
			t.Errorf("%d hops: %d frames, %+v, %+v", hops, stats.Frames, r.beacons, r.orders)
		}
	}
}

func TestAnOrderWhoseRelayHasGoneTakesTheNextBeaconsWay(t *testing.T) {
	r := road(with(func(c *Config) { c.RelayHops = 1 }), []float64{0}, 1500, 700, 900)
	r.beaconAt(0)
	r.off[1] = true
	if r.orderAt(1, None); len(r.orders) > 0 {
		t.Error("the order found a way that no beacon had taken")
	}
	r.beaconAt(2)
	expectCounts(t, r.Stats().Orders, 1, losses{})
}

func TestVehiclesDoNotKnowThatADistantUnitIsDead(t *testing.T) {
	r := road(with(func(c *Config) { c.RelayHops = 1 }), []float64{-1200, 1500}, 0, -700, 700)
	r.SetAlive(0, false, 0)
	r.beaconAt(0)
	expectCounts(t, r.Stats().Beacons, 0, losses{DeadUnit: 1})
	r.places[0][0] = -250 // near enough to notice its silence
	r.beaconAt(1)
	expectCounts(t, r.Stats().Beacons, 1, losses{DeadUnit: 1})
}

// Units further apart than the range cannot sense each other, and only a window wider than a frame parts their retries.
func TestHiddenUnitsThatAnswerAtOnceGetThrough(t *testing.T) {
	const trials = 200
	var delivered int
	for seed := range uint64(trials) {
		r := road(with(func(c *Config) { c.Seed = seed }), []float64{0, 1500}, 700, 800)
		r.beaconAt(0)
		r.SendUp(1, 0, second)
		r.runTo(2 * second)
		r.SendDown(1, None, 0, 2*second)
		r.orderAt(2, None)
		delivered += len(r.orders)
	}
	if delivered < 2*trials*95/100 {
		t.Errorf("%d of %d orders arrived", delivered, 2*trials)
	}
}
