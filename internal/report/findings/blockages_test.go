package findings

import (
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

func TestAStationsQueueIsNotBlamedOnTheJunction(t *testing.T) {
	for _, mode := range []sim.Mode{sim.Micro, sim.Meso} {
		town := towntest.Tee(mainStreet, oakLane, layout.Signal).Town()
		town.Mode = mode
		town.Send(200, town.At("W"), "E", 20*engine.Minute)
		town.GiveRange(500, 0, 10, 20, 30, 40, 50)
		place := network.Beside(network.Spot{Link: town.Network.Outgoing(town.At("W").Junction)[0], Pos: 300})
		town.Energy.Stations = []stations.Station{{Name: "7", Fuel: energy.Electric, Place: place, Ports: 1, Forecourt: 1, Session: 10 * engine.Minute}}
		found := Bottlenecks(sim.New(&town.Setup, sim.Options{}).Run(t.Context()), 10)
		if len(found) == 0 || found[0].Name != "Main Street at Station 7" || found[0].Cause() != "Queue for a station" || found[0].Share < 0.9 {
			t.Errorf("mode %v: got %+v", mode, found)
		}
	}
}

func TestABriefQueueAtAStationLeavesTheBlameWithTheJunction(t *testing.T) {
	town := busyTee(oakLane, layout.Stop)
	result := sim.New(&town.Setup, sim.Options{}).Run(t.Context())
	town.Energy.Stations = []stations.Station{{Name: "Mall", Place: town.At("X"), Ports: 1}}
	history := []stations.Load{{At: engine.Minute, Charging: 1, Queued: 1, OnRoad: 1}, {At: 2 * engine.Minute}}
	result.Stations = []sim.StationResult{{Record: stations.Record{History: history}, FireAt: engine.Never}}
	if worst := Bottlenecks(result, 1)[0]; worst.Cause() != "Stop sign; the queue for Mall reached this road" {
		t.Errorf("got %+v", worst)
	}
}

func TestWhereVehiclesRanOut(t *testing.T) {
	town := towntest.Tee(mainStreet, oakLane, layout.GiveWay).Town()
	town.Send(200, town.At("S"), "E", 40*engine.Minute)
	town.GiveRange(0, 0)
	town.GiveRange(300, 10, 100)
	result := sim.New(&town.Setup, sim.Options{}).Run(t.Context())
	places := EmptiesByPlace(result)
	if len(places) != 2 || places[0].Name != "Oak Lane" || places[0].OnRoad != 2 || places[1].Name != "homes" || places[1].AtHome != 1 ||
		places[0].First != result.Energy[10].EmptyAt || places[0].Last != result.Energy[100].EmptyAt {
		t.Errorf("got %+v", places)
	}
	if worst := Bottlenecks(result, 1)[0]; worst.Cause() != "Give way; 2 vehicles ran out here" {
		t.Errorf("got %+v", worst)
	}
}
