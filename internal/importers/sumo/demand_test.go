package sumo

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/sumo/sumotest"
	"github.com/evacsim/evacsim/internal/testenv"
)

func TestSlowIDsAndTimesAreSUMOs(t *testing.T) {
	testenv.Slow(t)
	const six = `<vehicle id="a" route="r" depart="0"/><vehicle id="b" route="r" depart="10"/><vehicle id="c" route="r" depart="20"/>
		<vehicle id="d" route="r" depart="30"/><vehicle id="e" route="r" depart="0:0:40"/><vehicle id="f" route="r" depart="50.5"/>`
	flow := func(attributes string) string { return `<flow id="f" route="r" ` + attributes + `/>` }
	folder := sumotest.NewFolder(t)
	folder.Grid(2)
	for name, c := range map[string]struct{ routes, options string }{
		"period":                   {flow(`begin="5" end="65" period="7.5"`), ""},
		"period and number":        {flow(`begin="5" number="4" period="9"`), `<end value="500"/>`},
		"an hour's rate":           {flow(`end="3600" vehsPerHour="7"`), ""},
		"a rate that rounds down":  {flow(`end="3600" vehsPerHour="13"`), ""},
		"number":                   {flow(`end="100" number="7"`), ""},
		"number all at once":       {flow(`begin="5" end="5" number="3"`), ""},
		"number until the end":     {flow(`begin="10" number="3"`), `<end value="1000"/>`},
		"a day by default":         {flow(`begin="10" period="20000"`), ""},
		"certainty":                {flow(`begin="5" end="10" probability="1"`), ""},
		"clock times":              {flow(`begin="0:01:00" end="0:0:02:00" period="0:00:20"`), ""},
		"interval":                 {`<interval begin="20" end="60">` + flow(`number="4"`) + `</interval>`, ""},
		"flow before the begin":    {flow(`begin="0" end="100" period="10"`), `<begin value="25"/>`},
		"flow from the begin":      {flow(`end="100" period="10"`), `<begin value="25"/>`},
		"flow doubled":             {flow(`end="50" period="10"`), `<scale value="2"/>`},
		"flow halved":              {flow(`end="50" period="10"`), `<scale value="0.5"/>`},
		"number scaled":            {flow(`end="50" number="5"`), `<scale value="1.5"/>`},
		"flow of a scaled type":    {`<vType id="t" scale="2"/>` + flow(`type="t" end="50" period="10"`), ""},
		"vehicles":                 {six, ""},
		"vehicles after the begin": {six, `<begin value="20"/>`},
		"vehicles halved":          {six, `<scale value="0.5"/>`},
		"vehicles tripled":         {six, `<scale value="3"/>`},
		"a scaled type":            {`<vType id="DEFAULT_VEHTYPE" scale="2"/>` + six, ""},
	} {
		path := folder.Scenario(`<route id="r" edges="A0B0 B0C0"/>`+c.routes, "", c.options)
		folder.Run("sumo", "-c", path, "--tripinfo-output=trips.xml", "--precision=3")
		config, _ := ReadConfig(path)
		got, want := map[string]string{}, map[string]string{}
		for _, trip := range folder.Read("trips.xml", "tripinfo") {
			want[trip.Text("id")] = fmt.Sprintf("%.3f", trip.Number("depart")-trip.Number("departDelay"))
		}
		for _, v := range load(t, path).Vehicles {
			got[v.ID] = fmt.Sprintf("%.3f", (config.Begin + v.Depart).Seconds())
		}
		if len(want) == 0 || !maps.Equal(got, want) {
			t.Errorf("%s:\n got %v\nSUMO %v", name, got, want)
		}
	}
}

func TestRandomFlowsKeepTheirRate(t *testing.T) {
	for _, c := range []struct {
		spacing, options string
		mean             float64
	}{
		{`probability="0.3"`, "", 3000}, {`period="exp(0.5)"`, "", 5000}, {`probability="0.1"`, `<scale value="2"/>`, 2000},
	} {
		path := onTee(t).Scenario(ahead+`<flow id="f" route="r" end="10000" `+c.spacing+`/>`, "", c.options)
		first := load(t, path).Vehicles
		if count := float64(len(first)); math.Abs(count-c.mean) > 4*math.Sqrt(c.mean) {
			t.Errorf("%s: %v vehicles, want about %v", c.spacing, count, c.mean)
		}
		other, _ := tryLoad(path, 2)
		if !reflect.DeepEqual(load(t, path).Vehicles, first) || reflect.DeepEqual(other.Vehicles, first) {
			t.Errorf("%s: the seed does not decide the vehicles", c.spacing)
		}
	}
}

func TestDistributions(t *testing.T) {
	for name, definitions := range map[string]string{
		"nested": `<vTypeDistribution id="t"><vType id="a" probability="3"/><vType id="b"/><vType id="never" probability="0"/></vTypeDistribution>
			<routeDistribution id="d"><route edges="in out" probability="0.1"/><route edges="in up" probability="0.4"/></routeDistribution>`,
		"listed": `<vType id="a"/><vType id="b"/><vTypeDistribution id="t" vTypes="a b" probabilities="0.75 0.25"/>` + ahead +
			`<route id="u" edges="in up"/><routeDistribution id="d" routes="r u" probabilities="1 4"/>`,
		"referred to": `<vType id="a" probability="0.3"/><vType id="b" probability="0.1"/><vTypeDistribution id="t" vTypes="a b"/>` + ahead +
			`<route id="u" edges="in up"/><routeDistribution id="d"><route refId="r" probability="2"/><route refId="u" probability="8"/></routeDistribution>`,
	} {
		s := load(t, onTee(t).Scenario(`<flow id="f" type="t" route="d" end="10000" number="10000"/>`, definitions, ""))
		got := map[string]float64{}
		for _, v := range s.Vehicles {
			got[s.Types[v.Type].ID+" "+v.Route.To] += 1e-4
		}
		for pair, share := range map[string]float64{"a out": 0.15, "a up": 0.6, "b out": 0.05, "b up": 0.2} {
			if math.Abs(got[pair]-share) > 0.02 || len(got) != 4 {
				t.Errorf("%s: shares %v, want %v for %s", name, got, share, pair)
			}
		}
	}
}

func TestTypes(t *testing.T) {
	s := load(t, onTee(t).Scenario("", `<vType id="bus" vClass="public_transport"/>
		<vType id="own" length="4" minGap="1" maxSpeed="30" accel="2" decel="3" sigma="0" tau="1.5" speedFactor="normc(1.1,0.2,0.5,1.5)" carFollowModel="IDM"/>
		<vType id="old" speedFactor="0.9" speedDev="0"><carFollowing-Krauss accel="1"/></vType>`, ""))
	want := []Type{
		{"bus", classOf("bus"), false, 12, 2.5, 27.78, 1.2, 4, 0.5, 1, SpeedFactor{1, 0, 0.2, 2}, 1, 1},
		{"own", 1, true, 4, 1, 30, 2, 3, 0, 1.5, SpeedFactor{1.1, 0.2, 0.5, 1.5}, 1, 1},
		{"old", 1, false, 5, 2.5, 55.56, 1, 4.5, 0.5, 1, SpeedFactor{0.9, 0, 0.2, 2}, 1, 1},
	}
	if !slices.Equal(s.Types, want) {
		t.Errorf("got  %v\nwant %v", s.Types, want)
	}
}

func TestAGivenDepartSpeedRulesOutSlowerDrivers(t *testing.T) {
	var sum float32
	vehicles := load(t, onTee(t).Scenario(ahead+`<flow id="f" route="r" end="9000" number="2000" departSpeed="15"/>`, "", "")).Vehicles
	for _, v := range vehicles {
		if sum += v.SpeedFactor; v.SpeedFactor < 1 {
			t.Fatalf("%s has a speed factor of %v", v.ID, v.SpeedFactor)
		}
	}
	if mean := float64(sum) / 2000; math.Abs(mean-(1+0.1*math.Sqrt(2/math.Pi))) > 0.005 {
		t.Errorf("the mean factor %v is not that of the upper half of the drivers", mean)
	}
}

func TestStopTimes(t *testing.T) {
	const stop = `<stop lane="out_0" until="150"/>`
	for name, c := range map[string]struct {
		routes string
		until  []engine.Time
	}{
		"on the clock":          {`<vehicle id="v" depart="100"><route edges="in out">` + stop + `</route></vehicle>`, []engine.Time{140}},
		"shifted along a flow":  {ahead + `<flow id="f" route="r" begin="100" period="60" number="2">` + stop + `</flow>`, []engine.Time{140, 200}},
		"in a route of its own": {`<route id="r" edges="in out">` + stop + `</route><vehicle id="v" route="r" depart="100"/>`, []engine.Time{240}},
		"only driven through":   {ahead + `<vehicle id="v" route="r" depart="100"><stop lane="out_0" speed="5"/></vehicle>`, nil},
	} {
		var until []engine.Time
		for _, v := range load(t, onTee(t).Scenario(c.routes, "", `<begin value="10"/>`)).Vehicles {
			for _, stop := range v.Stops {
				until = append(until, stop.Until/engine.Second)
			}
		}
		if !slices.Equal(until, c.until) {
			t.Errorf("%s: until %v, want %v", name, until, c.until)
		}
	}
}

func TestKindsOfPlatformHaveTheirOwnIDs(t *testing.T) {
	s := load(t, onTee(t).Scenario(ahead+`<vehicle id="v" route="r" depart="0"><stop busStop="1" duration="5"/><stop parkingArea="1" duration="5"/></vehicle>`,
		`<busStop id="1" lane="in_1" endPos="40"/><parkingArea id="1" lane="out_0" endPos="-30"/>`, ""))
	if stops := s.Vehicles[0].Stops; stops[0].Link != 0 || stops[0].Pos != 40 || stops[0].Parking || stops[1].Link != 1 || stops[1].Pos != 70 || !stops[1].Parking {
		t.Errorf("stops %+v", stops)
	}
}

func TestATripStartsOnlyOnEdgesThatItMayUse(t *testing.T) {
	s := load(t, onTee(t).Scenario(`<trip id="v" depart="0" fromTaz="z" to="out" departLane="1"/>`, `<taz id="z" edges="out in"/>`, ""))
	if got := edgeIDs(s.Network, s.Vehicles[0].Route.Waypoints[0]); got != "in" {
		t.Errorf("it may start on %s", got)
	}
}

func TestWhatIsNotModelledIsCounted(t *testing.T) {
	s := load(t, onTee(t).Scenario(ahead+`<vType id="tram" vClass="tram"/><vType id="t" lcKeepRight="0" carFollowModel="W99"/>
		<person id="p" depart="0"><walk edges="in"/></person><flow id="f" type="tram" end="30" number="3" from="rails"/>
		<vehicle id="v" route="r" depart="0" arrivalLane="0"/><vehicle id="w" route="r" depart="triggered"/>`,
		`<inductionLoop id="d" lane="in_0" pos="5"/><poly id="house"/>`, `<mesosim value="true"/><verbose value="true"/>`))
	want := Tally{
		"<person>": 1, "<inductionLoop>": 1, "trains, trams and ships": 3, "option mesosim": 1, "vType attribute lcKeepRight": 1,
		"W99 car-following (run as Krauss)": 1, "vehicle attribute arrivalLane": 1, "vehicles that wait for a passenger or a load": 1,
	}
	if !maps.Equal(s.Left, want) || len(s.Vehicles) != 1 {
		t.Errorf("%d vehicles, and left %v", len(s.Vehicles), s.Left)
	}
}

func TestADemandThatHadToBeCountedIsKeptWhole(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Write("net.xml", tee)
	config, err := ReadConfig(folder.Scenario(ahead+`<vehicle id="a" route="r" depart="0"/><flow id="f" route="r" period="0.1" end="30"/><vehicle id="b" route="r" depart="40"/>`, "", ""))
	if err != nil {
		t.Fatal(err)
	}
	config.mostVehicles = 302
	if r, err := config.readDemand(1, 10); err != nil || len(r.vehicles) != 302 {
		t.Errorf("at the limit: %v", err)
	}
	config.mostVehicles--
	if _, err := config.readDemand(1, 10); err == nil {
		t.Error("one past the limit passes")
	}
}
