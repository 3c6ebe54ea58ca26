package report

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/units"
)

const markup = `</script><img src=x onerror="window.hacked=1">`

func (p tab) expectNoMarkup() {
	p.t.Helper()
	if !ask[bool](p, `!window.hacked && document.images.length == 0`) {
		p.t.Error("a name became markup")
	}
}

// connect gives every vehicle a beacon each 2 s.
func connect(town *towntest.Town, reach float64, sites ...comms.Unit) {
	town.Comms = &sim.Comms{Config: comms.Defaults(), Penetration: 1, BeaconPeriod: 2 * engine.Second}
	town.Comms.Units, town.Comms.Radio.Range = sites, reach
}

func TestTheRadioIsShown(t *testing.T) {
	// The road runs from -600 to 600. The first unit covers all of it west of -100, and the others none.
	west, burning, resting := orb.Point{-400, 50}, orb.Point{400, -450}, orb.Point{400, 450}
	town := quietTee("Side")
	connect(town, 310, comms.Unit{Name: markup, Point: west}, comms.Unit{Name: "Hill", Point: burning}, comms.Unit{Name: "Mast", Point: resting})
	town.Comms.Outages = []sim.UnitOutage{{Units: []int32{2}, From: 5 * engine.Minute, Until: 8 * engine.Minute}}
	town.Ignite("fire", towntest.Blaze{Centre: burning, Radius: 20, From: 600, Burn: 60})
	run := runSetup(t, "", &town.Setup)
	page, c := run.open(t), results.Summarize(run.Run).Comms

	page.expect("#control", "The radio delivered "+formatShare(c.PDR)+" of the beacons of 30 connected vehicles", "2 of 3 roadside units failed")
	page.expect("#radio .lead", "30 of 30 vehicles were connected", "range of 310 m", "In 3 of 6 squares")
	page.expect("#radio .flows", "Sent "+units.FormatCount(c.Sent), "Lost out of range "+units.FormatCount(c.Lost.OutOfRange), "Mean delay of those delivered 200 ms")
	page.expect("#radio .units", "Hill destroyed by the fire after 10 min 0 0 10 min", "Mast out of service for 3 min 0 0 5 min", markup+" "+units.FormatCount(c.Delivered))
	page.expect("#radio-keys", "Unit", "Dead", "90% or more")
	expectSummary(t, page, run)

	page.showAround(orb.Point{}, 600)
	heard, unheard := orb.Point{-375, 150}, orb.Point{375, 125}
	if page.pixelsAt(0, heard, "heard") < 3000 || page.pixelsAt(0, unheard, "unheard") < 3000 {
		t.Error("the squares do not show where beacons got through")
	}
	for _, c := range []struct {
		minutes float64
		at      orb.Point
		dead    bool
	}{{4.9, resting, false}, {5, resting, true}, {8, resting, false}, {9.9, burning, false}, {20, burning, true}} {
		if dead, live := page.pixelsAt(c.minutes, c.at, "alarm") > 10, page.pixelsAt(c.minutes, c.at, "unit") > 10; dead != c.dead || live == c.dead {
			t.Errorf("%+v is drawn as dead: %v, and as live: %v", c, dead, live)
		}
	}
	edge := orb.Point{90, 450}
	if page.pixelsAt(4, edge, "land") > page.pixelsAt(6, edge, "land")-40 {
		t.Error("a dead unit keeps its range")
	}
	page.clickMap(`{x: 375, y: 125}`)
	page.expect("#card", "A square of 250 m", "Beacons delivered 0 of")
	page.clickMap(`{x: -300, y: 3}`)
	page.expect("#card", "Main", "Beacons delivered", "(100%)")

	page.click("#show-radio")
	if page.pixelsAt(0, unheard, "unheard")+page.pixelsAt(0, west, "unit") > 0 {
		t.Error("the switch does not hide the radio")
	}
	page.click("#radio button")
	page.expect("#card", "Hill", "Now destroyed by the fire")
	if page.pixelsAt(10, burning, "selected") == 0 || !ask[bool](page, `document.getElementById("show-radio").checked`) {
		t.Error("the table does not lead to the unit")
	}
	page.expectNoMarkup()
	checkPhoneAndPaper(t, page)
}

func TestThreeThousandUnits(t *testing.T) {
	const reach, columns, rows = 1000, 60, 50
	var sites []comms.Unit
	for i := range columns * rows {
		sites = append(sites, comms.Unit{Name: fmt.Sprint("No. ", i), Point: orb.Point{float64(i%columns) * reach, float64(i/columns) * reach}})
	}
	town := quietTee("Side")
	connect(town, reach, sites...)
	page := runSetup(t, "", &town.Setup).open(t)
	page.expect("#radio", "3,000 roadside units", "Show all 50 units", "Not listed: 2,950 more units")

	// Circles a radius apart meet 60° from their row, so each on a side gives a sixth of its turn to the edge, and a corner five twelfths.
	page.showAround(orb.Point{30_000, 25_000}, 32_000)
	turns := ask[float64](page, `{
		const context = evacsim.map.canvas.getContext("2d"), arc = context.arc;
		let sum = 0;
		context.arc = (x, y, radius, from, to) => { if (radius == %d * evacsim.map.view.scale) sum += from - to };
		evacsim.map.draw(), context.arc = arc;
		sum / 2 / Math.PI
	}`, reach)
	if want := 2*(columns+rows-4)/6.0 + 4*5/12.0; math.Abs(turns-want) > 1e-6 {
		t.Errorf("the edge of the range makes %v turns, want %v", turns, want)
	}
	page.clickMap(`{x: 59000, y: 49000}`)
	page.expect("#card", "No. 2999", "Now working")
}

// faulty asks for the impossible, and fails when it is asked again.
type faulty struct{}

func (faulty) Fork() sim.Operator        { return faulty{} }
func (faulty) Archive(*snapshot.Archive) {}
func (faulty) Interval() engine.Time     { return 10 * engine.Minute }

func (faulty) Control(view sim.View) ([]sim.Order, error) {
	if view.Now() > 0 {
		return nil, errors.New(markup)
	}
	return []sim.Order{{Kind: sim.Direct, Vehicle: 99, Shelter: network.None}, {Kind: sim.Direct}}, nil
}

func TestAFailedControllerIsShown(t *testing.T) {
	town := quietTee("Side")
	town.Operators = []sim.Operator{faulty{}}
	run := runSetup(t, "", &town.Setup)
	page := run.open(t)
	page.expect("#answer", "The controller failed after 10 min and ended the run. These figures are incomplete", "1 order could not be carried out")
	page.expect("#orders", "ended after 10 min: "+markup, "2 orders were given", "there is no vehicle 99 by the start")
	expectSummary(t, page, run)
	page.expectNoMarkup()
}
