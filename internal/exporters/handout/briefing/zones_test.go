package briefing

import (
	"fmt"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/sim"
)

// comb has 120 side streets along Main, which runs from an exit at 0 to one at 121. Each has a group of three, bound as a function says.
func comb(westward func(street int) int) (*towntest.Town, plans.Plan) {
	var s towntest.Sketch
	var main []string
	for i := range 122 {
		main = append(main, fmt.Sprint(i))
		s.Node(main[i], 200*float64(i), 0)
		s.Node("end"+main[i], 200*float64(i), 300)
		s.Road(towntest.Street("Street "+main[i]), main[i], "end"+main[i])
	}
	s.Road(towntest.Highway("Main", 1, 1), main...)
	town, plan := s.Town(), plans.Plan{}
	for i := 1; i <= 120; i++ {
		west := slices.Clone(main[:i+1])
		slices.Reverse(west)
		g := send(town, 3, append([]string{"end" + main[i]}, main[i:]...)...)
		town.Origins[i-1].Place = network.Beside(network.Spot{Link: g.Links[0], Pos: 50})
		other := g
		other.Links, other.Shelter = town.Way(append([]string{"end" + main[i]}, west...)...), town.Exit("0")
		other.Vehicles, g.Vehicles = westward(i), 3-westward(i)
		plan.Groups = append(plan.Groups, slices.DeleteFunc([]plans.Group{g, other}, func(g plans.Group) bool { return g.Vehicles == 0 })...)
	}
	return town, plan
}

// checkZones requires that every group is in one zone, and on one line of it whose route ends as its own does.
func checkZones(t *testing.T, b *Briefing, neighbours bool) {
	t.Helper()
	var seen []int
	for _, z := range b.Zones {
		if n := len(z.Origins); n > 12 || neighbours && int(z.Origins[n-1]-z.Origins[0]) != n-1 {
			t.Errorf("%s has the streets %v", z.Name, z.Origins)
		}
		for _, order := range z.Orders {
			for _, i := range order.Groups {
				g, route := &b.Plan.Groups[i], z.Routes[order.Route]
				if seen = append(seen, i); g.Shelter != route.Shelter || g.Start != order.Due.From || len(sharedEnd(g.Links, route.Links)) < min(len(g.Links)-1, len(route.Links)) {
					t.Errorf("group %d is not as %s says", i, z.Name)
				}
			}
		}
	}
	if slices.Sort(seen); len(seen) != len(b.Plan.Groups) || len(slices.Compact(seen)) != len(b.Plan.Groups) || b.Vehicles != 360 || len(b.Zones) > 14 {
		t.Errorf("%d zones have %d groups and %d vehicles", len(b.Zones), len(seen), b.Vehicles)
	}
}

func TestStreetsThatGoTheSameWayAreGathered(t *testing.T) {
	town, plan := comb(func(street int) int { return 3 * (1 - min(street/30, 1)) })
	b := New(plan, &town.Setup)
	checkZones(t, b, true)
	for _, z := range b.Zones {
		if len(z.Routes) != 1 || len(z.Orders) != 1 || len(z.Streets) != len(z.Origins) {
			t.Errorf("%s has %d routes, %d orders and the streets %q", z.Name, len(z.Routes), len(z.Orders), z.Streets)
		}
	}
	for i := range plan.Groups {
		plan.Groups[i].Start = engine.Time(i%2) * engine.Minute
	}
	checkZones(t, New(plan, &town.Setup), false)
}

func TestStreetsThatSplitAreGatheredByNeighbourhood(t *testing.T) {
	town, plan := comb(func(street int) int { return 1 + street%2 })
	checkZones(t, New(plan, &town.Setup), true)
}

func TestZonesKeepTheirOwnNumbers(t *testing.T) {
	for names, want := range map[[2]string][]string{
		{"17", "Zone 4b"}:  {"17 Zone 17", "4b Zone 4b"},
		{"17", "Old Town"}: {"17 Zone 17", "18 18: Old Town"},
		{"7", "zone 7"}:    {"7 Zone 7", "8 8: zone 7"},
	} {
		town := avenue(towntest.Street("Main"))
		plan := plans.Plan{Groups: []plans.Group{send(town, 1, "A", "B"), send(town, 1, "S", "B")}}
		for i, name := range names {
			plan.Zones = append(plan.Zones, plans.Zone{Name: name, Origins: []sim.OriginID{sim.OriginID(i)}})
		}
		var got []string
		for _, z := range New(plan, &town.Setup).Zones {
			got = append(got, z.Tag+" "+z.Label())
		}
		expect(t, got, want...)
	}
}

func TestALongTimetableIsSummedAndSaysSo(t *testing.T) {
	town := avenue(towntest.Street("Main"))
	var plan plans.Plan
	g := send(town, 11, "A", "B")
	for i := range 20 {
		g.Start, g.Rate = engine.Time(i+1)*engine.Hour, 60
		plan.Groups = append(plan.Groups, g)
	}
	orders := New(plan, &town.Setup).Zones[0].Orders
	if o := orders[0]; len(orders) != 1 || !o.Varies || o.Rate != 0 || o.Vehicles != 220 || o.Due != (Span{engine.Hour, 20*engine.Hour + 10*engine.Minute}) {
		t.Errorf("the orders are %+v", orders)
	}
}

// Street i needs i/1000 to drive east. All but the 12th may otherwise drive west.
func TestAZoneAsksForTheChargeOfItsFarthestStreet(t *testing.T) {
	town, plan := comb(func(street int) int { return min(1, (street-12)*(street-12)) })
	plan.Zones = []plans.Zone{{Name: "first", Origins: []sim.OriginID{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}}
	for i := range plan.Groups {
		if g := &plan.Groups[i]; g.Shelter != town.Exit("0") {
			g.MinCharge = float64(g.Origins[0]+1) / 1000
		}
	}
	b := New(plan, &town.Setup)
	z := &b.Zones[0]
	var got []string
	for _, o := range z.Orders {
		got = append(got, fmt.Sprint(o.Vehicles, o.MinCharge, o.Below))
	}
	if expect(t, got, "25 0.012 0", "11 0 0.012"); !z.ChargesDiffer || b.Floor(z) != 0.012 {
		t.Errorf("the floor is %v", b.Floor(z))
	}
}
