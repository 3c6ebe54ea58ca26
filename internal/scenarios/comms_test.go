package scenarios

import (
	"reflect"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestCommsDefaultsAreTheNetworksOwn(t *testing.T) {
	inTown(t)
	_, setup := load(t, "comms={penetration: 30%}")
	want := comms.Defaults()
	if want.Units = setup.Comms.Units; len(want.Units) == 0 || !reflect.DeepEqual(setup.Comms, &sim.Comms{Config: want, Penetration: 0.3, BeaconPeriod: 100 * engine.Second}) {
		t.Errorf("got %+v", setup.Comms)
	}
}

func TestCommsKeys(t *testing.T) {
	inTown(t)
	s, setup := load(t,
		"comms={penetration: 1, architecture: fog, beacon: 2s, relay: 2, acknowledged: true, nakagami: 3, category: voice, order_bytes: 500}",
		"comms.rsus={range: 300m, sites: [{name: hill, lat: 50, lon: 50}, {node: 1}, {node: 2}]}",
		`events=[{time: 5min, outage: {rsus: [hill, "2"]}, for: 1min}, {time: 1h, outage: {rsus: all}}]`,
		"guidance={alpha: 50%}", "planner.compliance=0.75")
	c := setup.Comms
	if c.Architecture != comms.Fog || c.BeaconPeriod != 2*engine.Second || c.RelayHops != 2 || !c.AcknowledgedBeacons || c.Radio.Nakagami != 3 ||
		c.Radio.Range != 300 || c.Order != (comms.Message{Bytes: 500, Category: radio.Voice}) || setup.Defiance != 0.25 {
		t.Errorf("got %+v", c)
	}
	want := []sim.UnitOutage{{Units: []int32{0, 2}, From: 5 * engine.Minute, Until: 6 * engine.Minute}, {Units: []int32{0, 1, 2}, From: engine.Hour, Until: engine.Never}}
	if !reflect.DeepEqual(c.Outages, want) {
		t.Errorf("got %+v", c.Outages)
	}
	if got := setup.Operators[0].(*guidance.Controller).Settings; got != (guidance.Settings{Lambda: 0.2, Alpha: 0.5, Reach: 4000}) {
		t.Errorf("got %+v", got)
	}
	wantWarning(t, s, "comms.rsus.sites.0")
}

func TestGuidanceAndUnitOutagesWithoutARadioOnlyWarn(t *testing.T) {
	inTown(t)
	s, setup := load(t, "planner.name=guidance", "events=[{time: 1min, outage: {rsus: all}}]")
	wantWarning(t, s, "guidance: has no effect, since it knows only what beacons tell it")
	wantWarning(t, s, "rsus: has no effect, since the scenario has no comms")
	if len(setup.Operators) > 0 {
		t.Error("there is an operator")
	}
}

func TestSettingsApplyToThePlannerThatAFlagChooses(t *testing.T) {
	inTown(t)
	s, err := Load("s.yaml", Options{Planner: "guidance", Overrides: []Override{ParseOverride("planner.compliance=0.5"), ParseOverride("comms.penetration=1")}})
	if err != nil {
		t.Fatal(err)
	}
	if setup := s.Setup(1); setup.Defiance != 0.5 || len(setup.Operators) != 1 {
		t.Errorf("%v defy %d operators", setup.Defiance, len(setup.Operators))
	}
}

func TestCommsProblems(t *testing.T) {
	inTown(t)
	for setting, want := range map[string]string{
		"comms.penetration=null":                             `"penetration" is missing`,
		"comms.penetration=30":                               "30%",
		"comms.architecture=edge":                            "cloud or fog",
		"comms.rsus={spacing: 1km, sites: [{node: 1}]}":      "has both spacing and sites",
		"comms.rsus={sites: []}":                             "is empty",
		"comms.rsus={sites: [{node: 1}, {node: 1}]}":         `another unit is named "1"`,
		"comms.rsus={sites: [{lat: 1}]}":                     "a place needs lat and lon",
		"events=[{time: 1s, outage: {rsus: mast}}]":          `there is no unit named "mast"`,
		"events=[{time: 1s, outage: {rsus: all, ports: 1}}]": "does not apply to an outage of roadside units",
	} {
		_, err := Load("s.yaml", Options{Overrides: []Override{ParseOverride("comms={penetration: 1, beacon: 9s}"), ParseOverride(setting)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", setting, err, want)
		}
	}
}
