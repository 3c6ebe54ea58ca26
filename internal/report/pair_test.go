package report

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

func TestTwoRunsShareAClockAndAView(t *testing.T) {
	var pair Pair
	var last finished
	// Any two runs that differ will do, and these need no planning.
	for i, side := range []*Side{&pair.Unplanned, &pair.Planned} {
		scenario := load(t, scenarios.Demo, "demand.0.vehicles=200", "mode=meso", []string{"departure.mean=40min", "departure.mean=10min"}[i])
		setup := scenario.Setup(scenario.Seed)
		r := New(scenario, setup)
		last = simulate(t, r, setup)
		*side = Side{r, last.Run, results.Summarize(last.Run)}
	}
	pair.Remarks.Note(plans.Without+"routes", "%s", markupName)
	pair.Remarks.Note(plans.Tested, "on two seeds")
	pair.Remarks.Note(plans.NoPlan, "slow")
	pair.Remarks.Note(plans.WithPlan, "quick")
	last.write(t, pair.Files()...)
	page := openPage(t, filepath.Join(last.folder, Name), `document.getElementById("map-status").hidden`)
	page.expect("#pair header", "200 vehicles", "one seed")
	page.expect("#levers", "routes "+markupName, "reverses no road", "tested it on two seeds", "No plan slow", "With the plan quick")
	page.expect("#curves .u-legend", "No plan", "With the plan")

	ask[bool](page, `evacsim.player.seek(1200), true`)
	for i, side := range []Side{pair.Unplanned, pair.Planned} {
		out := 0
		for _, v := range side.Run.Vehicles {
			if v.Outcome == sim.Arrived && v.Arrive <= 20*engine.Minute {
				out++
			}
		}
		if shown := ask[int](page, `parseInt(document.getElementById("counts-%d").textContent)`, i); shown != out {
			t.Errorf("side %d shows %d out, and not %d", i, shown, out)
		}
	}
	const views = `evacsim.maps.map(({view, time}) => [view.x, view.y, view.scale, time])`
	before := ask[[2][4]float64](page, views)
	page.click("#zoom-in")
	page.click("#map-1")
	page.do(chromedp.KeyEvent("+"))
	if after := ask[[2][4]float64](page, views); after[0] != after[1] || after[0][2] != 4*before[0][2] || after[0][3] != 1200 {
		t.Errorf("the views went from %v to %v", before, after)
	}
	page.do(chromedp.EmulateViewport(390, 800))
	page.await(`document.querySelector("#curves canvas").clientWidth < 390`)
	if width := ask[int](page, `document.documentElement.scrollWidth`); width > 390 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}
}
