package fueltrees_test

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
	"github.com/evacsim/evacsim/internal/sim"
)

// From the fork at 2, the way by the station at 3 is the quicker. Nobody has the range to go on from there to the one at 4.
const (
	forkMap = `<NUMBER OF LINKS> 10
1 2 1800 1 1 0.15 4 ;
2 1 1800 1 1 0.15 4 ;
2 3 1800 4 4 0.15 4 ;
3 2 1800 4 4 0.15 4 ;
2 4 1800 5 6 0.15 4 ;
4 2 1800 5 6 0.15 4 ;
3 5 1800 9 9 0.15 4 ;
5 3 1800 9 9 0.15 4 ;
4 5 1800 9 12 0.15 4 ;
5 4 1800 9 12 0.15 4 ;
`
	fork = `network: {file: fork_net.tntp, units: {length: km, time: min}}
mode: meso
until: 8h
departure: {curve: uniform, over: 1h}
shelters: [{node: 5}]
demand: [{node: 1, vehicles: 120}]
fleet: [{name: car, share: 0.5}, {name: ev, share: 0.5, fuel: electric, range: 100km, charge: [0.07, 0.1]}]
stations: [{name: near, node: 3, ports: 20, session: 5min}, {name: far, node: 4, ports: 20, session: 5min}]
planner: {name: fuel-trees, iterations: 5}
`
	replan, outage = "planner.replan=2min", "events=[{time: 15min, outage: {station: near}}]"
)

func prepared(t *testing.T, seed uint64, sets ...string) *sim.Setup {
	setup := load(t, plantest.Write(t, fork, "fork_net.tntp", forkMap), sets...).Setup(seed)
	if err := planners.Prepare(t.Context(), setup, nil); err != nil {
		t.Fatal(err)
	}
	return setup
}

func run(t *testing.T, seed uint64, sets ...string) (result *sim.Result, lost int, hours float64) {
	result = sim.New(prepared(t, seed, sets...), sim.Options{Threads: 1}).Run(t.Context())
	for id, v := range result.Vehicles {
		if v.Outcome != sim.Arrived {
			lost++
		} else {
			hours += (v.Arrive - result.Setup.Trips[id].Ready).Seconds() / 3600
		}
	}
	if result.Orders.Refused > 0 {
		t.Errorf("orders were refused: %v", result.Orders.Refusals)
	}
	return result, lost, hours
}

func TestReplanningLosesFewerWhenAStationFails(t *testing.T) {
	for seed := range uint64(5) {
		_, fixed, _ := run(t, seed, outage)
		_, replanned, _ := run(t, seed, outage, replan)
		if t.Logf("seed %d: %d lost, and %d with replan", seed, fixed, replanned); replanned*3 > fixed || fixed == 0 {
			t.Error("too little gain")
		}
	}
}

func TestReplanningIsQuickerWhenARoadCloses(t *testing.T) {
	const closure = "events=[{time: 15min, close: {from: 3, to: 5}}]"
	for seed := range uint64(5) {
		_, lostFixed, fixed := run(t, seed, closure)
		_, lost, replanned := run(t, seed, closure, replan)
		if t.Logf("seed %d: %.1f veh_h, and %.1f with replan", seed, fixed, replanned); lost > lostFixed || replanned > 0.95*fixed {
			t.Errorf("too little gain, with %d and %d lost", lostFixed, lost)
		}
	}
}

func TestReplanningChangesNothingIfNothingHappens(t *testing.T) {
	fixed, lost, _ := run(t, 1)
	if replanned, _, _ := run(t, 1, replan); lost > 0 || !reflect.DeepEqual(fixed.Vehicles, replanned.Vehicles) {
		t.Errorf("the runs differ, or some are lost: %d", lost)
	}
}

func TestAReplannerResumes(t *testing.T) {
	setup := prepared(t, 1, replan, "events=[{time: 15min, outage: {station: near}, for: 20min}]")
	whole := sim.New(setup, sim.Options{Threads: 1})
	whole.RunUntil(t.Context(), 25*engine.Minute)
	var saved bytes.Buffer
	if err := whole.Save(&saved); err != nil {
		t.Fatal(err)
	}
	resumed, err := sim.Resume(setup, sim.Options{Threads: 1}, saved.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(whole.Run(t.Context()).Vehicles, resumed.Run(t.Context()).Vehicles) {
		t.Error("the resumed run differs")
	}
}
