package comms

import (
	"fmt"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

// town is 12 km square with a unit every 1.5 km. Its vehicles take turns to send 300 beacons a second.
type town struct {
	*rig
	sent uint64
}

func newTown(vehicles int) *town {
	config := Defaults()
	for i := range 64 {
		config.Units = append(config.Units, Unit{Point: orb.Point{float64(i%8)*1500 - 5250, float64(i/8)*1500 - 5250}})
	}
	places := make([]orb.Point, vehicles)
	for i := range places {
		places[i] = scatter(engine.NewStream(1, "homes"), uint64(i), 12_000)
	}
	return &town{rig: newRig(config, places)}
}

func (t *town) sendBeacon() (vehicle int32, now engine.Time) {
	const period = second / 300
	t.sent++
	random := engine.Stream(t.sent).Bits(0)
	vehicle, now = int32((random>>32)*uint64(len(t.places))>>32), engine.Time(t.sent)*period+engine.Time(random%uint64(period))
	for t.Due() < now {
		t.Advance(&t.parked, now)
	}
	t.SendUp(vehicle, 0, now)
	return vehicle, now
}

func TestASteadyNetworkAllocatesNothing(t *testing.T) {
	town := newTown(200)
	town.config.OrderLife = second
	exchange := func() {
		for range 20_000 {
			vehicle, now := town.sendBeacon()
			town.SendDown(vehicle, None, 0, now)
		}
	}
	exchange()
	// A list may still double at a new peak.
	if allocations := testing.AllocsPerRun(1, exchange); allocations > 10 {
		t.Errorf("%v allocations in 20,000 beacons and orders", allocations)
	}
}

// BenchmarkBeacon takes a beacon from its vehicle to the cloud's server.
func BenchmarkBeacon(b *testing.B) {
	for _, vehicles := range []int{1000, 30_000, 1_000_000} {
		b.Run(fmt.Sprint(vehicles, " vehicles"), func(b *testing.B) {
			town := newTown(vehicles)
			b.ReportAllocs()
			for b.Loop() {
				town.sendBeacon()
			}
			b.ReportMetric(float64(town.Stats().Beacons.Delivered)/float64(b.N), "delivered")
		})
	}
}

// BenchmarkOrders reports the share of a batch of orders that arrives without waiting for another beacon.
func BenchmarkOrders(b *testing.B) {
	known := newTown(30_000)
	for range 300_000 {
		known.sendBeacon()
	}
	_, start := known.sendBeacon()
	for _, over := range []engine.Time{0, 10 * second} {
		for _, orders := range []engine.Time{1000, 5000} {
			b.Run(fmt.Sprint(orders, " in ", over.Seconds(), " s"), func(b *testing.B) {
				for b.Loop() {
					r := rig{Network: known.Fork(), parked: known.parked}
					for vehicle := range orders {
						r.runTo(start + over*vehicle/orders)
						r.SendDown(int32(vehicle), None, 0, start+over*vehicle/orders)
					}
					r.runTo(engine.Never)
					b.ReportMetric(float64(len(r.orders))/float64(orders), "delivered")
				}
			})
		}
	}
}
