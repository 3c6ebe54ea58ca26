package scenarios

import (
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestEventTurnsARoadTowardAShelter(t *testing.T) {
	inTown(t)
	for form, onlyOne := range map[string]bool{"road: Main Street, toward: west": false, "lat: 40, lon: -105.0025, toward: west": true, "from: 2, to: 3": true} {
		_, setup := load(t, "demand.0.vehicles=200", "events=[{time: 1min, for: 1h, reverse: {"+form+"}}]")
		timed := setup.Reversals[0]
		if timed.From != engine.Minute || timed.Until != 61*engine.Minute || (len(timed.Links) == 1) != onlyOne {
			t.Errorf("%s: %+v", form, timed)
		}
		for _, id := range timed.Links {
			if shape := setup.Network.Links[id].Shape; shape[0][0] > shape[len(shape)-1][0] {
				t.Errorf("%s: %s leads west, and gives its lanes", form, setup.Network.Describe(id))
			}
		}
		result := sim.New(setup, sim.Options{}).Run(t.Context())
		if used := slices.ContainsFunc(result.Reversals, func(r sim.Reversal) bool { return r.Vehicles > 0 }); !used && !onlyOne || result.Orders.Refused > 0 {
			t.Errorf("%s: %+v, and %+v", form, result.Reversals, result.Orders)
		}
	}
}

func TestFaultyReversalsAreExplained(t *testing.T) {
	inTown(t)
	for events, want := range map[string]string{
		"reverse: {road: Main Street}":                                       "with toward and one of the shelters: west",
		"reverse: {road: Main Street, toward: wset}":                         `did you mean "west"`,
		"reverse: {road: Main Street, from: 2, to: 3}":                       "in one way",
		"reverse: {from: 2, to: 3, toward: west}":                            "toward",
		"reverse: {from: 2, to: 3}, close: {from: 2, to: 3}":                 "both close and reverse",
		"reverse: {from: 2, to: 3}}, {time: 2min, reverse: {from: 3, to: 2}": "reversed at the same time",
	} {
		_, err := Load("s.yaml", Options{Overrides: []Override{ParseOverride("events=[{time: 1min, " + events + "}]")}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", events, err, want)
		}
	}
	s, _ := load(t, "events=[{time: 1min, reverse: {from: 2, to: 3, lanes: 9}}]")
	wantWarning(t, s, "has fewer lanes to give")
}

func TestWithReversibleLaysTheFireAlongDormantLinks(t *testing.T) {
	inTown(t)
	plain, _ := load(t, "fire={ignitions: [{lat: 39.99, lon: -104.98}], spread: {rate: 45m/min}}")
	freeway, err := locate.Road(plain.Network, "Freeway")
	if err != nil {
		t.Fatal(err)
	}
	s := plain
	for _, link := range freeway {
		if s, err = s.WithReversible([]network.LinkID{link}); err != nil {
			t.Fatal(err)
		}
	}
	setup := s.Setup(7)
	if setup.Network != s.Network || len(s.Network.Reversibles()) != len(freeway) || plain.Setup(7).Network.Reversibles() != nil {
		t.Fatalf("%+v", s.Network.Reversibles())
	}
	for _, road := range s.Network.Reversibles() {
		usual, _ := setup.Fire.ReachesLink(road.Donor)
		if reversed, ever := setup.Fire.ReachesLink(road.Receiver); !ever || reversed != usual {
			t.Errorf("the fire reaches %+v at %v s one way, and %v s the other", road, usual, reversed)
		}
	}
}
