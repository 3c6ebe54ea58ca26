package plans_test

import (
	"fmt"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestAssign(t *testing.T) {
	const anyType, car, ev = network.None, 0, 1
	street, zone := []sim.OriginID{0}, []sim.OriginID{0, 1}
	// The vehicles are ready in reverse order. All are cars from origin 0 with no shelter of their own, but for the changes.
	for _, c := range []struct {
		name   string
		change func(trips []sim.Trip)
		groups []plans.Group
		want   string // members, unfilled, uncovered and extra
	}{
		{"a split alternates in proportion", nil,
			[]plans.Group{{Origins: street, Vehicles: 4}, {Origins: street, Vehicles: 2}}, "[[5 3 2 0] [4 1]] [0 0] [] 0"},
		{"the earlier wave gets those ready first", nil,
			[]plans.Group{{Origins: street, Vehicles: 3, Start: engine.Hour}, {Origins: street, Vehicles: 2}}, "[[3 2 1] [5 4]] [0 0] [0] 0"},
		{"groups for a time take all who are ready in it", nil,
			[]plans.Group{{Origins: street, Vehicles: 4}, {Origins: street, Vehicles: 1, Ready: 3}, {Origins: street, Vehicles: 1, Ready: 3}}, "[[5 4] [3 1] [2 0]] [0 0 0] [] 0"},
		{"a street chooses before its zone", func(trips []sim.Trip) { trips[0].Origin, trips[1].Origin = 1, 1 },
			[]plans.Group{{Origins: zone, Vehicles: 3}, {Origins: street, Vehicles: 4}}, "[[1 0] [5 4 3 2]] [1 0] [] 0"},
		{"a type chooses before any", func(trips []sim.Trip) { trips[5].Type = ev },
			[]plans.Group{{Origins: street, Type: anyType, Vehicles: 5}, {Origins: street, Type: ev, Vehicles: 1}}, "[[4 3 2 1 0] [5]] [0 0] [] 0"},
		{"drivers keep their own shelter", func(trips []sim.Trip) { trips[5].Shelter, trips[4].Shelter, trips[3].Background = 1, 2, true },
			[]plans.Group{{Origins: street, Vehicles: 3}, {Origins: street, Vehicles: 1, Shelter: 1}}, "[[2 1 0] [5]] [0 0] [4] 0"},
		{"groups follow the deal", func(trips []sim.Trip) { trips[0].Type = ev },
			[]plans.Group{{Origins: street, Dealt: true, Vehicles: 3}, {Origins: street, Dealt: true, Type: ev, Vehicles: 2}}, "[[5 4 3 2] [0]] [0 0] [1] 1"},
		{"an empty group takes a type that was not expected", func(trips []sim.Trip) { trips[0].Type = ev },
			[]plans.Group{{Origins: street, Dealt: true, Vehicles: 6}, {Origins: street, Dealt: true, Type: ev}}, "[[5 4 3 2 1] [0]] [0 0] [] 1"},
		{"fixed types do not stretch", func(trips []sim.Trip) { trips[0].Type = ev },
			[]plans.Group{{Origins: street, Type: car, Vehicles: 4}, {Origins: street, Type: ev, Vehicles: 2}}, "[[5 4 3 2] [0]] [0 1] [1] 0"},
	} {
		trips := make([]sim.Trip, 6)
		for i := range trips {
			trips[i] = sim.Trip{Ready: engine.Time(6 - i), Shelter: network.None}
		}
		if c.change != nil {
			c.change(trips)
		}
		a := plans.Plan{Groups: c.groups}.Assign(&sim.Setup{Trips: trips})
		if got := fmt.Sprint(a.Members, a.Unfilled, a.Uncovered, a.Extra); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
