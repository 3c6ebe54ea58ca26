package report

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// Three cars, a minute apart, come to one port with sessions of 10 min. So they wait for 0, 9 and 18 min.
func TestVehiclesAtAStationAreNotOnTheRoad(t *testing.T) {
	town := quietTee("Side")
	town.GiveRange(500, 0, 1, 2)
	town.Ignite("fire", towntest.Blaze{Centre: orb.Point{50_000, 0}, Radius: 100})
	place := network.Beside(network.Spot{Link: town.Network.Outgoing(town.At("W").Junction)[0], Pos: 300})
	town.Energy.Stations = []stations.Station{{
		Name: "Mall", Fuel: energy.Electric, Place: place, Point: orb.Point{-300, -80}, Ports: 1, Forecourt: 4, Session: 10 * engine.Minute,
	}}
	run := runSetup(t, "", &town.Setup)
	page := run.open(t)
	page.expect("#energy", "1 of 1 station was overwhelmed: Mall", "3 vehicles charged or refuelled")
	page.expect("#stations > table", "Mall overwhelmed 1 port, electric 3 ", " 2 0 0 100%")
	expectSummary(t, page, run)

	ids := ask[[]int](page, `evacsim.player.seek(320), evacsim.map.layers.find(l => l.onRoad).onRoad(320).map(m => Number(m.vehicle.id))`)
	if len(ids) == 0 || slices.Min(ids) < 3 {
		t.Errorf("the replay has %v on the road", ids)
	}
	page.expect(".moment", "3 at stations")
	if aside := ask[int](page, `evacsim.data.charts.pulledOver[32]`); aside != 0 {
		t.Errorf("%d count as pulled over", aside)
	}

	ask[bool](page, `evacsim.player.seek(130), window.third = evacsim.map.layers.find(l => l.onRoad).onRoad(130).find(m => m.vehicle.id == "2").front(), true`)
	page.showAround(orb.Point{-500, 0}, 150)
	page.clickMap(`third`)
	page.expect("#card", "Vehicle 2", "under 1% at first, 99% at last", "At a port 10 min")
}
