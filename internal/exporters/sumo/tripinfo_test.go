package sumo

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/sumo/sumotest"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
)

// steady takes chance out of driving, so that both programs should give one answer.
const steady = `<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/><route id="r" edges="A0B0 B0C0"/>
	<busStop id="bus" lane="B0C0_0" startPos="60" endPos="90"/><parkingArea id="lot" lane="B0C0_0" startPos="80" endPos="90" roadsideCapacity="1"/>
	<taz id="west" edges="A0A1"/><taz id="east"><tazSink id="C2B2" weight="1"/><tazSink id="B1C1" weight="1"/></taz>`

// TestSlowALoneVehicleTravelsAsInSUMO covers the whole way from SUMO's files, through itineraries, to tripinfo.
func TestSlowALoneVehicleTravelsAsInSUMO(t *testing.T) {
	testenv.Slow(t)
	vehicle := func(attributes, stops string) string {
		return `<vehicle id="v" route="r" depart="110" ` + attributes + `>` + stops + `</vehicle>`
	}
	trip := func(attributes string) string { return `<trip id="v" depart="110" ` + attributes + `/>` }
	folder := sumotest.NewFolder(t)
	folder.Grid(1, "--tls.set=B1")
	for name, routes := range map[string]string{
		"plain":               vehicle("", ""),
		"between steps":       `<vehicle id="v" route="r" depart="110.4"/>`,
		"positions":           vehicle(`departPos="50" arrivalPos="70"`, ""),
		"from the end":        vehicle(`departPos="-50" arrivalPos="-70"`, ""),
		"just past a corner":  vehicle(`arrivalPos="1"`, ""),
		"given speed":         vehicle(`departSpeed="7"`, ""),
		"highest speed":       vehicle(`departSpeed="max" speedFactor="1.2"`, ""),
		"desired speed":       vehicle(`departSpeed="desired" speedFactor="0.8"`, ""),
		"the limit":           vehicle(`departSpeed="speedLimit" speedFactor="1.2"`, ""),
		"stop for a duration": vehicle("", `<stop lane="B0C0_0" endPos="50" duration="30"/>`),
		"stop until":          vehicle("", `<stop lane="B0C0_0" endPos="50" until="200"/>`),
		"late for its until":  vehicle("", `<stop busStop="bus" until="111" duration="15"/>`),
		"two stops":           vehicle("", `<stop lane="A0B0_0" endPos="100" duration="10"/><stop busStop="bus" duration="20"/>`),
		"parking":             vehicle("", `<stop lane="B0C0_0" endPos="50" duration="30" parking="true"/>`),
		"parking area":        vehicle("", `<stop parkingArea="lot" duration="30"/>`),
		"red light":           `<vehicle id="v" depart="170"><route edges="A1B1 B1C1"/></vehicle>`,
		"trip":                trip(`from="A0B0" to="C0C1"`),
		"via":                 trip(`from="A0B0" via="C0C1" to="C2B2"`),
		"by way of a stop":    `<trip id="v" depart="110" from="A0B0" to="C1C2"><stop busStop="bus" duration="9"/></trip>`,
		"districts":           trip(`fromTaz="west" toTaz="east"`),
		"junctions":           trip(`fromJunction="A0" toJunction="C0"`),
		"round the block":     trip(`from="B0B1" to="B0B1" departPos="100" arrivalPos="50"`),
	} {
		path := folder.Scenario(routes, steady, `<begin value="100"/>`)
		folder.Run("sumo", "-c", path, "--junction-taz", "--tripinfo-output=theirs.xml")
		record(t, folder, path, scenarios.Options{}, engine.Minute)
		got, want := folder.Read("trips.xml", "tripinfo"), folder.Read("theirs.xml", "tripinfo")
		if len(got) != 1 {
			t.Errorf("%s: %d trips", name, len(got))
			continue
		}
		for _, key := range []string{"id", "vType", "depart", "departDelay", "departLane", "departPos", "departSpeed", "speedFactor", "arrivalLane", "arrivalPos", "waitingCount"} {
			if got[0].Text(key) != want[0].Text(key) {
				t.Errorf("%s: %s is %s, and SUMO's %s", name, key, got[0].Text(key), want[0].Text(key))
			}
		}
		for key, tolerance := range map[string]float64{"arrival": 3, "duration": 3, "timeLoss": 3, "waitingTime": 2, "stopTime": 2, "routeLength": 0.5, "arrivalSpeed": 2.7} {
			if math.Abs(got[0].Number(key)-want[0].Number(key)) > tolerance {
				t.Errorf("%s: %s is %s, and SUMO's %s", name, key, got[0].Text(key), want[0].Text(key))
			}
		}
	}
}

func TestDepartLanes(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Grid(2)
	record(t, folder, folder.Scenario(`<trip id="first" depart="0" from="A1B1" to="B1B2"/><trip id="given" depart="0" from="A0B0" departLane="1"/>
		<trip id="best" depart="0" from="B0B1" to="B1A1" departLane="best"/>
		<trip id="ahead" depart="0" from="A2B2"/><trip id="free" depart="3" from="A2B2" departLane="free"/>`, steady, ""), scenarios.Options{}, engine.Minute)
	trips := sumotest.ByID(folder.Read("trips.xml", "tripinfo"))
	for id, want := range map[string]string{"first": "A1B1_0", "given": "A0B0_1", "best": "B0B1_1", "free": "A2B2_1"} {
		if got := trips[id].Text("departLane"); got != want {
			t.Errorf("%s departs on %q, want %s", id, got, want)
		}
	}
}

func TestTheSpeedFactorIsTheOneDriven(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Grid(2)
	record(t, folder, folder.Scenario(`<vType id="t" sigma="0" speedDev="0.2"/><flow id="f" type="t" from="A0B0" period="60" number="20"/>`, "", ""), scenarios.Options{}, engine.Minute)
	factors := map[string]bool{}
	for _, trip := range folder.Read("trips.xml", "tripinfo") {
		if factors[trip.Text("speedFactor")] = true; math.Abs(trip.Number("arrivalSpeed")/13.89-trip.Number("speedFactor")) > 0.01 {
			t.Errorf("%v", trip.Attrs)
		}
	}
	if len(factors) < 10 {
		t.Errorf("the factors are %v", factors)
	}
}

func TestTheTraceIsSUMOs(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Grid(1)
	path := folder.Scenario(`<trip id="v" depart="110" from="A1B1" to="B1C1"/><trip id="w" depart="170" from="B2B1"/>`, steady, `<begin value="100"/>`)
	folder.Run("sumo", "-c", path, "--fcd-output=theirs.xml", "--device.fcd.period=2")
	record(t, folder, path, scenarios.Options{}, 2*engine.Second)
	got, want := folder.Read("fcd.xml", "timestep"), folder.Read("theirs.xml", "timestep")
	compared := 0
	for i, step := range want[:min(len(want), len(got))] {
		if got[i].Text("time") != step.Text("time") {
			t.Fatalf("step %d is at %s, and SUMO's at %s", i, got[i].Text("time"), step.Text("time"))
		}
		// Near a junction the two brake a little differently.
		if len(step.Children) == 0 || step.Children[0].Number("pos") > 120 || strings.HasPrefix(step.Children[0].Text("lane"), "B1") || step.Children[0].Text("lane")[0] == ':' {
			continue
		}
		for _, a := range step.Children[0].Attrs {
			if ours := got[i].Children[0]; ours.Text(a.Name.Local) != a.Value && math.Abs(ours.Number(a.Name.Local)-step.Children[0].Number(a.Name.Local)) > 0.02 {
				t.Errorf("at %s, %s is %s, and SUMO's %s", step.Text("time"), a.Name.Local, ours.Text(a.Name.Local), a.Value)
			}
		}
		compared++
	}
	if compared < 10 {
		t.Errorf("only %d positions were compared", compared)
	}
}

func TestSlowSUMOsToolsReadTheFiles(t *testing.T) {
	testenv.Slow(t)
	folder := sumotest.NewFolder(t)
	folder.Grid(2, "--tls.set=B1")
	native := folder.Write("town.yaml", `{format: 1, network: {file: net.xml}, demand: [{node: A0, vehicles: 30}], departure: {curve: instant},
  shelters: [{name: out, node: C2, admit: 600/h}], fleet: [{name: "a <b> & \"c\"", share: 1}]}`)
	config := folder.Scenario(`<flow id="é" from="A1B1" to="B1B2" end="60" number="30"/>`, "", `<step-length value="0.125"/>`)
	for _, input := range []string{native, config} {
		result := record(t, folder, input, scenarios.Options{}, engine.Second)
		folder.Validate("trips.xml")
		folder.Validate("fcd.xml")
		var seconds, written float64
		for id, v := range result.Vehicles {
			seconds += (v.Arrive - result.Setup.Trips[id].Ready).Seconds()
		}
		for _, trip := range folder.Read("trips.xml", "tripinfo") {
			written += trip.Number("duration") + trip.Number("departDelay")
		}
		if math.Abs(written-seconds) > 0.001 {
			t.Errorf("the trips take %v s, but %v s in the results", written, seconds)
		}
		if printed := folder.Tool("output/attributeStats.py", "trips.xml", "--element=tripinfo", "--attribute=timeLoss"); !strings.Contains(printed, "count 30,") {
			t.Errorf("attributeStats printed %s", printed)
		}
		folder.Tool("output/tripinfoByType.py", "-t", "trips.xml", "-a", "duration", "-o", "types.xml")
		if types := folder.Read("types.xml", "typeInfo"); len(types) != 1 || types[0].Text("count") != "30" {
			t.Errorf("tripinfoByType found %v", types)
		}
		folder.Tool("xml/xml2csv.py", "fcd.xml", "-o", "fcd.csv")
		folder.Tool("traceExporter.py", "--fcd-input=fcd.xml", "--gpsdat-output=trace.dat")
		positions := 0
		for _, step := range folder.Read("fcd.xml", "timestep") {
			positions += len(step.Children)
		}
		table, _ := os.ReadFile(folder.Path("fcd.csv"))
		trace, _ := os.ReadFile(folder.Path("trace.dat"))
		if lines := strings.Count(string(trace), "\n"); positions < 1000 || lines != positions || strings.Count(string(table), "\n") <= positions {
			t.Errorf("of %d positions, traceExporter wrote %d", positions, lines)
		}
	}
}
