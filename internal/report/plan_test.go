package report

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// groupFrom sends some of an origin's vehicles along some nodes, to a shelter at the last.
func groupFrom(town *towntest.Town, origin sim.OriginID, name string, vehicles int, nodes ...string) plans.Group {
	return plans.Group{
		Origin: name, Origins: []sim.OriginID{origin}, Type: network.None, Vehicles: vehicles, Shelter: town.Exit(nodes[len(nodes)-1]), Links: town.Way(nodes...),
	}
}

func TestAPlanIsShown(t *testing.T) {
	town := towntest.Tee(towntest.Highway("Main", 1, 1), towntest.Street("Side"), layout.Stop).Town()
	town.Send(46, town.At("S"), "E", 0)
	east, west := groupFrom(town, 0, markup, 40, "S", "X", "E"), groupFrom(town, 0, markup, 4, "S", "X", "W")
	west.Start, west.Rate, west.Stops = 20*engine.Minute, 60, []int32{0}
	for id := range town.Trips {
		town.GiveRange(50_000, id)
	}
	town.Energy.Stations = []stations.Station{{
		Name: "Mall", Fuel: energy.Electric, Ports: 4, Power: 150_000, Session: engine.Minute, Place: town.At("X"), Point: orb.Point{100, 200},
	}}
	town.Controller = plans.Plan{Groups: []plans.Group{east, west}, Claims: plans.Claims{Planner: markup, Promised: plans.Promise{Clearance: 20 * engine.Minute}}}
	run := runSetup(t, "", &town.Setup)
	page, cleared := run.open(t), *results.Summarize(run.Run).ETE100

	page.expect("#control", "The plan promised all out after 20 min, and the last arrived after "+units.FormatDuration(cleared))
	page.expect("#plan", "44 vehicles in 2 groups", markup, "leaves out 2 vehicles", fmt.Sprintf("Simulated over promised %.2f", cleared/1200))
	page.expect("#groups tr", markup+" group 2 · stops at Mall 4 W 20 min 60 20 min", " to 23 min", " to "+units.FormatDuration(cleared))
	page.expect("#plan-keys", "To E To W widest: 44 vehicles Origin Planned stop")
	page.expect("#zones", "The plan has 1 zone.", "up to 44.", "1: "+markup+" 44")
	expectSummary(t, page, run)

	page.showAround(orb.Point{0, -200}, 600)
	toEast, toWest, shared := orb.Point{200, 0}, orb.Point{-200, 0}, orb.Point{0, -300}
	const idle = 15 // minutes
	if wide, thin := page.pixelsAt(idle, toEast, "route-1"), page.pixelsAt(idle, toWest, "route-2"); thin < 200 || wide < 2*thin {
		t.Errorf("40 vehicles have a band of %d pixels, and 4 one of %d", wide, thin)
	}
	if page.pixelsAt(idle, shared, "route-1") < 200 || page.pixelsAt(idle, shared, "route-2") < 200 || page.pixelsAt(idle, toWest, "route-1") > 0 {
		t.Error("a road does not have the colours of its shelters")
	}
	page.clickMap(`{x: 0, y: -300}`)
	page.expect("#card", "Side", "Planned 40 to E Planned 4 to W")
	page.clickMap(`{x: 0, y: -600}`)
	page.expect("#card", markup, "Vehicles 44", "Shelter W, E", "Planned start 0 s to 20 min")
	page.clickMap(`{x: 100 + 14 / evacsim.map.view.scale, y: 200 - 9 / evacsim.map.view.scale}`)
	page.expect("#card", "Mall", "Stops planned 4", "Sessions in all 4")

	page.click("#show-plan")
	if page.pixelsAt(idle, toEast, "route-1") > 0 {
		t.Error("the switch does not hide the plan")
	}
	page.click("#groups button")
	page.expect("#card", "Vehicles 4", "Stops Mall", "Vehicles an hour 60")
	if page.pixelsAt(idle, toWest, "selected") < 200 || page.pixelsAt(idle, toEast, "selected") > 0 {
		t.Error("the group's route does not stand out")
	}
	page.expectNoMarkup()
	checkPhoneAndPaper(t, page)
}

func TestThousandsOfGroups(t *testing.T) {
	town := towntest.Tee(towntest.Highway("Main", 1, 1), towntest.Street("Side"), layout.Stop).Town()
	plan := plans.Plan{Claims: plans.Claims{Promised: plans.Promise{Clearance: 5 * engine.Minute}}}
	for i := range 3000 {
		town.Send(1+i/2999, town.At("W"), "E", 0)
		plan.Groups = append(plan.Groups, groupFrom(town, sim.OriginID(i), fmt.Sprint("No. ", i), 1+i/2999, "W", "X", "E"))
	}
	town.Controller, town.Until = plan, 5*engine.Minute
	run := runSetup(t, "", &town.Setup)
	page := run.open(t)
	page.expect("#control", fmt.Sprintf("promised all out after 5 min, but only %d got out before the run stopped", run.Shelters[0].Arrived))
	page.expect("#plan", "Simulated not reached", "Showing 16 of 3,000.")
	page.expect("#groups tr", "No. 2999 group 3000 2 E 0 s no limit none none 2 did not get out")
	page.click("#more-groups")
	page.expect("#groups-shown", "Showing 216 of 3,000.")
	page.do(chromedp.Focus(chromedp.CSS("#group-query")), chromedp.KeyEvent("no. 123"))
	page.expect("#groups-shown", "Showing 11 of 11 that match.")
	page.click("#groups button")
	page.expect("#card", "No. 123 Vehicles 1", "Did not get out 1")
}

func TestAPromiseHasNoRatioIfTooFewArrive(t *testing.T) {
	summary := results.Summary{Vehicles: results.Outcomes{Total: 4, Arrived: 3}, Clearance: new(3600.0)}
	for evacuated, want := range map[int]string{0: "", 2: "3.00", 3: "3.00", 4: ""} {
		s := subject{run: &results.Run{Result: &sim.Result{}}, plan: &findings.FollowedPlan{}, summary: summary}
		s.plan.Promised = plans.Promise{Clearance: 20 * engine.Minute, Evacuated: evacuated}
		if got := s.promise(); got.Ratio != want {
			t.Errorf("a promise of %d vehicles gives %+v", evacuated, got)
		}
	}
}
