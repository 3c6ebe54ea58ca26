package sumo

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb/geo"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/sumo/sumotest"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

func TestIDsAreLegalAndDistinct(t *testing.T) {
	given := []string{"7", "7", "7#0", "High St|x", ":a", "", "é", "b~"}
	want := []string{"7#1", "7#2", "7#0", "High_St_x", "_a", "_", "é", "b_"}
	if got := distinctIDs(len(given), func(i int) string { return given[i] }); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTextIsEscaped(t *testing.T) {
	var file strings.Builder
	(&document{w: &file}).start("a").text("b", "<\"é&\x00\xff\uffff>").number("c", -0.004).time("d", 125*engine.Millisecond).end()
	if want := "<a b=\"&lt;&quot;é&amp;\ufffd\ufffd\ufffd&gt;\" c=\"0.00\" d=\"0.125\"/>\n"; file.String() != want {
		t.Errorf("got %s", &file)
	}
}

// describe lists a network's lanes and connections under SUMO's names, with what rules each.
func describe(net *network.Network, edge func(network.LinkID) string) map[string]string {
	facts := map[string]string{}
	e := &export{names: &names{net: net}}
	for i, link := range net.Links {
		id := network.LinkID(i)
		if strings.HasSuffix(link.ID, loopMark) {
			continue
		}
		facts[edge(id)] = fmt.Sprint(link.Lanes, link.Class, link.Name)
		for m := range e.movesFrom(id) {
			rule := fmt.Sprint("rule ", max(m.first.Rule, m.last.Rule))
			if m.first.Signal != network.None {
				rule = "lights"
				for _, phase := range net.Signals[m.first.Signal].Phases {
					rule += fmt.Sprint(" ", phase.Lights[m.first.Group], "/", phase.Duration.Seconds())
				}
			}
			facts[fmt.Sprint(edge(id), " ", m.from.Index, " ", edge(m.exit.Link), " ", m.exit.Index)] = rule
		}
	}
	return facts
}

// checkRoundTrip reads back what netconvert built.
func checkRoundTrip(t *testing.T, folder sumotest.Folder, setup *sim.Setup) {
	back, err := importers.Load(folder.Path(NetworkFile), importers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, ids := setup.Network, newNames(setup)
	got := describe(back, func(id network.LinkID) string { return strings.TrimSuffix(back.Links[id].ID, loopMark) })
	want := describe(net, func(id network.LinkID) string { return ids.edges[id] })
	var otherRules []string
	for key, fact := range want {
		if fact == fmt.Sprint("rule ", network.GiveWay) && got[key] == fmt.Sprint("rule ", network.Stop) {
			continue // where a junction has a stop sign, SUMO 1.15 also halts the main road's turns across traffic
		}
		if strings.HasPrefix(fact, "rule") && strings.HasPrefix(got[key], "rule") && got[key] != fact {
			otherRules = append(otherRules, fmt.Sprint(key, ": ", got[key], " for ", fact))
		} else if got[key] != fact {
			t.Errorf("%s: got %q, want %q", key, got[key], fact)
		}
	}
	// netconvert judges from its own shapes which turns cross.
	if len(otherRules) > len(want)/200 {
		t.Errorf("%d of %d have another rule, such as %q", len(otherRules), len(want), otherRules[0])
	}
	for key := range got {
		if want[key] == "" {
			t.Errorf("netconvert added %s", key)
		}
	}
	if back.LeftHand != net.LeftHand || len(back.Roundabouts) != len(net.Roundabouts) {
		t.Errorf("left-hand %v, with %d of %d roundabouts", back.LeftHand, len(back.Roundabouts), len(net.Roundabouts))
	}
	at, _, _ := back.Node(ids.nodes[0])
	if off := geo.Distance(back.Projection.ToLonLat(at), net.Projection.ToLonLat(net.Junctions[0].Point)); off > 0.1 {
		t.Errorf("a junction has moved by %v m", off)
	}
}

// checkSameTrips runs both programs. In light traffic they should differ only by their drivers.
func checkSameTrips(t *testing.T, folder sumotest.Folder, input string, options scenarios.Options, atLeast int) {
	if printed := folder.Run("sumo", "-c", SUMOConfig, "--tripinfo-output=theirs.xml", "--no-step-log"); strings.Contains(printed, "collision") {
		t.Errorf("SUMO printed %s", printed)
	}
	record(t, folder, input, options, engine.Hour)
	ours := sumotest.ByID(folder.Read("trips.xml", "tripinfo"))
	var count, elsewhere int
	var seconds, metres [2]float64
	for _, theirs := range folder.Read("theirs.xml", "tripinfo") {
		trip, arrived := ours[theirs.Text("id")]
		if !arrived {
			continue
		}
		edge := func(trip sumotest.Element, key string) string {
			return trip.Text(key)[:strings.LastIndex(trip.Text(key), "_")]
		}
		if count++; edge(trip, "departLane") != edge(theirs, "departLane") || edge(trip, "arrivalLane") != edge(theirs, "arrivalLane") ||
			math.Abs(trip.Number("arrivalPos")-theirs.Number("arrivalPos")) > 0.1 || trip.Text("vType") != theirs.Text("vType") {
			elsewhere++
		}
		for i, trip := range []sumotest.Element{trip, theirs} {
			seconds[i], metres[i] = seconds[i]+trip.Number("duration")+trip.Number("departDelay"), metres[i]+trip.Number("routeLength")
		}
	}
	if count < atLeast || elsewhere > 0 || math.Abs(seconds[0]/seconds[1]-1) > 0.1 || math.Abs(metres[0]/metres[1]-1) > 0.02 {
		t.Errorf("%d trips, %d with other ends; seconds %v and metres %v here and in SUMO", count, elsewhere, seconds, metres)
	}
}

func overrides(assignments ...string) (options scenarios.Options) {
	for _, assignment := range assignments {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(assignment))
	}
	return options
}

func TestSUMORunsTheDemo(t *testing.T) {
	for _, side := range []string{"right", "left"} {
		options := overrides("network.driving_side="+side, "until=90min", "fire=null", "fleet=null", "stations=null") // which SUMO would not have
		options.Vehicles = 200
		_, setup := load(t, scenarios.Demo, options)
		folder, _ := build(t, setup)
		checkRoundTrip(t, folder, setup)
		checkSameTrips(t, folder, scenarios.Demo, options, 190)
	}
}

func TestSlowSUMORunsRoxborough(t *testing.T) {
	testenv.Slow(t)
	input, options := testenv.Shared(t, "cases/roxborough.yaml"), overrides("until=20min")
	_, setup := load(t, input, options)
	folder, omissions := build(t, setup)
	if vehicles := len(folder.Read(routesFile, "vehicle")); vehicles != 2000 {
		t.Errorf("%d vehicles; omitted: %q", vehicles, omissions)
	}
	checkRoundTrip(t, folder, setup)
	checkSameTrips(t, folder, input, options, 50)
}

func TestSUMORunsARealMap(t *testing.T) { checkRealMap(t, "krems.osm.gz") }

func TestSlowSUMORunsACity(t *testing.T) {
	testenv.Slow(t)
	checkRealMap(t, "newport-wales.osm.pbf")
}

func checkRealMap(t *testing.T, name string) {
	input, options := testenv.Shared(t, "data/osm/"+name), overrides("until=90min")
	options.Vehicles = 200
	_, setup := load(t, input, options)
	folder, _ := build(t, setup)
	checkRoundTrip(t, folder, setup)
	checkSameTrips(t, folder, input, options, 190)
}

func TestASUMONetworkKeepsItsIDsAndPermissions(t *testing.T) {
	source := sumotest.NewFolder(t)
	source.Grid(2, "--tls.set=B1", "--sidewalks.guess", "--crossings.guess")
	input := source.Write("town.yaml", `{format: 1, until: 1h, network: {file: net.xml}, demand: [{node: A0, vehicles: 40}], departure: {curve: uniform, over: 30min}, shelters: [{name: out, node: C2}]}`)
	_, setup := load(t, input, scenarios.Options{})
	folder, _ := build(t, setup)
	lanes := sumotest.ByID(folder.Read(NetworkFile, "edge"))["A0B0"].Children
	if len(lanes) != 3 || lanes[0].Text("disallow") != "all" || !strings.Contains(lanes[1].Text("disallow"), "pedestrian") {
		t.Errorf("the lanes are %v", lanes)
	}
	checkSameTrips(t, folder, input, scenarios.Options{}, 40)
}

func TestOmissionsAreNamed(t *testing.T) {
	_, setup := load(t, scenarios.Demo, scenarios.Options{Vehicles: 10})
	setup.Trips[0].Home = network.Beside(network.Spot{Link: network.None})
	setup.Shelters = []sim.Shelter{{Place: setup.Shelters[0].Place, Capacity: 5, Interval: engine.Second}}
	setup.Closures = make([]sim.Closure, 2)
	_, omissions := Export(setup, "")
	want := []string{
		"1 vehicle with no route to a shelter: left out", "1 shelter with a capacity: SUMO turns nobody away",
		"1 shelter with an admission rate: SUMO admits everyone at once", "1 fire with its smoke: in SUMO the roads stay open and clear",
		"2 vehicles with a battery or a tank: in SUMO none runs out", "2 stations for charging or fuel: in SUMO nobody stops there",
		"2 closures of roads: in SUMO they stay open",
	}
	if !slices.Equal(omissions[:len(want)], want) {
		t.Errorf("got %q", omissions)
	}
}
