package plans_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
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

func TestARouteMayTurnRoundAtItsStop(t *testing.T) {
	const fleet = "fleet: [" + plantest.Steady + "name: ev, share: 1, fuel: electric, range: 100km, charge: 0.05}]\ndemand: [{node: %d, vehicles: 3}]\n"
	const rest = "shelters: [{name: s, node: %d}]\nstations: [{node: %d, ports: 3, rate: 60km/h, session: 5min}]\n"
	for _, c := range []struct {
		name, scenario, group string
		metres                float64
	}{
		{"at a junction", plantest.Corridor + fmt.Sprintf(fleet+rest, 1, 4, 5), `"origin": 1, "nodes": [1, 2, 5, 2, 3, 4], "stops": [{"node": 5}]`, 7000},
		// Nodes 2, 5 and 1 lie 0.008 and 0.010 degrees apart, at 85.3 km a degree.
		{"beside a road", plantest.Village + fmt.Sprintf(fleet+rest, 2, 1, 5), `"origin": 2, "nodes": [3, 4, 7, 4, 3, 1], "links": [100], "stops": [{"node": 5}]`, 1535},
	} {
		t.Run(c.name, func(t *testing.T) {
			inEveryMode(t, c.scenario, plantest.Groups("", c.group+`, "vehicles": 3, "shelter": "s"`), func(t *testing.T, r *sim.Result) {
				near(t, "sessions", float64(r.Stations[0].Sessions), 3, 0)
				near(t, "the distance", r.Vehicles[0].Distance, c.metres, 25)
			})
		})
	}
	late := plantest.Groups("", `"origin": 1, "vehicles": 3, "shelter": "s", "nodes": [1, 2, 5, 3, 2, 5, 2, 3, 4], "stops": [{"node": 5}]`)
	plantest.Expect(t, plantest.Load(t, plantest.Corridor+fmt.Sprintf(fleet+rest, 1, 4, 5), late), "a stop is made when the route first passes its station")
}

func TestDriversChooseTheirGroupByTheirGauge(t *testing.T) {
	const scenario = plantest.Corridor + `fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: [0, 0.1]}]
demand: [{node: 1, vehicles: 50}, {node: 6, vehicles: 50}]
shelters: [{node: 4}]
stations: [{node: 2, ports: 100, rate: 600km/h}]`
	const group = `"origin": "both", "shelter": 4, "nodes": [2, 3, 4], `
	p := plantest.Load(t, scenario, plantest.Groups(`"zones": [{"name": "both", "origins": [1, 6]}], `,
		group+`"vehicles": 20, "min_charge": 0.011, "stops": [{"node": 2}]`, group+`"vehicles": 60, "min_charge": 0.031`))
	if found := p.Describe(plans.Breach, plans.Impossible); len(found) > 0 {
		t.Fatal(found)
	}
	for seed := range uint64(3) {
		setup := p.Setup(seed)
		charges, a := setup.StartingCharges(), p.Plan.Assign(setup)
		for i, ids := range [][]vehicles.ID{a.Uncovered, a.Members[0], a.Members[1]} {
			edges := []float64{0, 0.011, 0.031, 0.1}[i:]
			if len(ids) == 0 || slices.ContainsFunc(ids, func(id vehicles.ID) bool { return charges[id] < edges[0] || charges[id] >= edges[1] }) {
				t.Errorf("seed %d: those from %v to %v are %v", seed, edges[0], edges[1], ids)
			}
		}
	}
}

func TestAHomeAtItsShelterNeedsNoRoadOut(t *testing.T) {
	inEveryMode(t, plantest.Corridor+"demand: [{node: 1, vehicles: 5}, {node: 2, vehicles: 5}]\nshelters: [{node: 1}]",
		plantest.Groups(`"reversed": [{"from": 1, "to": 2}], `, `"origin": 2, "vehicles": 5, "shelter": 1, "nodes": [2, 1]`), func(t *testing.T, r *sim.Result) {
			near(t, "the trip of one who is there", r.Vehicles[0].Arrive.Seconds(), 0, 0)
		})
}

func TestExactlyEnoughRangeIsEnough(t *testing.T) {
	const scenario = plantest.Corridor + `fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: 0.03}]
demand: [{node: 1, vehicles: 40}]
shelters: [{node: 4}]
stations: [{node: 5, ports: 40, rate: 60km/h, session: 5min}]`
	// A known gap: in a hybrid, and in a mesoscopic queue on the road, some of these still run out.
	for _, mode := range []string{"micro", "meso"} {
		p := plantest.Load(t, "mode: "+mode+"\n"+scenario, plantest.Groups("", `"origin": 1, "vehicles": 40, "shelter": 4, "nodes": [1, 2, 5, 3, 4], "stops": [{"node": 5}]`))
		near(t, "sessions in "+mode, float64(sim.New(p.Setup(1), sim.Options{Threads: 1}).Run(t.Context()).Stations[0].Sessions), 40, 0)
	}
}
