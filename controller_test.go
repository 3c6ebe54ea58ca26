package evacsim_test

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim"
)

func smallDemo(t *testing.T, settings ...string) *evacsim.Scenario {
	t.Helper()
	scenario, err := evacsim.Load("demo", append([]string{"demand.0.vehicles=200", "demand.0.name=town", "fire=null"}, settings...)...)
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

func controlled(t *testing.T, scenario *evacsim.Scenario, controller evacsim.Controller) *evacsim.Scenario {
	t.Helper()
	scenario, err := scenario.WithController(controller, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

// runWith runs a scenario under a controller that cannot fail.
func runWith(t *testing.T, scenario *evacsim.Scenario, control func(*evacsim.View, *evacsim.Orders)) evacsim.Summary {
	t.Helper()
	result, err := controlled(t, scenario, evacsim.ControllerFunc(func(view *evacsim.View) (orders evacsim.Orders, _ error) {
		control(view, &orders)
		return orders, nil
	})).Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result.Summary()
}

// doorman holds the town until it has been asked some times, so a state that is shared or lost shows in the results.
type doorman struct{ left int }

func (d *doorman) Fork() evacsim.Controller { return &doorman{d.left} }

func (d *doorman) Control(*evacsim.View) (orders evacsim.Orders, _ error) {
	if d.left--; d.left < 0 {
		orders.ReleaseZone("town")
	} else {
		orders.HoldZone("town")
	}
	return orders, nil
}

func TestEachRunAndForkHasItsOwnController(t *testing.T) {
	scenario := controlled(t, smallDemo(t, "departure={curve: instant}"), &doorman{left: 120})
	simulation := scenario.Start(t.Context())
	if err := simulation.RunUntil(t.Context(), time.Hour); err != nil {
		t.Fatal(err)
	}
	var first evacsim.Summary
	for i, each := range []*evacsim.Simulation{simulation.Fork(), simulation, scenario.Start(t.Context())} {
		result, err := each.Finish(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		s := result.Summary()
		if i == 0 {
			first = s
		}
		if atHome := *s.MeanEvacuation - *s.MeanTravel; atHome < 2*time.Hour || atHome > 2*time.Hour+time.Minute || !reflect.DeepEqual(s, first) {
			t.Errorf("run %d kept them at home for %v, and gives %+v; want 2 h and %+v", i, atHome, s, first)
		}
	}
}

type brokenFork struct{ evacsim.ControllerFunc }

func (brokenFork) Fork() evacsim.Controller { panic("no copies") }

func TestAFailingControllerEndsTheRunWithItsResults(t *testing.T) {
	after := func(fail func() error) evacsim.ControllerFunc {
		return func(view *evacsim.View) (orders evacsim.Orders, _ error) {
			if view.Time < 30*time.Minute {
				return orders, nil
			}
			return orders, fail()
		}
	}
	for want, c := range map[string]struct {
		controller evacsim.Controller
		wraps      error
	}{
		"at 30 min of simulated time: EOF":                  {after(func() error { return io.EOF }), io.EOF},
		"at 30 min of simulated time: panic: EOF\n\ngorout": {after(func() error { panic(io.EOF) }), io.EOF},
		"at 0 s of simulated time: panic: no copies":        {brokenFork{}, nil},
	} {
		simulation := controlled(t, smallDemo(t), c.controller).Start(t.Context())
		paused := simulation.RunUntil(t.Context(), time.Hour)
		result, finished := simulation.Finish(t.Context())
		for _, err := range []error{paused, finished, simulation.RunUntil(t.Context(), 2*time.Hour)} {
			if err == nil || !strings.Contains(err.Error(), want) || c.wraps != nil && !errors.Is(err, c.wraps) {
				t.Errorf("error %v, want %q", err, want)
			}
		}
		if s := result.Summary(); s.Unfinished == 0 || (s.Arrived > 0) != (c.wraps != nil) {
			t.Errorf("%s: %+v", want, s)
		}
	}
}

func TestWhatCannotBeControlled(t *testing.T) {
	scenario := smallDemo(t)
	_, none := scenario.WithController(nil, time.Minute)
	_, hasty := scenario.WithController(&doorman{}, 30)
	_, second := controlled(t, scenario, &doorman{}).WithController(&doorman{}, time.Minute)
	_, unknown := scenario.WithReversible(1 << 30)
	for want, err := range map[string]error{"is nil": none, "out of range": hasty, "already has": second, "no link 1073741824": unknown} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestARadioLimitsTheView(t *testing.T) {
	heard, oldest := map[int]bool{}, time.Duration(0)
	s := runWith(t, smallDemo(t, "comms={penetration: 0.3, beacon: 20s}"), func(view *evacsim.View, orders *evacsim.Orders) {
		for _, v := range view.Vehicles {
			if oldest = max(oldest, v.Age); !heard[v.ID] {
				orders.SendTo(v.ID, 0)
			}
			heard[v.ID] = true
		}
		if view.Shelters[0].Taken != evacsim.None || view.Stations[0].Queued != evacsim.None {
			t.Fatalf("the view tells of %+v and %+v, which no beacon does", view.Shelters[0], view.Stations[0])
		}
	})
	if len(heard) < 30 || len(heard) > 90 || oldest < time.Minute {
		t.Errorf("%d of 200 vehicles were heard, the oldest news being %v old", len(heard), oldest)
	}
	if s.BeaconsDelivered < len(heard) || s.BeaconsSent < s.BeaconsDelivered || s.MeanBeaconDelay == nil || s.OrdersDelivered == 0 || s.OrdersSent > len(heard) {
		t.Errorf("summary %+v", s)
	}
}
