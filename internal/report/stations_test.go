package report

import (
	"fmt"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// withStations runs a town, and then lets a test state what happened at its stations and to its batteries.
func withStations(t *testing.T, town *towntest.Town, state func(*sim.Result)) finished {
	r := New(&scenarios.Scenario{}, &town.Setup)
	run := simulate(t, r, &town.Setup)
	town.Energy.Powertrains = []energy.Powertrain{{Fuel: energy.Electric, Capacity: 100}}
	run.Energy = slices.Repeat([]sim.EnergyResult{{Start: 40, Left: 30, EmptyAt: engine.Never}}, len(run.Vehicles))
	state(run.Result)
	run.write(t, r.File())
	return run
}

func addStation(r *sim.Result, station stations.Station, record stations.Record, fireAt engine.Time) {
	station.Fuel, station.Place = energy.Electric, r.Setup.Origins[0].Place
	r.Setup.Energy.Stations = append(r.Setup.Energy.Stations, station)
	r.Stations = append(r.Stations, sim.StationResult{Record: record, FireAt: fireAt})
}

func loadAt(minutes engine.Time, charging, queued, onRoad int32) stations.Load {
	return stations.Load{At: minutes * engine.Minute, Charging: charging, Queued: queued, OnRoad: onRoad}
}

// pixelsAt counts the pixels of a colour of the style sheet that are near a point of the plane at a time.
func (p tab) pixelsAt(minutes float64, at orb.Point, colour string) int {
	p.t.Helper()
	return ask[int](p, `{
		const {map, player} = evacsim, hex = getComputedStyle(document.body).getPropertyValue("--%s"), {x, y} = map.view.toScreen({x: %v, y: %v});
		player.seek(60 * %v), map.draw();
		const copy = new OffscreenCanvas(60, 60).getContext("2d");
		copy.drawImage(map.canvas, Math.round(30 - x), Math.round(30 - y));
		const {data} = copy.getImageData(0, 0, 60, 60), want = hex.match(/\w\w/g).map(part => parseInt(part, 16));
		data.filter((_, i) => i %% 4 == 0 && want.every((value, k) => Math.abs(data[i + k] - value) < 14)).length
	}`, colour, at[0], at[1], minutes)
}

func TestStationsAndEmptyVehiclesAreShown(t *testing.T) {
	mall, mobile, empty := orb.Point{-300, 150}, orb.Point{300, 150}, orb.Point{0, -300}
	town := quietTee("Side")
	town.Send(2, town.At("S"), "E", 0)
	town.Ignite("fire", towntest.Blaze{Centre: orb.Point{50_000, 0}, Radius: 100})
	run := withStations(t, town, func(r *sim.Result) {
		addStation(r, stations.Station{Name: "Mobile", Point: mobile, Ports: 2, Opens: 10 * engine.Minute}, stations.Record{}, 25*engine.Minute)
		addStation(r, stations.Station{Name: markup, Point: mall, Ports: 4, Outages: []stations.Outage{{From: 20 * engine.Minute, Until: 22 * engine.Minute}}},
			stations.Record{
				Sessions: 10, MaxQueue: 7, GaveUp: 2, Busy: 3360, Wait: 50 * engine.Minute, MaxWait: 12 * engine.Minute, Energy: 90 * energy.KilowattHour,
				History: []stations.Load{loadAt(2, 1, 0, 0), loadAt(6, 4, 3, 0), loadAt(10, 4, 7, 3), loadAt(19, 0, 0, 0)},
			}, engine.Never)
		r.Energy[0].Sessions = 1
		r.Vehicles[30].Outcome, r.Energy[30].EmptyAt, r.Energy[30].EmptyPoint = sim.Stranded, 5*engine.Minute, empty
		r.Vehicles[31].Outcome, r.Energy[31].EmptyAt, r.Energy[31].EmptyPoint = sim.Overrun, 8*engine.Minute, orb.Point{0, -500}
	})
	page := run.open(t)

	page.expect("#energy", "2 vehicles ran out of fuel or charge, at Side", "1 was then overrun", "gave up on a station 2 times", "1 of 2 stations was overwhelmed: "+markup,
		"5 min on average and 12 min at most")
	page.expect("#stations", "Drivers came to 1 of 2 stations")
	page.expect("#stations > table", markup+" overwhelmed 4 ports, electric 10 5 min 12 min 7 3 2 82%") // 56 of 68 port-minutes
	page.expect("#empties tbody", "Side 2 0 1 5 min 8 min")
	page.expect(".legend", "Station", "Its queue reaches the road", "Out of service", "Not yet open", "Ran out")
	expectSummary(t, page, run)
	if peaks := ask[[]int](page, `evacsim.data.stations.charts.flatMap(c => c.series.map(s => Math.max(...s.values)))`); !slices.Equal(peaks, []int{4, 7, 3, 7}) {
		t.Errorf("the charts peak at %v", peaks)
	}

	page.showAround(orb.Point{}, 500)
	if idle, one, full := page.pixelsAt(1, mall, "station"), page.pixelsAt(3, mall, "station"), page.pixelsAt(7, mall, "station"); one < idle+10 || full < one+50 {
		t.Errorf("the dial has %d pixels when idle, %d with one port taken, and %d with all", idle, one, full)
	}
	if page.pixelsAt(3, mall, "slow") > 0 || page.pixelsAt(7, mall, "slow") == 0 || page.pixelsAt(11, mall, "alarm") < page.pixelsAt(7, mall, "alarm")+100 {
		t.Error("the flag does not follow the queue")
	}
	const driveway = 15 // pixels at most
	if page.pixelsAt(21, mall, "station") > driveway || page.pixelsAt(9, mobile, "station") > driveway || page.pixelsAt(10, mobile, "station") <= driveway {
		t.Error("a closed station looks open, or an open one closed")
	}
	if before, after := page.pixelsAt(4.9, empty, "ran-out"), page.pixelsAt(5, empty, "ran-out"); after < before+20 {
		t.Errorf("the mark has %d pixels before the vehicle runs out, and %d after", before, after)
	}
	page.clickMap(`{x: 0, y: -300}`)
	page.expect("#card", "Vehicle 30", "Charge at the start 40%", "Ran out after 5 min")

	page.clickMap(`{x: 300, y: 150}`)
	for minutes, want := range map[int]string{5: "not yet open", 10: "0 of 2 in use", 25: "closed by the fire"} {
		ask[bool](page, `evacsim.player.seek(60 * %d), evacsim.map.draw(), true`, minutes)
		page.expect("#card", "Mobile", "Ports now "+want)
	}
	page.click("#stations button")
	page.expect("#card", markup, "4 of 4 in use", "Waiting now 7, with 3 on the road", "Delivered 90 kWh")
	page.expect(".moment", "0:10:00", "8 at stations")
	page.expectNoMarkup()
	checkPhoneAndPaper(t, page)
}

func TestAThousandStations(t *testing.T) {
	page := withStations(t, quietTee("Side"), func(r *sim.Result) {
		for i := range 1000 {
			var record stations.Record
			if i < 600 {
				record = stations.Record{Sessions: 1, History: []stations.Load{loadAt(1, 1, int32(i), int32(i/596)), loadAt(2, 0, 0, 0)}}
				record.GaveUp = i
			}
			addStation(r, stations.Station{Name: fmt.Sprint("No. ", i), Ports: 1, Point: orb.Point{float64(i%40*30 - 600), float64(i / 40 * -30)}}, record, engine.Never)
		}
	}).open(t)
	page.expect("#energy", "No vehicle ran out", "4 of 1,000 stations were overwhelmed: No. 599, No. 598, No. 597 and 1 more")
	page.expect("#stations", "Drivers came to 600 of 1,000 stations", "Show all 50 stations", "Not listed: 550 more stations")
	page.showAround(orb.Point{570, -720}, 50)
	page.clickMap(`{x: 570, y: -720}`)
	page.expect("#card", "No. 999", "Sessions in all 0")
}

func TestLongHistoriesAreThinned(t *testing.T) {
	busy := sim.StationResult{Record: stations.Record{History: make([]stations.Load, 5000)}}
	// 200 stations may keep 2,000 states each, which over 10,000 s is one in 5 s.
	if grain := stateGrain(&sim.Result{End: 10_000 * engine.Second, Stations: slices.Repeat([]sim.StationResult{busy}, 200)}); grain != 8 {
		t.Errorf("the grain is %d s", grain)
	}
	var states []results.StationState
	for i, seconds := range []engine.Time{0, 1, 7, 9, 30} {
		states = append(states, results.StationState{Load: stations.Load{At: seconds * engine.Second, Queued: int32(i)}, Ports: 2})
	}
	var got packed.Stream
	packStates(&got, states, 8)
	if want := (packed.Stream{4, 0, 2, 0, 0, 0, 7, 2, 0, 2, 0, 2, 2, 0, 3, 0, 21, 2, 0, 4, 0}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
