package plans_test

import (
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestAReversalDoublesABottleneck(t *testing.T) {
	inEveryMode(t, plantest.Corridor+steadyCars+"demand: [{node: 1, vehicles: 400}]\nshelters: [{node: 4}]",
		plantest.Groups(`"reversed": [{"from": 3, "to": 2}],`, `"origin": 1, "vehicles": 400, "shelter": 4, "nodes": [1, 2, 3, 4]`),
		func(t *testing.T, r *sim.Result) { near(t, "the end", r.End.Seconds(), 400*3+180, 30) })
}

func TestAReversedOneWayRoadIsDrivenBackwards(t *testing.T) {
	inEveryMode(t, plantest.Corridor+steadyCars+"demand: [{node: 7, vehicles: 5}]\nshelters: [{node: 7}, {node: 3}]",
		plantest.Groups(`"reversed": [{"from": 4, "to": 7, "link": 12}],`, `"origin": 7, "vehicles": 5, "shelter": 3, "nodes": [7, 4, 3]`),
		func(t *testing.T, r *sim.Result) { near(t, "a distance", r.Vehicles[4].Distance, 3000, 10) })
}

func TestHomesOnAReversedStreetLeaveTheWayItNowRuns(t *testing.T) {
	inEveryMode(t, plantest.Village+"demand: [{node: 5, vehicles: 20}]\nshelters: [{node: 9}]",
		plantest.Groups(`"reversed": [{"from": 7, "to": 4}, {"from": 10, "to": 8}],`, `"origin": 5, "vehicles": 20, "shelter": 9, "nodes": [5, 6, 7, 8, 9]`),
		func(t *testing.T, r *sim.Result) { near(t, "a distance", r.Vehicles[0].Distance, 682, 15) }) // 0.008 degrees at 40 north
}
