package results

import (
	"bufio"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/paulmach/orb"
)

const second = engine.Second

// example has three arrivals from two origins at two shelters, and one vehicle that never left.
func example() *Run {
	b := network.NewBuilder(network.Source{Projection: network.NewLocalProjection(orb.Point{-105, 40})})
	b.AddJunction(network.Junction{Name: "1"})
	b.AddJunction(network.Junction{Name: "2", Point: orb.Point{0, 111}})
	b.AddLink(network.Link{To: 1, Reverse: network.None, Lanes: 1, Length: 100, Speed: 10, Class: network.Residential,
		Shape: orb.LineString{{0, 0}, {0, 100}}, ID: "7", Name: `"Oak" </script>`})
	arrived := func(depart, arrive engine.Time, shelter sim.ShelterID) sim.VehicleResult {
		return sim.VehicleResult{Depart: depart * second, Arrive: arrive * second, Waiting: 6 * second, Distance: 1000, Shelter: shelter, Outcome: sim.Arrived}
	}
	return &Run{Name: "test", Mode: "micro", Result: &sim.Result{
		Setup: &sim.Setup{
			Network: b.Build(), Types: []vehicles.Type{{Name: "car"}}, Origins: []sim.Origin{{Name: "-12"}, {Name: "a, b"}},
			Shelters: []sim.Shelter{
				{Name: "=1+1", Place: network.AtJunction(0), Capacity: 5}, {Name: "b", Place: network.AtJunction(1), Capacity: sim.Unlimited},
			},
			Trips: []sim.Trip{{}, {Ready: 5 * second}, {Ready: 10 * second}, {Ready: 1500 * engine.Millisecond, Origin: 1}},
		},
		Ending: sim.TimeLimit, End: 2000 * second,
		Vehicles: []sim.VehicleResult{
			arrived(0, 100, 0), arrived(20, 150, 0), arrived(30, 300, 1), {Depart: engine.Never, Arrive: engine.Never, Shelter: network.None},
		},
		Links:    []sim.LinkResult{{Vehicles: 3, MaxQueue: 2, Seconds: 60, Metres: 300, CausedDelay: 12.34, LastUsed: 40 * second}},
		Shelters: []sim.ShelterResult{{Arrived: 2, TurnedAway: 1, FireAt: 900 * second}, {Arrived: 1, FireAt: engine.Never}},
		Timeline: []sim.Sample{{Ready: 1}, {At: 10 * second, Ready: 4, Departed: 1, OnRoad: 1, MeanSpeed: 9.996}},
	}}
}

func TestFigures(t *testing.T) {
	s := Summarize(example())
	got := []float64{*s.Clearance, *s.MeanEvacuation, *s.MeanTravel, *s.MeanWaiting, *s.MeanSpeed, *s.ATD, *s.AETD}
	if want := []float64{300, 178.333, 166.667, 6, 6, 10, 66.667}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if s.ETE90 != nil || s.ETE100 != nil || s.Ended != "until" || s.Vehicles != (Outcomes{Total: 4, Arrived: 3, Unfinished: 1}) {
		t.Errorf("summary %+v", s)
	}
}

func TestNinetyPercentIsOfAllVehicles(t *testing.T) {
	for _, c := range []struct{ total, arrived, rank int }{{1, 1, 1}, {10, 9, 9}, {11, 11, 10}, {11, 9, 0}, {30, 27, 27}, {5, 0, 0}} {
		run := example()
		run.Setup.Trips, run.Vehicles = make([]sim.Trip, c.total), make([]sim.VehicleResult, c.total)
		for i := range c.arrived {
			run.Vehicles[i] = sim.VehicleResult{Arrive: engine.Time(c.arrived-i) * second, Outcome: sim.Arrived}
		}
		s := Summarize(run)
		if (s.ETE90 == nil) != (c.rank == 0) || c.rank > 0 && *s.ETE90 != float64(c.rank) || (s.ETE100 == nil) != (c.arrived < c.total) {
			t.Errorf("%+v gives %v and %v", c, s.ETE90, s.ETE100)
		}
	}
}

func TestGridlockCountsEachVehicleOnce(t *testing.T) {
	run := example()
	run.Rings = [][]network.LinkID{{0, 0}}
	run.PeakGridlocked = 2
	run.Vehicles[0].Stood, run.Vehicles[1].Stood, run.Vehicles[2].Stood = 700*second, 450*second, 350*second
	g := Summarize(run).Gridlock
	if g.Vehicles != 3 || g.Rate != 0.75 || g.Peak != 2 || g.Mean != 500 || !slices.Equal(g.Rings[0].Streets, []string{`"Oak" </script>`}) {
		t.Errorf("got %+v", g)
	}
}

func write(t *testing.T, path string, extra ...File) {
	t.Helper()
	folder, err := OpenFolder(path, nil, extra...)
	if err == nil {
		err = folder.Write(example(), Summarize(example()))
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestFiles(t *testing.T) {
	folder := t.TempDir()
	write(t, folder)
	for name, want := range map[string]string{
		"vehicles.csv": `id,type,origin,shelter,ready_s,depart_s,arrive_s,outcome,distance_m,waiting_s,reroutes,turned_away,gridlock_s,exposure_s,overrun_s,overrun_lat,overrun_lon,` + energyColumns + `
0,car,-12,'=1+1,0,0,100,arrived,1000,6,0,0,0,0,,,,,,,,,,,,,,
1,car,-12,'=1+1,5,20,150,arrived,1000,6,0,0,0,0,,,,,,,,,,,,,,
2,car,-12,b,10,30,300,arrived,1000,6,0,0,0,0,,,,,,,,,,,,,,
3,car,"a, b",,1.5,,,unfinished,0,0,0,0,0,0,,,,,,,,,,,,,,
`,
		"origins.csv": "origin,lat,lon,vehicles,arrived,stranded,overrun,gridlocked,unreachable,unfinished,order_s,last_departure_s,last_arrival_s," +
			"gridlock_vehicles,gridlock_minutes,exposed_vehicles,exposure_minutes,fire_s\n" +
			"-12,40,-105,3,3,0,0,0,0,0,0,30,300,0,0,0,0,\n\"a, b\",40,-105,1,0,0,0,0,0,1,0,,,0,0,0,0,\n",
		"timeline.csv": "time_s,ready,departed,arrived,on_road,standing,gridlocked,mean_speed_mps,exposed,overrun,ran_out,charging,queued\n" +
			"0,1,0,0,0,0,0,,0,0,0,0,0\n10,4,1,0,1,0,0,10,0,0,0,0,0\n",
		"shelters.csv": "name,lat,lon,capacity,arrived,turned_away,first_arrival_s,last_arrival_s,fire_s\n'=1+1,40,-105,5,2,1,100,150,900\nb,40.001,-105,,1,0,300,300,\n",
		"links.geojson": `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"link":0,"source_id":"7","from":"1","to":"2","name":"\"Oak\" \u003c/script\u003e","class":"residential",` +
			`"lanes":1,"length_m":100,"limit_mps":10,"vehicles":3,"mean_speed_mps":5,"delay_s":30,"caused_delay_s":12.3,"max_queue":2,` +
			`"last_used_s":40},"geometry":{"type":"LineString","coordinates":[[-105,40],[-105,40.000901],[-105,40.001]]}}
]}
`,
	} {
		got, _ := os.ReadFile(filepath.Join(folder, name))
		if string(got) != want || strings.HasSuffix(name, "json") && !json.Valid(got) {
			t.Errorf("%s is\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"Oak": "Oak", "-12": "-12", "-1+2": "'-1+2", "+1": "'+1", "@a": "'@a", " =a": "' =a", "a;=b": `"a;=b"`, "\t=a\n": "\ufffd=a\ufffd",
	} {
		if got := encodeText(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestOnlyAnEarlierRunsFilesAreRemoved(t *testing.T) {
	folder := t.TempDir()
	empty := func(*bufio.Writer, *Run) error { return nil }
	write(t, folder, File{Name: "report.html", Write: empty}, File{Name: "notes.txt", Write: empty})
	if err := os.WriteFile(filepath.Join(folder, "stations.csv"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	write(t, folder)
	entries, _ := os.ReadDir(folder)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if got := strings.Join(names, " "); got != "links.geojson notes.txt origins.csv shelters.csv stations.csv summary.json timeline.csv vehicles.csv" {
		t.Errorf("the folder has %s", got)
	}
}
