package plans_test

import (
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestOnlyAPlanThatSaysSoSpendsTheReserve(t *testing.T) {
	// The trip takes 3 km of the 5 km in the battery, and the reserve is 4 km.
	const scenario = plantest.Corridor + `mode: meso
demand: [{node: 1, vehicles: 1}]
shelters: [{node: 4}]
fleet: [{name: ev, share: 1, fuel: electric, range: 100km, charge: 0.05, reserve: 4km}]
stations: [{node: 2, rate: 600km/h}]`
	const group = `"origin": 1, "vehicles": 1, "shelter": 4, "nodes": [1, 2, 3, 4]`
	for keys, spends := range map[string]bool{``: false, `"planner": "fuel-trees",`: false, `"rules": {"spend_reserve": true},`: true} {
		p := plantest.Load(t, scenario, plantest.Groups(keys, group))
		again, text := plantest.ReadBack(t, p.Scenario, p.Plan, p.Setup(1))
		r := sim.New(again.Setup(1), sim.Options{Threads: 1}).Run(t.Context())
		if r.Vehicles[0].Outcome != sim.Arrived || (r.Energy[0].AtPort == 0) != spends {
			t.Errorf("%s gives %+v and %+v", text, r.Vehicles[0], r.Energy[0])
		}
	}
	_, err := plans.Read("plan.json", plantest.Groups(`"rules": {"spend_reserve": false},`, group+`, "stops": [{"node": 2}]`))
	if err == nil || !strings.Contains(err.Error(), "rules.spend_reserve: cannot be false in a plan with stops") {
		t.Errorf("got %v", err)
	}
}
