package report

import (
	"bytes"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/evacsim/evacsim/internal/exporters/handout"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

// Zone 1 is 3 km from its exit, and Zone 2 has homes 3 km and 1 km from it. Drivers take a minute for each.
func TestTheScheduleSetsThePlanAgainstTheRun(t *testing.T) {
	planned := plantest.Load(t, plantest.Corridor+"mode: meso\nstart: 2020-01-01T07:58:00Z\nfleet: ["+plantest.Steady+"name: car}]\n"+
		"demand: [{node: 1, vehicles: 11}, {node: 6, vehicles: 4}, {node: 3, vehicles: 2}]\nshelters: [{name: out, node: 4}]",
		plantest.Groups(`"promised": {"clearance_s": 1800}, "zones": [{"name": "Zone 2", "origins": ["6", "3"]}],`,
			`"origin": "Zone 2", "vehicles": 6, "shelter": "out", "nodes": [2, 3, 4], "start_s": 1320, "rate_per_h": 60`,
			`"origin": "1", "vehicles": 11, "shelter": "out", "nodes": [1, 2, 3, 4], "start_s": 120, "rate_per_h": 60`))
	page := runScenario(t, planned.Scenario).open(t)
	page.expect("#zones", "2 zones", "up to 17.", "08:00 08:05 08:10", "Zone 1 11 Zone 2 6")

	// The bars are read off against the axis, as a reader would.
	minutes := ask[[][2]float64](page, `{
		const [first, second] = [...document.querySelectorAll("#schedule tbody tr:first-child .grid")].map(line => line.getBoundingClientRect().x);
		[...document.querySelectorAll("#schedule tbody tr:first-child rect:not(.grid)")].map(bar => bar.getBoundingClientRect())
			.map(box => [box.left, box.right].map(x => 5 * (x - first) / (second - first)))
	}`)
	for i, want := range [][2]float64{{0, 10}, {0, 10}, {3, 13}, {28, 28}} {
		if math.Abs(minutes[i][0]-want[0]) > 0.25 || math.Abs(minutes[i][1]-want[1]) > 0.25 {
			t.Errorf("bar %d spans %.1f minutes after 08:00, and not %v", i, minutes[i], want)
		}
	}
	page.click("#schedule tbody tr:last-child button")
	page.expect("#card", "Zone 2", "Vehicles 6", "Due to leave 08:20 to 08:25", "Left 08:20 to 08:25")

	// Those who live along the route do not drive its first link, and the others drive one before it.
	flows := ask[[]int](page, `evacsim.plan.loads.map(load => load.vehicles)`)
	if want := []int{11, 15, 17, 4}; !reflect.DeepEqual(flows, want) {
		t.Errorf("the bands carry %v, and not %v", flows, want)
	}
}

func TestTheScheduleHasRoundTimes(t *testing.T) {
	for _, c := range []struct {
		start   time.Time
		seconds float64
		want    []string
	}{
		{time.Time{}, 3600, []string{"0 s", "10 min", "20 min", "30 min", "40 min", "50 min"}},
		{time.Date(2020, 1, 1, 21, 25, 0, 0, time.UTC), 4 * 3600, []string{"22:00", "23:00", "2 Jan 00:00", "2 Jan 01:00"}},
	} {
		s := subject{Report: &Report{scenario: &scenarios.Scenario{Start: c.start}}}
		ticks, _ := s.timeAxis(c.seconds)
		var labels []string
		for _, tick := range ticks {
			labels = append(labels, tick.Label)
		}
		if !reflect.DeepEqual(labels, c.want) {
			t.Errorf("got %q, want %q", labels, c.want)
		}
	}
}

// The sheets are tested here for the sake of the browser.
func TestEachZoneHasOnePrintedSheet(t *testing.T) {
	planned := plantest.Load(t, plantest.Village+"demand: [{node: 30, vehicles: 5}, {spread: residential, name: rest, vehicles: 50}]\nshelters: [{name: out, node: 1}]",
		plantest.Groups("", `"origin": "rest", "vehicles": 50, "shelter": "out", "nodes": [8, 4, 3, 1], "rate_per_h": 60`,
			`"origin": 30, "vehicles": 5, "shelter": "out", "nodes": [30, 8, 4, 3, 1]`))
	written, err := handout.For("plan.json", t.TempDir(), nil).Write(planned, planned.Setup(1), plans.Remarks{})
	if err != nil {
		t.Fatal(err)
	}
	page := openPage(t, written.Paths[0], "true")
	printed, err := chromedp.Run(page.ctx, chromedp.PrintToPDF())
	if pages := bytes.Count(printed, []byte("/Type /Page\n")); err != nil || pages != 4 {
		t.Errorf("the map, the lists and two sheets take %d pages: %v", pages, err)
	}
	page.do(chromedp.EmulateViewport(400, 800))
	page.click("#zones tr:last-child a")
	page.await(`document.querySelector("#sheet-30").innerText != ""`)
	page.expect("#sheet-30", "Zone 30", "Turn right onto High Street")
	if width := ask[int](page, `document.documentElement.scrollWidth`); width > 400 {
		t.Errorf("the page is %d pixels wide", width)
	}
}
