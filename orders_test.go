package evacsim_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim"
)

// Ten vehicles leave node 1. Links are 1 km and 1 min long, but for 2 to 4, which is twice that.
//
//	1 --0--> 2 --1--> 3 near
//	         |2
//	         4 pump --3--> 5 far
func forkedRoad(t *testing.T) (scenario string) {
	t.Helper()
	folder := t.TempDir()
	for name, content := range map[string]string{
		"a_net.tntp":  "<NUMBER OF LINKS> 4\n1 2 1800 1 1 0.15 4 ;\n2 3 1800 1 1 0.15 4 ;\n2 4 1800 2 2 0.15 4 ;\n4 5 1800 1 1 0.15 4 ;\n",
		"a_node.tntp": "node x y ;\n1 -100 40 ;\n2 -99.988 40 ;\n3 -99.976 40 ;\n4 -99.988 39.982 ;\n5 -99.976 39.982 ;\n",
		"plan.json":   `{"format": 1, "groups": [{"origin": "1", "vehicles": 10, "shelter": "far", "nodes": ["1", "2", "4", "5"]}]}`,
		"a.yaml": `network: {file: a_net.tntp, units: {length: km, time: min}}
demand: [{node: 1, vehicles: 10}]
departure: {curve: instant}
shelters: [{name: near, node: 3}, {name: far, node: 5}]
fleet: [{name: ev, fuel: electric, range: 100km, charge: 0.5}]
stations: [{name: pump, node: 4, fuel: electric, ports: 1, rate: 300km/h, session: 1min}]
`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "a.yaml")
}

func loadForkedRoad(t *testing.T) *evacsim.Scenario {
	t.Helper()
	scenario, err := evacsim.Load(forkedRoad(t))
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

func TestOrdersTakeEffect(t *testing.T) {
	var views []*evacsim.View
	s := runWith(t, loadForkedRoad(t), func(view *evacsim.View, orders *evacsim.Orders) {
		switch views = append(views, view); view.Time {
		case 0:
			orders.StopAt(0, 0)
			orders.Depart(1, 10*time.Minute)
			orders.Route(0, []int{0, 2})
			orders.SendTo(0, 1)
		case 5 * time.Minute:
			orders.Close(1)
			orders.Hold(0)
		case 12 * time.Minute:
			orders.Release(0)
		case 14 * time.Minute:
			orders.Open(1)
		}
	})
	// The orders for vehicle 0 count as one.
	if s.Arrived != 10 || s.OrdersGiven != 6 || s.OrdersRefused+s.RoutesDropped != 0 || s.ChargingSessions != 1 || s.ChargedKWh <= 0 || *s.MeanStationWait != 0 {
		t.Errorf("summary %+v", s)
	}
	// A view stays as it was, long after its time.
	if v := views[2].Vehicles[0]; v.Status != evacsim.Driving || v.Link != 2 || v.Station != 0 || v.Shelter != 1 || !slices.Equal(v.Route(), []int{2}) || math.Abs(v.Charge-0.48) > 0.005 {
		t.Errorf("vehicle 0 is %+v with the route %v", v, v.Route())
	}
	if held := views[11]; len(held.Vehicles) != 1 || held.Vehicles[0].Status != evacsim.AtHome || !slices.Equal(held.Blocked, []int{1}) || held.Shelters[0].Taken != 8 {
		t.Errorf("after 11 min: %+v", held)
	}
	if late := views[15]; len(late.Blocked) > 0 || late.Vehicles[0].Shelter != 1 {
		t.Errorf("after 15 min: %+v, want the road open, and vehicle 1 turned away by its closure", late)
	}
}

func TestImpossibleOrdersAreRefused(t *testing.T) {
	var refusals []evacsim.Refusal
	s := runWith(t, loadForkedRoad(t), func(view *evacsim.View, orders *evacsim.Orders) {
		if refusals = append(refusals, view.Refusals...); view.Time == 0 {
			orders.ReleaseZone("1")
			orders.SendTo(0, 1)
			orders.StopAt(0, 7)
			orders.SendTo(1, evacsim.None)
			orders.SendTo(math.MinInt, 1)
			orders.Route(2, nil)
			orders.HoldZone("")
			orders.Reverse(0, 3)
			orders.Depart(3, -time.Second)
		}
	})
	want := map[int]string{1: "no station 7", 3: "no shelter -1", 4: "no vehicle -", 5: "names no link", 6: "no zone", 7: "reversible", 8: "cannot leave"}
	for _, refusal := range refusals {
		if reason, wanted := want[refusal.Order]; !wanted || !strings.Contains(refusal.Reason, reason) {
			t.Errorf("order %d was refused because %s, want %q", refusal.Order, refusal.Reason, reason)
		}
	}
	if len(refusals) != len(want) || s.OrdersRefused != len(want) || s.Arrived != 10 || *s.Clearance > 3*time.Minute {
		t.Errorf("%d refusals, and the summary %+v", len(refusals), s)
	}
}

func TestTheMapFollowsReversals(t *testing.T) {
	scenario, err := loadForkedRoad(t).WithReversible(1)
	if err != nil {
		t.Fatal(err)
	}
	var lanes [][2]int
	var shelters []int
	runWith(t, scenario, func(view *evacsim.View, orders *evacsim.Orders) {
		road := view.Map.Links[1]
		routes, _ := view.Map.Quickest(nil)
		route, _ := routes.From(0, 0)
		switch lanes, shelters = append(lanes, [2]int{road.Lanes, view.Map.Links[road.Opposite].Lanes}), append(shelters, route.Shelter); view.Time {
		case 0:
			orders.Hold(0)
			orders.Reverse(0, 1)
		case time.Minute:
			orders.Restore(1)
		case 2 * time.Minute:
			orders.Release(0)
		}
	})
	if !slices.Equal(lanes[:3], [][2]int{{2, 0}, {0, 2}, {2, 0}}) || !slices.Equal(shelters[:3], []int{0, 1, 0}) {
		t.Errorf("the lanes each way were %v, and the nearest shelters %v", lanes, shelters)
	}
}

func TestQuickest(t *testing.T) {
	town, barred := loadForkedRoad(t).Map(), math.Inf(1)
	for _, c := range []struct {
		seconds         []float64
		shelters, links []int
		want            time.Duration
	}{
		{nil, nil, []int{0, 1}, 105 * time.Second},
		{nil, []int{1}, []int{0, 2, 3}, 225 * time.Second},
		{[]float64{40, 500, 20, 10}, nil, []int{0, 2, 3}, 60 * time.Second},
		{[]float64{barred, barred, 20, 10}, nil, []int{0, 2, 3}, 75 * time.Second},
		{[]float64{40, barred, 20, 10}, []int{0}, nil, 0},
	} {
		routes, err := town.Quickest(c.seconds, c.shelters...)
		if err != nil {
			t.Fatal(err)
		}
		if route, found := routes.From(0, 250); found != (c.links != nil) || !slices.Equal(route.Links, c.links) || (route.Time-c.want).Abs() > time.Second {
			t.Errorf("with %v to %v: %+v, want %v in %v", c.seconds, c.shelters, route, c.links, c.want)
		}
		if _, found := routes.From(evacsim.None, 0); found {
			t.Error("a route leads from no link")
		}
	}
	for _, seconds := range [][]float64{{1}, {1, 1, 1, -1}, {1, 1, 1, math.NaN()}} {
		if _, err := town.Quickest(seconds); err == nil {
			t.Errorf("the times %v were taken", seconds)
		}
	}
}

func TestLoadWithPlan(t *testing.T) {
	input := forkedRoad(t)
	plan := filepath.Join(filepath.Dir(input), "plan.json")
	scenario, err := evacsim.LoadWithPlan(input, plan)
	if err != nil {
		t.Fatal(err)
	}
	result, err := scenario.Run(t.Context())
	if s := result.Summary(); err != nil || s.Arrived != 10 || *s.MeanTravel < 210*time.Second {
		t.Errorf("summary %+v and error %v, want all to take the long way", s, err)
	}
	if _, err := evacsim.LoadWithPlan(input, plan, "shelters.1.name=other"); err == nil || !strings.Contains(err.Error(), "far") {
		t.Errorf("error %v, want one about the missing shelter", err)
	}
}
