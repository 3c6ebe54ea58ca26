package plans_test

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

const steadyCars = "fleet: [" + plantest.Steady + "name: car, share: 1}]\n"

// inEveryMode runs a plan, which must get everyone out with no order refused or dropped.
func inEveryMode(t *testing.T, scenario, plan string, check func(*testing.T, *sim.Result)) {
	for _, mode := range sim.ModeNames {
		t.Run(mode, func(t *testing.T) {
			p := plantest.Load(t, "mode: "+mode+"\n"+scenario, plan)
			if _, err := p.Runnable(); err != nil {
				t.Fatal(err)
			}
			r := sim.New(p.Setup(1), sim.Options{Threads: 1}).Run(t.Context())
			if r.Orders.Refused+r.Orders.Dropped > 0 || int(r.Timeline[len(r.Timeline)-1].Arrived) != len(r.Vehicles) {
				t.Fatalf("orders %+v, and at the end %+v", r.Orders, r.Timeline[len(r.Timeline)-1])
			}
			check(t, r)
		})
	}
}

func near(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if math.Abs(got-want) > slack {
		t.Errorf("%s is %.1f, want %.1f", what, got, want)
	}
}

func TestAGroupKeepsItsTimetableAndNobodyLeavesBeforeBeingReady(t *testing.T) {
	inEveryMode(t, plantest.Corridor+steadyCars+"demand: [{node: 1, vehicles: 1, order: 1h}, {node: 1, vehicles: 10}]\nshelters: [{node: 4}]",
		plantest.Groups("", `"origin": 1, "vehicles": 11, "shelter": 4, "nodes": [1, 2, 3, 4], "start_s": 600, "rate_per_h": 120`),
		func(t *testing.T, r *sim.Result) {
			for id, v := range r.Vehicles {
				due := 600 + 30*float64(id-1)
				if id == 0 {
					due = 3600
				}
				near(t, "a departure", v.Depart.Seconds(), due+0.5, 0.5)
				near(t, "an arrival", v.Arrive.Seconds(), due+180, 6) // 3 km at 60 km/h, and the time to gather speed
			}
		})
}

func TestADetourIsDrivenAndTheUncoveredTakeTheQuickestWay(t *testing.T) {
	inEveryMode(t, plantest.Corridor+steadyCars+"demand: [{node: 1, vehicles: 8}]\nshelters: [{node: 7}, {node: 4}]",
		plantest.Groups("", `"origin": 1, "vehicles": 5, "shelter": 7, "nodes": [1, 2, 5, 3, 4, 7], "links": [12]`),
		func(t *testing.T, r *sim.Result) {
			for id, v := range r.Vehicles {
				near(t, "a distance", v.Distance, map[bool]float64{true: 8000, false: 3000}[id < 5], 10)
			}
		})
}

func TestAZoneJoinsItsRouteFromEveryStreet(t *testing.T) {
	inEveryMode(t, plantest.Village+"demand: [{name: town, spread: residential, vehicles: 40}]\nshelters: [{name: out, node: 2}]",
		plantest.Groups("", `"origin": "town", "vehicles": 40, "shelter": "out", "nodes": [9, 7, 4, 21, 20, 3, 2]`),
		func(t *testing.T, r *sim.Result) {
			var round int32
			for id, link := range r.Setup.Network.Links {
				if link.Name == "Crescent" {
					round += r.Links[id].Vehicles
				}
			}
			near(t, "the traffic on the Crescent", float64(round), 40, 0)
		})
}

func TestStopsAreMade(t *testing.T) {
	const rest = "demand: [{node: 1, vehicles: 3}]\nshelters: [{node: 4}]\nstations: [{node: 3, fuel: electric, ports: 3, rate: 60km/h, session: 10min}]"
	plan := plantest.Groups("", `"origin": 1, "vehicles": 3, "shelter": 4, "nodes": [1, 2, 5, 3, 4], "rate_per_h": 120, "stops": [{"node": 3}]`)
	inEveryMode(t, plantest.Corridor+"fleet: ["+plantest.Steady+"name: ev, share: 1, fuel: electric, range: 100km, charge: 0.055}]\n"+rest, plan,
		func(t *testing.T, r *sim.Result) {
			for _, v := range r.Vehicles {
				near(t, "a trip", (v.Arrive - v.Depart).Seconds(), 360+600, 15)
			}
		})
	p := plantest.Load(t, plantest.Corridor+rest, plan)
	plantest.Expect(t, p, "doubt groups.0.stops: vehicles that never run out drive past their stops")
	if r := sim.New(p.Setup(1), sim.Options{}).Run(t.Context()); r.Orders.Refused > 0 || r.Vehicles[0].Distance < 5990 {
		t.Errorf("with no range, %+v and %+v", r.Orders, r.Vehicles[0])
	}
}
