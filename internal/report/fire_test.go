package report

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// drawn is what the map shows at a time, in square metres by its colour.
type drawn struct{ Burning, Ash, Overrun float64 }

// drawnAt draws the map with no roads, which have colours of their own.
func (p tab) drawnAt(seconds float64) drawn {
	p.t.Helper()
	return ask[drawn](p, `{
		const {map, player} = evacsim, {canvas, view} = map, context = canvas.getContext("2d"), copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		player.seek(%v);
		Object.assign(context, {fillStyle: "#fff"}).fillRect(0, 0, canvas.width, canvas.height);
		for (const layer of map.layers.filter(l => l.picture || l.overruns)) layer.live(context, view, map.time);
		copy.drawImage(canvas, 0, 0);
		const {data} = copy.getImageData(0, 0, canvas.width, canvas.height), areas = {Burning: 0, Ash: 0, Overrun: 0};
		for (let i = 0; i < data.length; i += 4) {
			const [r, g, b] = data.subarray(i, i + 3), kind = b - g > 60 ? "Overrun" : r - b > 30 ? "Burning" : r < 235 ? "Ash" : "";
			if (kind) areas[kind] += 1 / view.scale ** 2;
		}
		areas
	}`, seconds)
}

func (p tab) showAround(centre orb.Point, metres float64) {
	ask[bool](p, `evacsim.map.show({west: %v, south: %v, east: %v, north: %v}, 24), evacsim.map.draw(), true`,
		centre[0]-metres, centre[1]-metres, centre[0]+metres, centre[1]+metres)
}

// quietTee has a trickle of traffic along its main road for half an hour.
func quietTee(side string) *towntest.Town {
	town := towntest.Tee(towntest.Highway("Main", 1, 1), towntest.Street(side), layout.Stop).Town()
	town.Send(30, town.At("W"), "E", 30*engine.Minute)
	return town
}

func TestTheFireIsDrawnAtItsSize(t *testing.T) {
	const rate, burn = 0.4, 600
	front := towntest.Blaze{Centre: orb.Point{37, -900}, Rate: rate, Burn: burn}
	spot := towntest.Blaze{Centre: orb.Point{3000, 3000}, Radius: 30, From: 100, Burn: 50}
	town := quietTee("Side")
	town.Ignite("fire", front, spot)
	page := runSetup(t, "", &town.Setup).open(t)
	page.expect(".legend", "Burning", "Burnt out", "Road closed by the fire")
	expectRadius := func(what string, area, want, slack float64) {
		t.Helper()
		if radius := math.Sqrt(area / math.Pi); math.Abs(radius-want) > slack {
			t.Errorf("%s has a radius of %.1f m, not %.1f m", what, radius, want)
		}
	}

	page.showAround(front.Centre, 700)
	for _, seconds := range []float64{0, 200, 500, 1000, 1700} {
		shown := page.drawnAt(seconds)
		expectRadius(fmt.Sprint("the front at ", seconds), shown.Burning+shown.Ash, rate*seconds, 6)
		expectRadius(fmt.Sprint("the ash at ", seconds), shown.Ash, rate*max(seconds-burn, 0), 6)
	}

	page.showAround(spot.Centre, 50)
	expectRadius("the spot before its time", page.drawnAt(99).Burning, 0, 0)
	expectRadius("the spot", page.drawnAt(100).Burning, 30, 2)
	expectRadius("the spot's ash", page.drawnAt(150).Ash, 30, 2)
	page.showAround(spot.Centre, 40_000)
	if with, without := page.drawnAt(149).Burning, page.drawnAt(150).Burning; with <= without {
		t.Error("from afar the spot cannot be seen")
	}

	// On the side road, which runs north along x = 0, the ring of fire lies between two circles.
	along := func(seconds float64) float64 { return -900 + math.Sqrt(rate*rate*seconds*seconds-37*37) }
	closed := ask[[][]float64](page, `evacsim.roadsInFire.closed({west: -1e4, south: -1e4, east: 1e4, north: 1e4}, 1500).map(line => line.map(p => p.y))`)
	if len(closed) != 1 || math.Abs(slices.Min(closed[0])-along(1500-burn)) > 5 || math.Abs(slices.Max(closed[0])-along(1500)) > 5 {
		t.Errorf("closed %v, and not from %.0f to %.0f", closed, along(1500-burn), along(1500))
	}
}

func TestTheDemosFire(t *testing.T) {
	run := runScenario(t, load(t, scenarios.Demo))
	page, summary := run.open(t), results.Summarize(run.Run)
	if summary.Fire.OverrunAtHome == 0 || summary.Fire.OverrunOnRoad == 0 {
		t.Fatalf("the demo should have overruns of both kinds: %+v", summary.Fire)
	}
	page.expect("#answer", fmt.Sprint(summary.Fire.OverrunAtHome, " overrun by the fire at home"), fmt.Sprint(summary.Fire.OverrunOnRoad, " overrun by the fire on the road"),
		"not an estimate of casualties", units.Count(summary.Exposure.Vehicles, "vehicle")+" came within 500 m", "not a forecast")
	expectSummary(t, page, run)
	if page.drawnAt(ask[float64](page, `evacsim.map.time`)).Burning == 0 {
		t.Error("the opening view has no fire")
	}

	var first int
	for id, v := range run.Vehicles {
		if v.Outcome == sim.Overrun && (run.Vehicles[first].Outcome != sim.Overrun || v.OverrunAt < run.Vehicles[first].OverrunAt) {
			first = id
		}
	}
	victim := run.Vehicles[first]
	before, after := page.drawnAt(victim.OverrunAt.Seconds()-1), page.drawnAt(victim.OverrunAt.Seconds()+1)
	if last := page.drawnAt(summary.End); before.Overrun > 0 || after.Overrun == 0 || last.Overrun <= after.Overrun || last.Burning+last.Ash <= after.Burning+after.Ash {
		t.Errorf("before the first overrun %+v, after it %+v, and at the end %+v", before, after, last)
	}
	page.showAround(victim.OverrunPoint, 100)
	page.clickMap(fmt.Sprintf(`{x: %v, y: %v}`, victim.OverrunPoint[0], victim.OverrunPoint[1]))
	page.expect("#card", fmt.Sprint("Vehicle ", first), "Overrun after "+units.FormatDuration(victim.OverrunAt.Seconds()), "Exposed for "+units.FormatDuration(victim.Exposed.Seconds()))

	ends := ask[[]int](page, `evacsim.data.charts.charts.find(c => c.title == "Overrun").series.map(s => s.values.at(-1))`)
	if !slices.Equal(ends, []int{summary.Fire.OverrunAtHome, summary.Fire.OverrunOnRoad}) {
		t.Errorf("the chart of overruns ends at %v", ends)
	}
	road, place := findings.CutRoads(run.Result)[0], findings.HarmByPlace(run.Result)[0]
	page.click("#cutroads button")
	page.expect("#card", road.Name, "Fire arrives after "+units.FormatDuration(road.Arrival))
	page.click("#harm button")
	page.expect("#card", place.Name, fmt.Sprint("Exposed ", place.Exposed))

	checkPhoneAndPaper(t, page)
}

// The water reaches the foot of the side road after 10 min and the shelter after an hour, and leaves the west dry.
func TestAFloodReachesAShelterAndThoseNeverTold(t *testing.T) {
	town := quietTee(markup)
	town.Shelters[0].Name, town.Shelters[0].Capacity = markup, 100
	town.Send(2, town.At("S"), "E", 0)
	town.Send(5, town.At("W"), "E", 0)
	town.Send(1, town.At("S"), "E", 0)
	town.Origins[1].Name = markup
	for id := 30; id < 37; id++ {
		town.Trips[id].Ready = engine.Never
	}
	town.Ignite("flood", towntest.Blaze{Centre: orb.Point{0, -600}, Radius: 50, From: 600}, towntest.Blaze{Centre: orb.Point{600, 0}, Radius: 50, From: 3600})
	run := runSetup(t, "", &town.Setup)
	page := run.open(t)

	page.expect("#answer", "7 of 38 vehicles did not get out", "2 overrun by the flood at home", "5 never told to leave", "5 vehicles stayed at home", "31 got out")
	page.expect("#shelters-reached", "The flood reaches the shelter “"+markup+"” after 1 h", "“Got out” includes 31 vehicles")
	page.expect(".legend", "Under water")
	page.expect("#cutroads", markup+" 1 10 min")
	page.expect("#harm", markup+" 2 2 0 2")
	expectSummary(t, page, run)
	page.click("#shelters button")
	page.expect("#card", markup, "Flood arrives after 1 h")
	page.click("#harm button")
	page.clickMap(`{x: 0, y: -600}`)
	page.expect("#card", markup, "Ready never told to leave", "Overrun after 10 min", "Others overrun within 50 m 1")
	page.clickMap(`{x: 0, y: -450}`)
	page.expect("#card", markup, "Flood arrives after 10 min", "Margin 9 min", "Now cut by the flood")
	if !ask[bool](page, `!window.hacked && document.images.length == 0 && !/burn|receded|\d{5} h/i.test(document.body.innerText)`) {
		t.Error("a name became markup, or the page has a fire's words or an endless time")
	}
}

func TestAFireThatStaysAway(t *testing.T) {
	town := quietTee("Side")
	town.Ignite("fire", towntest.Blaze{Centre: orb.Point{50_000, 0}, Radius: 100})
	page := runSetup(t, "", &town.Setup).open(t)
	page.expect("#answer", "All 30 vehicles got out", "No vehicle came within 100 m of the fire")
	page.expect("#cutroads", "It reaches none")
	page.expect("#shelters", "never")
}
