package scenarios

import (
	"regexp"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
)

var fuzzSections = []string{
	"start: 2025-08-01T14:00:00-07:00", `until: "15:30"`, "mode: meso", "weather: {kind: rain}", "traffic: {step: 0.5s, following: idm}",
	"fleet: [&c {name: car, share: 50%, speed_factor: {mean: 1}}, {<<: *c, name: ev, battery: 60kWh, charge: {table: [[0.1, 0], [1, 1]]}}]",
	"stations: [{name: a, lat: 40, lon: -105, ports: 2, power: 50kW, outages: {time: 1h, for: 5min}}]",
	"events: [{time: 20min, close: {road: Main Street}, for: 1h}, {time: 1min, reverse: {from: 2, to: 3}}]",
	"comms: {penetration: 0.3, rsus: {range: 1km, sites: [{node: 3}]}}", "hybrid: {areas: [{corners: [{node: 1}, {node: 7}, {node: 9}]}]}",
	"planner: {name: zone-schedule, rates: [5/min], period: 60s}", "planner: {name: fuel-trees, types: {car: {hops: 4}}}",
}

// costly matches what is sound but takes seconds to prepare, and paths that may lead out of the test's folder.
var costly = regexp.MustCompile(`\d{6}|\d[eE]|\.\.|[^\w%]/|\\|\$|fire`)

// loadOrRefuse reads the map too, so that the checks which need one are reached.
func loadOrRefuse(t *testing.T, content string, options Options) {
	options.keysOnly = costly.MatchString(content)
	for _, o := range options.Overrides {
		options.keysOnly = options.keysOnly || costly.MatchString(o.Key+" "+o.Value)
	}
	s, err := source{name: "s.yaml", content: content, folder: "testdata"}.load(options)
	if err != nil && !problem.IsInput(err) {
		t.Errorf("%v is not marked as bad input", err)
	} else if err == nil && !options.keysOnly && len(s.Setup(s.Seed).Shelters) == 0 {
		t.Error("a scenario with no shelter was accepted")
	}
}

func FuzzScenario(f *testing.F) {
	for _, section := range fuzzSections {
		f.Add(basis + section)
	}
	f.Add(basis + demoFire)
	maps := &Maps{}
	f.Fuzz(func(t *testing.T, content string) { loadOrRefuse(t, content, Options{Maps: maps}) })
}

func FuzzSet(f *testing.F) {
	for _, section := range fuzzSections {
		f.Add(strings.Replace(section, ": ", "=", 1), "demand[0].vehicles=5")
	}
	f.Add("shelters.0=null", "demand.1={spread: residential, households: 9, vehicles_per_household: 1.5}")
	f.Add("network.edits.0.road=Main Street", "departure={table: [[0s, 0], [1h, 1]]}")
	maps := &Maps{}
	f.Fuzz(func(t *testing.T, first, second string) {
		loadOrRefuse(t, basis, Options{Maps: maps, Overrides: []Override{ParseOverride(first), ParseOverride(second)}})
	})
}
