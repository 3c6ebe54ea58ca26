package auto_test

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

func booked(t *testing.T, sets ...string) *sim.Result {
	s := load(t, append(sets, "planner.levers=[shelters, routes, departures]")...)
	setup := s.Setup(s.Seed)
	plan, err := setup.Controller.(auto.Planner).Booked(t.Context(), setup)
	if err != nil {
		t.Fatal(err)
	}
	setup.Controller = plan
	return sim.New(setup, sim.Options{Threads: 1}).Run(t.Context())
}

func TestBookingFillsBothRoadsAndQueuesNobodyOnThem(t *testing.T) {
	var last, longest engine.Time
	for _, v := range booked(t).Vehicles {
		last, longest = max(last, v.Arrive), max(longest, v.Arrive-v.Depart)
	}
	// 600 vehicles at twice 600 an hour, and a drive of 3 min at most.
	if math.Abs(last.Seconds()/60/(30+3)-1) > 0.1 || longest > 5*engine.Minute {
		t.Errorf("the last arrives after %v, and the longest drive takes %v", last, longest)
	}
}

func TestBookingKeepsDriversAtHomeWhileTheirRoadBurns(t *testing.T) {
	fire := plantest.Write(t, "", "fire.geojson", `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"min": 20},
		"geometry": {"type": "Polygon", "coordinates": [[[0.008, -0.001], [0.012, -0.001], [0.012, 0.001], [0.008, 0.001], [0.008, -0.001]]]}}]}`)
	r := booked(t, "network.nodes=globe_node.tntp", "network.crs=EPSG:4326", "shelters=[{node: 3}]",
		"fire={file: '"+fire[:len(fire)-len("s.yaml")]+"fire.geojson', time: {field: min, unit: min}, burn_duration: 40min}")
	before := 0
	for id, v := range r.Vehicles {
		if v.Outcome != sim.Arrived || v.Arrive-v.Depart > 5*engine.Minute {
			t.Fatalf("vehicle %d: %+v", id, v)
		} else if v.Arrive < 25*engine.Minute {
			before++
		}
	}
	// At 10 a minute, some 12 minutes' worth get by before the margin begins.
	if before < 90 || before > 200 {
		t.Errorf("%d leave before the fire", before)
	}
}
