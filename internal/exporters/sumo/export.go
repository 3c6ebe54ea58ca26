package sumo

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/journeys"
	"github.com/evacsim/evacsim/internal/exporters/omitted"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// The files that a user names: netconvert's configuration, the network that it builds, and SUMO's configuration.
const (
	NetconvertConfig = "network.netccfg"
	NetworkFile      = "network.net.xml"
	SUMOConfig       = "run.sumocfg"
)

const (
	nodesFile       = "network.nod.xml"
	edgesFile       = "network.edg.xml"
	edgeTypesFile   = "network.typ.xml"
	connectionsFile = "network.con.xml"
	signalsFile     = "network.tll.xml"
	routesFile      = "vehicles.rou.xml"
)

type export struct {
	*names
	setup    *sim.Setup
	plane    *plane
	journeys []journeys.Journey
}

// Export returns the files from which SUMO can run a setup that has no itineraries, and says what they leave out.
func Export(setup *sim.Setup, folder string) (files []atomicfile.File, omissions []string) {
	setup, control := omitted.Strip(setup)
	e := &export{names: newNames(setup), setup: setup, plane: newPlane(setup.Network), journeys: planJourneys(setup)}
	for _, file := range []struct {
		name, root string
		write      func(*document)
	}{
		{nodesFile, "nodes", e.writeNodes},
		{edgesFile, "edges", e.writeEdges},
		{edgeTypesFile, "types", writeEdgeTypes},
		{connectionsFile, "connections", e.writeConnections},
		{signalsFile, "tlLogics", e.writeSignals},
		{routesFile, "routes", e.writeRoutes},
		{NetconvertConfig, "configuration", e.writeNetconvertConfig},
		{SUMOConfig, "configuration", e.writeSUMOConfig},
	} {
		files = append(files, atomicfile.File{Path: filepath.Join(folder, file.name), Write: func(w *bufio.Writer) error {
			d := newDocument(w, file.root, "")
			file.write(d)
			d.leave()
			return nil
		}})
	}
	return files, append(e.omissions(), control...)
}

func writeOptions(d *document, options [][2]string) {
	for _, option := range options {
		d.start(option[0]).text("value", option[1]).end()
	}
}

func (e *export) writeNetconvertConfig(d *document) {
	writeOptions(d, [][2]string{
		{"node-files", nodesFile}, {"edge-files", edgesFile}, {"type-files", edgeTypesFile},
		{"connection-files", connectionsFile}, {"tllogic-files", signalsFile}, {"output-file", NetworkFile},
		{"lefthand", strconv.FormatBool(e.net.LeftHand)}, {"output.street-names", "true"},
		// The files say everything, so netconvert is to add and move nothing.
		{"offset.disable-normalization", "true"}, {"no-turnarounds", "true"}, {"roundabouts.guess", "false"},
	})
}

func (e *export) writeSUMOConfig(d *document) {
	writeOptions(d, [][2]string{
		{"net-file", NetworkFile}, {"route-files", routesFile},
		{"end", strconv.FormatFloat(e.setup.Until.Seconds(), 'f', -1, 64)}, {"step-length", fmt.Sprint(e.setup.Habits.Step.Seconds())},
		{"seed", strconv.FormatUint(e.setup.Seed%(1<<31), 10)}, {"time-to-impatience", fmt.Sprint(min(e.setup.Habits.Assertion, 24*engine.Hour).Seconds())},
		// Otherwise one blocked driveway holds back every other on its street.
		{"eager-insert", "true"},
	})
}

func (e *export) omissions() (lines []string) {
	add := func(count int, noun, consequence string) {
		if count > 0 {
			lines = append(lines, units.Count(count, noun)+" "+consequence)
		}
	}
	shelters := e.setup.Shelters
	neverOrdered := countOf(e.setup.Trips, func(t sim.Trip) bool { return t.Ready == engine.Never })
	add(neverOrdered, "vehicle", "never ordered out: left out")
	add(len(e.setup.Trips)-len(e.journeys)-neverOrdered, "vehicle", "with no route to a shelter: left out")
	add(countOf(shelters, func(s sim.Shelter) bool { return s.Capacity != sim.Unlimited }), "shelter", "with a capacity: SUMO turns nobody away")
	add(countOf(shelters, func(s sim.Shelter) bool { return s.Interval > 0 }), "shelter", "with an admission rate: SUMO admits everyone at once")
	add(len(e.setup.Trips)-scenarios.Evacuees(e.setup), "vehicle", "of background traffic: SUMO counts them with the evacuees")
	add(countOf(e.net.Links, func(l network.Link) bool { return l.Capacity > 0 }), "link", "with a stated capacity: in SUMO their lanes and junctions decide")
	if e.setup.Fire != nil {
		add(1, e.setup.Fire.Kind, "with its smoke: in SUMO the roads stay open and clear")
	}
	if kinds := e.setup.Energy.Powertrains; kinds != nil {
		add(countOf(e.setup.Trips, func(t sim.Trip) bool { return !t.Background && kinds[t.Type].RunsOut() }), "vehicle", "with a battery or a tank: in SUMO none runs out")
	}
	add(len(e.setup.Energy.Stations), "station", "for charging or fuel: in SUMO nobody stops there")
	add(len(e.setup.Closures), "closure", "of roads: in SUMO they stay open")
	add(countOf(e.net.Signals, func(s network.Signal) bool { return s.Control == network.OnDemand }), "signal", "on demand: SUMO runs every stage, also those that nobody waits for")
	return append(lines, "drivers' habits: SUMO's keep their routes, do not take turns with side roads and driveways, and teleport after standing for 5 min")
}

func countOf[T any](items []T, matches func(T) bool) int {
	return len(items) - len(slices.DeleteFunc(slices.Clone(items), matches))
}
