package zones_test

import (
	"reflect"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestOnlyAZoneWhoseRoadIsLostGetsNewOrders(t *testing.T) {
	// The first zone goes by the bottleneck, which closes. The second is beyond it.
	const scenario = "demand: [{node: 1, vehicles: 100}, {node: 3, vehicles: 100}]\nshelters: [{node: 4}]\nevents: [{time: 3min, close: {from: 2, to: 3}}]\n"
	run := func(settings ...string) *sim.Result {
		return sim.New(prepared(t, corridor(t, scenario, append(settings, "rates=[5/min]")...)), sim.Options{}).Run(t.Context())
	}
	fixed, replanned := run(), run("replan=1min")
	if replanned.Orders.Refused > 0 || replanned.Orders.Dropped > 10 || fixed.Orders.Dropped < 80 {
		t.Errorf("with replanning %+v, and without %+v", replanned.Orders, fixed.Orders)
	}
	// No more than its 85 drivers who are still at home, and the few on the road, hear anything.
	if more := replanned.Orders.Given - fixed.Orders.Given; more < 2*80 || more > 2*85+10 {
		t.Errorf("replanning gave %d orders", more)
	}
	for id, v := range replanned.Vehicles {
		if v.Outcome != sim.Arrived || id >= 100 && v.Depart != fixed.Vehicles[id].Depart {
			t.Fatalf("vehicle %d: %+v, and without replanning %+v", id, v, fixed.Vehicles[id])
		}
	}
}

func TestAForkReplansAsItsOriginalDoes(t *testing.T) {
	const scenario = twoZones + "events: [{time: 2min, close: {from: 2, to: 3}, for: 3min}]\n"
	original := sim.New(prepared(t, corridor(t, scenario, "rates=[10/min]", "replan=1min")), sim.Options{})
	original.RunUntil(t.Context(), 4*engine.Minute)
	fork := original.Fork(sim.Options{})
	if a, b := original.Run(t.Context()), fork.Run(t.Context()); !reflect.DeepEqual(a.Vehicles, b.Vehicles) || a.Orders.Refused > 0 {
		t.Errorf("the runs differ, or orders were refused: %+v", a.Orders)
	}
}
