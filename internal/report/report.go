// Package report writes report.html: one page that needs no server and no network.
//
// The page is a list of sections. Each has a function here that builds its content, and may have a template of its
// name in page/sections and a layer in page/script/layers. The template gets the content as it is; the layer gets it as JSON.
package report

import (
	"bufio"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/report/replay"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

// Name is that of the page's file.
const Name = "report.html"

// sections are in the order of the page. They are built at the same time, so none may change its subject.
var sections = []struct {
	name     string
	build    func(*subject) any
	scripted bool // the page's script needs the content
}{
	{"answer", buildAnswer, false},
	{"map", buildMap, true},
	{"roads", buildRoads, true},
	{"traffic", buildTraffic, true},
	{"fire", buildFire, true},
	{"cutroads", buildCutRoads, true},
	{"harm", buildHarm, true},
	{"bottlenecks", buildBottlenecks, true},
	{"rings", buildRings, true},
	{"stations", buildStations, true},
	{"empties", buildEmpties, true},
	{"plan", buildPlan, true},
	{"zones", buildZones, true},
	{"reversals", buildReversals, true},
	{"radio", buildRadio, true},
	{"orders", buildOrders, false},
	{"charts", buildCharts, true},
	{"shelters", buildShelters, true},
	{"neighbourhoods", buildNeighbourhoods, true},
	{"figures", buildFigures, false},
	{"assumptions", buildAssumptions, false},
}

// Report watches a run, and then writes its page. Its Watch must be called at every multiple of its Interval.
type Report struct {
	*replay.Recorder
	// From is when the recording begins, which is later than 0 in a resumed run.
	From     engine.Time
	scenario *scenarios.Scenario
}

// New prepares the report of a run of one of a scenario's setups.
func New(scenario *scenarios.Scenario, setup *sim.Setup) *Report {
	return &Report{Recorder: replay.NewRecorder(setup, budgetFor(len(setup.Network.Links))), scenario: scenario}
}

// Scenario is that of the run.
func (r *Report) Scenario() *scenarios.Scenario { return r.scenario }

// Fork returns the report of a fork of the run. It has all that was recorded so far.
func (r *Report) Fork() *Report { return &Report{r.Recorder.Fork(), r.From, r.scenario} }

// budgetFor keeps the page under 25 MB, which mail servers pass, even if the recording does not compress and base 64 adds
// its third. Real maps compress to about 32 bytes a link. A browser without a graphics card can still move this many vehicles smoothly.
func budgetFor(links int) replay.Budget {
	const vehicles, shared, leastForTrips, bytesPerLink = 20_000, 14 << 20, 2 << 20, 40
	return replay.Budget{Vehicles: vehicles, TripBytes: max(shared-links*bytesPerLink, leastForTrips), CongestionBytes: 2 << 20}
}

// File returns the page as a result file.
func (r *Report) File() results.File {
	return results.File{Name: Name, Write: func(w *bufio.Writer, run *results.Run) error {
		return writePage(w, newSubject(r, run))
	}}
}
