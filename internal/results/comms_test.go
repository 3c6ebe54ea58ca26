package results

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// connected gives the example, which ends at 2,000 s, a unit with outages that overlap, one that burns, and one that fails too late to count.
func connected() *Run {
	run := example()
	run.Setup.Comms = &sim.Comms{
		Config: comms.Config{Units: []comms.Unit{{Name: "=a"}, {Name: "b", Point: orb.Point{0, 111}}, {Name: "c"}}},
		Outages: []sim.UnitOutage{
			{Units: []int32{0}, From: 900 * second, Until: 950 * second}, {Units: []int32{0}, From: 100 * second, Until: 300 * second},
			{Units: []int32{0, 1}, From: 200 * second, Until: 400 * second}, {Units: []int32{2}, From: 2001 * second, Until: engine.Never},
		},
	}
	run.Comms = &sim.CommsResult{Connected: 2, FireAt: []engine.Time{engine.Never, 350 * second, 3000 * second}, Stats: comms.Stats{
		Beacons: comms.Flow{
			Sent: 30, Delivered: 10, UnderWay: 6, Lost: [comms.Causes]int64{comms.OutOfRange: 2, comms.Collision: 3, comms.Queue: 4, comms.DeadUnit: 5},
			MeanDelay: 200_250_000, P95Delay: 300 * engine.Millisecond,
		},
		Orders: comms.Flow{Sent: 9, Delivered: 7, UnderWay: 1, Lost: [comms.Causes]int64{comms.Queue: 1}, MeanDelay: 2 * second, P95Delay: 90 * second},
		Frames: 55, Units: []comms.UnitStats{{BeaconsHeard: 8, OrdersSent: 11}, {BeaconsHeard: 4}, {}},
	}}
	return run
}

func TestRadioFigures(t *testing.T) {
	got, _ := json.Marshal(Summarize(connected()).Comms)
	want := `{"sent":30,"delivered":10,"pdr":0.333333,"mean_delay_ms":200.25,"p95_delay_ms":300,` +
		`"lost":{"out_of_range":2,"collision":3,"queue":4,"dead_unit":5},"under_way":6,` +
		`"orders_sent":9,"orders_delivered":7,"orders_mean_delay_ms":2000,"orders_p95_delay_ms":90000,` +
		`"orders_lost":{"out_of_range":0,"collision":0,"queue":1,"dead_unit":0},"orders_under_way":1,"connected":2,"units":3,"units_lost":2,"frames":55}`
	if string(got) != want {
		t.Errorf("got %s", got)
	}
	if got := Summarize(example()).Comms; got != (Comms{}) {
		t.Errorf("a run with no radio has %+v", got)
	}
}

func TestUnitsAreWrittenOnlyWithARadio(t *testing.T) {
	path := t.TempDir()
	folder, err := OpenFolder(path, nil)
	if err == nil {
		err = folder.Write(connected(), Summarize(connected()))
	}
	got, _ := os.ReadFile(filepath.Join(path, "units.csv"))
	want := "name,lat,lon,beacons_heard,orders_sent,failed_s,down_s,fire_s\n'=a,40,-105,8,11,100,350,\nb,40.001,-105,4,0,200,1800,350\nc,40,-105,0,0,,0,3000\n"
	if err != nil || string(got) != want {
		t.Errorf("%v; units.csv is\n%s", err, got)
	}
	write(t, path)
	if _, err := os.Stat(filepath.Join(path, "units.csv")); err == nil {
		t.Error("units.csv outlives its run")
	}
}

func TestOnlyAControlledRunHasOrders(t *testing.T) {
	run := example()
	run.Orders = sim.OrderResult{Given: 4}
	encode := func() string {
		data, _ := json.Marshal(Summarize(run))
		return string(data)
	}
	if run.Setup.Controller = (nearest.Planner{}); strings.Contains(encode(), `"orders"`) || strings.Contains(encode(), "failure") {
		t.Errorf("the baseline gives %s", encode())
	}
	run.Orders = sim.OrderResult{Given: 9, Refused: 1, Ignored: 2, Dropped: 3, Refusals: []sim.Refusal{{At: 5 * second, Index: 4, Reason: "no"}}}
	if !strings.Contains(encode(), `"refused":1`) {
		t.Error("a refusal goes unseen with the baseline")
	}
	run.Setup.Controller, run.Ending, run.Failure = plans.Plan{}, sim.Failed, errors.New("it hung")
	for _, want := range []string{
		`"orders":{"given":9,"refused":1,"ignored":2,"dropped":3,"refusals":[{"time_s":5,"index":4,"reason":"no"}]}`,
		`"ended":"controller_failed","interrupted":true,"failure":"it hung"`,
	} {
		if !strings.Contains(encode(), want) {
			t.Errorf("%s lacks %s", encode(), want)
		}
	}
}
