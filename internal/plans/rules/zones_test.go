package rules_test

import (
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

const zoneSchedule = `"planner": "zone-schedule",`

func TestAZoneScheduleKeepsToASheltersRate(t *testing.T) {
	const scenario = twoOrigins + "shelters: [{node: 4, admit: 6/min}]\n"
	first := group(100, `, "rate_per_h": 300`, 1, 2, 3, 4)
	expect(t, scenario, zoneSchedule, []string{first, group(100, `, "rate_per_h": 60`, 6, 2, 3, 4)})
	expect(t, scenario, zoneSchedule, []string{first, group(100, `, "rate_per_h": 120`, 6, 2, 3, 4)},
		`7 vehicles enter the shelter "4" in the period of 1 min that starts at 3 min, and its capacity is 6`)
}

func TestDriversWithSheltersOfTheirOwnAreZonesApart(t *testing.T) {
	const scenario = plantest.Corridor + "demand: [{node: 1, vehicles: 9, to: '4'}, {node: 1, vehicles: 9, to: '5'}]\nshelters: [{name: '4', node: 4}, {name: '5', node: 5}]\n"
	const rate = `, "rate_per_h": 60`
	expect(t, scenario, zoneSchedule+`"rules": {"convergent": false},`, []string{group(9, rate, 1, 2, 3, 4), group(9, rate, 1, 2, 5)})
}

func TestAZoneScheduleIsSetAgainstTheFire(t *testing.T) {
	const scenario = plantest.Village + "demand: [{node: 4, vehicles: 10}]\nshelters: [{node: 1}]\nfire: {spread: {rate: 1m/min}, ignitions: [{lat: 40, time: 630s, lon: "
	// One leaves each minute from minute 5, so four leave after the ignition.
	groups := []string{group(10, `, "start_s": 300, "rate_per_h": 60, "links": ["100", "100"]`, 4, 3, 1)}
	expect(t, scenario+"-105.012}]}\n", zoneSchedule, groups, "doubt groups.0.start_s: the schedule keeps 4 vehicles at home")
	expect(t, scenario+"-105.018}]}\n", zoneSchedule, groups, "vehicles would meet the fire on their route")
	expect(t, scenario+"-105.002}]}\n", zoneSchedule, groups)
}
