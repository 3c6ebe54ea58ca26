package results

import (
	"bufio"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

func load(seconds engine.Time, charging, queued, onRoad int32) stations.Load {
	return stations.Load{At: seconds * second, Charging: charging, Queued: queued, OnRoad: onRoad}
}

// fuelled gives the example a charger with a port out from 400 s to 600 s, a pump that the fire closes, and a station that nobody uses.
func fuelled() *Run {
	const kWh = energy.KilowattHour
	run := example()
	run.Setup.Types = []vehicles.Type{{Name: "car"}, {Name: "ev"}, {Name: "van"}}
	run.Setup.Trips[1].Type, run.Setup.Trips[2].Type, run.Setup.Trips[3].Type = 1, 2, 1
	run.Setup.Energy = sim.Energy{
		Powertrains: []energy.Powertrain{{}, {Fuel: energy.Electric, Capacity: 60 * kWh}, {Fuel: "=gas", Capacity: 400 * kWh}},
		Stations: []stations.Station{
			{Name: "@mall", Fuel: energy.Electric, Ports: 2, Outages: []stations.Outage{{From: 400 * second, Until: 600 * second, Ports: 1}}},
			{Name: "pump", Fuel: "=gas", Ports: 1, Point: orb.Point{0, 111}},
			{Name: "idle", Fuel: energy.Electric, Ports: 4, Opens: 1500 * second},
		},
	}
	run.Stations = []sim.StationResult{
		{PortTime: 3800, FireAt: engine.Never, Record: stations.Record{
			Sessions: 4, Interrupted: 1, GaveUp: 1, MaxQueue: 3, Energy: 30 * kWh, Range: 150_000, PeakPower: 100_000, Busy: 1100,
			Wait: 600 * second, MaxWait: 400 * second,
			History: []stations.Load{load(100, 1, 0, 0), load(200, 2, 3, 1), load(400, 1, 2, 0), load(600, 2, 0, 0), load(700, 0, 0, 0), load(800, 1, 0, 0), load(1000, 0, 0, 0)},
		}},
		{PortTime: 500, FireAt: 500 * second, Record: stations.Record{
			Sessions: 1, MaxQueue: 2, Energy: 200 * kWh, Range: 300_000, PeakPower: 2e6, Busy: 400,
			History: []stations.Load{load(100, 1, 2, 0), load(500, 0, 2, 0)},
		}},
		{PortTime: 2000, FireAt: engine.Never},
	}
	run.Energy = []sim.EnergyResult{
		{EmptyAt: engine.Never},
		{Start: 6 * kWh, Used: 9 * kWh, Charged: 30 * kWh, Left: 27 * kWh, Sessions: 2, Wait: 50 * second, AtPort: 70 * second, EmptyAt: engine.Never},
		{Start: 100 * kWh, Used: 300 * kWh, Charged: 200 * kWh, Sessions: 1, EmptyAt: 250 * second, EmptyPoint: orb.Point{0, 111}},
		{EmptyAt: 1500 * engine.Millisecond},
	}
	run.Timeline = []sim.Sample{{}, {At: 200 * second, RanOut: 1}, {At: 450 * second, RanOut: 2}, {At: 2000 * second, RanOut: 2}}
	return run
}

func TestChargingFigures(t *testing.T) {
	want := Charging{
		Sessions: 5, Energy: 30, MeanWait: 120, MaxQueue: 3, MaxWait: 400, Vehicles: 2, GaveUp: 1, StillWaiting: 2, Overwhelmed: 2,
		RanOut: 2, RanOutAtHome: 1, Used: 9, Worst: "pump",
	}
	if got := Summarize(fuelled()).Charging; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := Summarize(example()).Charging; got != (Charging{}) {
		t.Errorf("a fleet that never runs out has %+v", got)
	}
}

func TestChargingFiles(t *testing.T) {
	for name, c := range map[string]struct {
		write func(*bufio.Writer, *Run) error
		ends  []string
	}{
		// From 100 s to 1,000 s the mall's ports worked for 2 × 900 - 200 s, and all were taken from 200 s to 700 s.
		"stations": {writeStations, []string{
			"name,lat,lon,fuel,ports,sessions,energy_kwh,range_m,mean_wait_s,max_wait_s,queue_s,max_queue,max_on_road," +
				"first_use_s,last_use_s,utilization,full_s,busy_s,working_s,peak_kw,interrupted,gave_up,still_waiting,fire_s",
			"'@mall,40,-105,electric,2,4,30,150000,150,400,1000,3,1,100,1000,0.688,500,1100,3800,100,1,1,0,",
			"pump,40.001,-105,'=gas,1,1,200,300000,0,0,3800,2,0,100,2000,1,400,400,500,2000,0,0,2,500",
			"idle,40,-105,electric,4,0,0,0,,,0,0,0,,,,0,0,2000,0,0,0,0,",
		}},
		"vehicles": {writeVehicles, []string{
			",overrun_lon,fuel,start_charge,end_charge,used_kwh,charged_kwh,sessions,station_wait_s,at_port_s,ran_out_s,ran_out_lat,ran_out_lon",
			",0,,,,,,,,,,,,,,", ",electric,0.1,0.45,9,30,2,50,70,,,", ",'=gas,0.25,0,300,200,1,0,0,250,40.001,-105", ",electric,0,0,0,0,0,0,0,1.5,40,-105",
		}},
		"timeline": {writeTimeline, []string{",overrun,ran_out,charging,queued", ",0,0,0", ",1,3,5", ",2,2,4", ",2,0,2"}},
	} {
		var file strings.Builder
		w := bufio.NewWriter(&file)
		if c.write(w, fuelled()) != nil || w.Flush() != nil {
			t.Fatal(name, "cannot be written")
		}
		lines := strings.Fields(strings.ReplaceAll(file.String(), `"a, b"`, "ab"))
		for i, end := range c.ends {
			if len(lines) != len(c.ends) || !strings.HasSuffix(lines[i], end) || strings.Count(lines[i], ",") != strings.Count(lines[0], ",") {
				t.Fatalf("line %d of %s should end in %s:\n%s", i, name, end, file.String())
			}
		}
	}
}

func TestWhatOverwhelmsAStation(t *testing.T) {
	for name, c := range map[string]struct {
		record stations.Record
		want   bool
	}{
		"a short wait":       {stations.Record{Sessions: 2, MaxWait: 899 * second, History: []stations.Load{load(0, 1, 1, 0), load(899, 1, 0, 0)}}, false},
		"a long wait":        {stations.Record{Sessions: 2, MaxWait: 900 * second, History: []stations.Load{load(0, 1, 1, 0), load(900, 1, 0, 0)}}, true},
		"on the road":        {stations.Record{Sessions: 2, MaxWait: 60 * second, History: []stations.Load{load(0, 1, 1, 1), load(60, 1, 0, 0)}}, true},
		"waiting at the end": {stations.Record{History: []stations.Load{load(1100, 0, 1, 0)}}, true},
		"only just come":     {stations.Record{History: []stations.Load{load(1101, 0, 1, 0)}}, false},
	} {
		run := fuelled()
		run.Stations[0].Record = c.record
		// The pump has more waiting than any of these, and so comes first.
		ranked, overwhelmed := RankStations(run.Result)
		if ranked[0].ID != 1 || ranked[1].ID != 0 || (overwhelmed == 2) != c.want {
			t.Errorf("%s: %d are overwhelmed, and the first are %d and %d", name, overwhelmed, ranked[0].ID, ranked[1].ID)
		}
	}
}
