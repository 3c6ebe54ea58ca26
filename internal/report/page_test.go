package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/evacsim/evacsim/internal/units"
)

func TestSlowTheDemosReportWithoutItsFire(t *testing.T) {
	testenv.Slow(t)
	run := runScenario(t, load(t, scenarios.Demo, "fire=null", "fleet=null", "stations=null"))
	page, summary, worst := run.open(t), results.Summarize(run.Run), findings.Bottlenecks(run.Result, 1)[0]
	step := func(name string, test func(t *testing.T, page tab)) {
		t.Run(name, func(t *testing.T) { test(t, tab{t, page.ctx}) })
	}

	step("figures", func(t *testing.T, page tab) {
		page.expect("#answer", units.FormatCount(summary.Vehicles.Arrived)+" vehicles got out", worst.Name,
			"90% out "+units.FormatDuration(*summary.ETE90), "All out "+units.FormatDuration(*summary.ETE100))
		page.expect("#assumptions", "seed 1", summary.Run.Version, "until 48h default")
		expectSummary(t, page, run)
		if ask[bool](page, `/overrun|exposed|burn|pulled over/i.test(document.querySelector("main").innerText.replace("vehicles.overrun", ""))`) {
			t.Error("the page speaks of a fire")
		}
	})
	step("slider", func(t *testing.T, page tab) {
		before := page.picture()
		page.click("#time")
		middle := ask[float64](page, `evacsim.map.time`)
		if middle < 0.45*summary.End || middle > 0.55*summary.End || page.picture() == before {
			t.Errorf("a click on the middle went to %v s of %v, or drew nothing new", middle, summary.End)
		}
		page.do(chromedp.KeyEvent(kb.Home + strings.Repeat(kb.ArrowRight, 30)))
		page.expect(".moment", "0:30:00", units.FormatCount(int(run.Timeline[180].OnRoad))+" on the road")
	})
	step("bottleneck", func(t *testing.T, page tab) {
		page.click("#bottlenecks button")
		page.expect("#card", worst.Name, formatHours(worst.Delay)+" vehicle-hours")
		if !ask[bool](page, `{ const {view, canvas} = evacsim.map; view.close && view.x == %v && view.y == %v && canvas.getBoundingClientRect().top >= 0 }`, worst.Point[0], worst.Point[1]) {
			t.Error("the map does not show it close up")
		}
	})
	step("vehicle", func(_ *testing.T, page tab) {
		id := ask[int](page, `{ const {map} = evacsim, gap = m => Math.abs(Math.hypot(m.front().x - map.view.x, m.front().y - map.view.y) - 30);
			window.chosen = map.layers.find(l => l.onRoad).onRoad(map.time).toSorted((a, b) => gap(a) - gap(b))[0]; Number(chosen.vehicle.id) }`)
		page.clickMap(`chosen.front()`)
		page.expect("#card", fmt.Sprint("Vehicle ", id), "Arrived after "+units.FormatDuration(run.Vehicles[id].Arrive.Seconds()))
	})
	step("road and shelter", func(_ *testing.T, page tab) {
		page.click("#zoom-all")
		road := worst.Approaches[0]
		page.clickMap(`(([x, y]) => ({x, y}))(evacsim.data.shelters.marks[0].point)`)
		busiest := (&subject{run: run.Run}).sheltersByUse()[0]
		page.expect("#card", run.Setup.Shelters[busiest].Name, "Arrived "+units.FormatCount(run.Shelters[busiest].Arrived))
		ask[bool](page, `evacsim.player.seek(0), evacsim.map.show(evacsim.network.links[%d].box), evacsim.map.draw(), true`, road)
		page.clickMap(fmt.Sprintf(`evacsim.network.pose(evacsim.network.links[%d].lane0, 5 * %v)`, road, run.Setup.Network.Links[road].Length))
		page.expect("#card", run.Setup.Network.Links[road].Name, "Vehicles "+units.FormatCount(int(run.Links[road].Vehicles)))
	})
	step("keyboard", func(t *testing.T, page tab) {
		page.do(chromedp.MouseClickXY(1, 1)) // out of the way: a chart that scrolls from under the mouse drops its reading
		page.do(chromedp.Focus(chromedp.CSS("#neighbourhoods button")), chromedp.KeyEvent(kb.Enter))
		page.expect("#card", "Homes behind it")
		const view = `[evacsim.map.view.x, evacsim.map.view.scale]`
		before := ask[[2]float64](page, view)
		page.do(chromedp.KeyEvent(kb.ArrowRight + "+ "))
		if after := ask[[2]float64](page, view); after[0] <= before[0] || after[1] != 2*before[1] {
			t.Errorf("the view went from %v to %v", before, after)
		}
		page.await(`evacsim.map.time > 5`)
		page.expect("#play", "Pause")
		page.do(chromedp.KeyEvent(" " + kb.Escape))
		page.expect("#play", "Play")
		if !ask[bool](page, `document.activeElement.matches("#neighbourhoods button") && document.getElementById("card").hidden`) {
			t.Error("Escape does not lead back to the table")
		}
		page.do(chromedp.Focus(chromedp.CSS(".plot")), chromedp.KeyEvent(kb.End))
		page.expect(".plot .u-legend", "Arrived", units.FormatCount(summary.Vehicles.Arrived))
	})
	step("phone and paper", checkPhoneAndPaper)
}

func checkPhoneAndPaper(t *testing.T, page tab) {
	if _, err := chromedp.Run(page.ctx, chromedp.PrintToPDF()); err != nil {
		t.Fatal(err)
	}
	page.do(chromedp.EmulateViewport(400, 800))
	page.await(`evacsim.map.view.width < 400 && [...document.querySelectorAll(".uplot")].every(plot => plot.offsetWidth < 400)`)
	if width := ask[int](page, `document.documentElement.scrollWidth`); width > 400 {
		t.Errorf("the page is %d pixels wide", width)
	}
}

// expectSummary finds the figures of summary.json on the page, but for the layers that the run did not have.
func expectSummary(t *testing.T, page tab, run finished) {
	var summary map[string]any
	if err := json.Unmarshal([]byte(run.read(t, "summary.json")), &summary); err != nil {
		t.Fatal(err)
	}
	groups := []string{"vehicles", "gridlock"}
	if run.Setup.Fire != nil {
		groups = append(groups, "exposure", "fire")
	}
	if run.Energy != nil {
		groups = append(groups, "charging")
	}
	if run.Comms != nil {
		groups = append(groups, "comms", "comms.lost", "comms.orders_lost")
	}
	for _, group := range []string{"orders", "reversals"} {
		if summary[group] != nil {
			groups = append(groups, group)
		}
	}
	for _, group := range groups {
		for key, value := range summary[group].(map[string]any) {
			summary[group+"."+key] = value
		}
	}
	delete(summary, "format")
	delete(summary, "seed")
	for key, value := range summary {
		switch value := value.(type) {
		case float64:
			page.expect("#figures", " "+key+": "+strconv.FormatFloat(value, 'f', -1, 64)+" ")
		case nil:
			page.expect("#figures", " "+key+": null none")
		}
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{
		`</script><script>window.hacked=1</script>`, `<img src=x onerror="window.hacked=1">`, `=SUM(1+1)*cmd|' /C calc'!A0`, `<!--<script>{{.}}&amp;"`,
	}
	town := towntest.Tee(towntest.Highway(names[0], 1, 1), towntest.Street(names[1]), layout.Stop).Town()
	side := town.Network.Outgoing(town.At("S").Junction)[0]
	town.Send(300, town.At("W"), "E", 20*engine.Minute)
	town.Send(200, network.Beside(network.Spot{Link: side, Pos: 20}), "E", 10*engine.Minute)
	town.Exit("W")
	town.Shelters[0].Name, town.Shelters[1].Name, town.Origins[1].Name, town.Types[0].Name = names[2], names[1], names[0], names[3]
	town.Network.Attribution = names[1]
	scenario := &scenarios.Scenario{
		Name: names[3], Warnings: names, Guesses: names, Inputs: names, Assumptions: []scenarios.Assumption{{Key: names[0], Value: names[1]}},
	}
	run := simulate(t, New(scenario, &town.Setup), &town.Setup)
	page := run.open(t)

	page.expect("h1", names[3])
	page.expect("#assumptions", names...)
	page.expect("#shelters", names[1], names[2])
	page.expect("#charts", names[1], names[2])
	page.expect("#neighbourhoods", names[1])
	page.expect(".credit", names[1])
	page.click("#bottlenecks button")
	page.expect("#card", names[1]+" at "+names[0])
	page.clickMap(`evacsim.map.layers.find(l => l.onRoad).onRoad(evacsim.map.time).map(m => m.front()).find(p => p.y < -20 && p.y > -60)`)
	page.expect("#card", names[0], names[2])
	if !ask[bool](page, `!window.hacked && document.images.length == 0 && document.scripts.length == 3`) {
		t.Error("a name became markup")
	}
	for _, file := range []string{"vehicles.csv", "shelters.csv"} {
		rows, err := csv.NewReader(strings.NewReader(run.read(t, file))).ReadAll()
		if all := fmt.Sprintf("%q", rows); err != nil || strings.Contains(all, `"=`) || !strings.Contains(all, `"'=SUM`) {
			t.Errorf("%s has a formula, or cannot be read: %v", file, err)
		}
	}
}

func TestARunThatEndsAtOnce(t *testing.T) {
	run := runScenario(t, load(t, scenarios.Demo, "until=1s", "start=2018-11-08T06:25:00-08:00"))
	page := run.open(t)
	page.expect("#answer", "3,750 of 3,750 vehicles did not get out", "still at home or on the road", "90% out not reached")
	page.expect("#bottlenecks", "No place caused")
	page.expect("#clock", "06:25")
	expectSummary(t, page, run)
	page.click("#play")
	page.await(`evacsim.map.time == 1`)
}

// Four one-way streets round a block, on which everyone turns twice.
func TestAGridlockRingIsShown(t *testing.T) {
	var s towntest.Sketch
	corners := [][2]float64{{0, 0}, {60, 0}, {60, 60}, {0, 60}}
	name := func(kind string, i int) string { return fmt.Sprint(kind, i%4) }
	for i, c := range corners {
		s.Node(name("", i), c[0], c[1])
	}
	for i, c := range corners {
		next := corners[(i+1)%4]
		s.Node(name("in", i), 5*c[0]-4*next[0], 5*c[1]-4*next[1])
		s.Node(name("out", i+1), 5*next[0]-4*c[0], 5*next[1]-4*c[1])
		s.Road(towntest.Highway(name("Street ", i), 1, 0), name("in", i), name("", i), name("", i+1), name("out", i+1))
	}
	town := s.Town()
	for i := range corners {
		town.Send(100, town.At(name("in", i)), name("out", i+3), 0)
	}
	run := runSetup(t, "Ring", &town.Setup)
	page := run.open(t)
	page.expect("#answer", "did not get out", "blocked for good", "1 ring of roads")
	page.click("#rings button")
	page.expect("#card", "Street 0", "Street 3")
	stuck := int(run.Timeline[len(run.Timeline)-1].OnRoad)
	if shown := ask[int](page, `evacsim.map.layers.find(l => l.onRoad).onRoad(evacsim.map.time).length`); shown != stuck || stuck == 0 {
		t.Errorf("the replay ends with %d vehicles, and the run with %d", shown, stuck)
	}
}

func TestManySheltersAreFolded(t *testing.T) {
	var s towntest.Sketch
	s.Node("0", 0, 0)
	for i := 1; i <= 60; i++ {
		s.Node(fmt.Sprint(i), 100*float64(i), 0)
		s.Road(towntest.Street(""), fmt.Sprint(i-1), fmt.Sprint(i))
	}
	town := s.Town()
	for i := 1; i <= 60; i++ {
		town.Send(1+i/49, town.At("0"), fmt.Sprint(i), 0)
	}
	page := runSetup(t, "Many", &town.Setup).open(t)
	page.expect("#shelters", "48 others, listed in shelters.csv 48")
	page.expect("#charts", "55 others")
}
