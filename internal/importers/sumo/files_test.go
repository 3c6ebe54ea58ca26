package sumo

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/sumo/sumotest"
	"github.com/evacsim/evacsim/internal/problem"
)

func zipped(text string) string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(text))
	_ = packer.Close()
	return packed.String()
}

func TestWaysToNameFiles(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Write("my net.xml.gz", zipped(tee))
	folder.Write("shared.xml", "<routes>"+ahead+"</routes>")
	folder.Write("a.xml", `<routes><include href="shared.xml"/><vehicle id="a" route="r" depart="70"/></routes>`)
	folder.Write("b.xml.gz", zipped(`<routes><vehicle id="b" route="r" depart="65"/></routes>`))
	t.Setenv("SCENARIO", folder.Path(""))
	for _, options := range []string{
		`<input><net-file value="my net.xml.gz"/><route-files value="a.xml, b.xml.gz"/></input><time><begin value="0:01:00"/></time>`,
		`<n v="my%20net.xml.gz"/><r v="a.xml b.xml.gz"/><b v="60"/><e v="-1"/>`,
		`<net-file>.\my net.xml.gz</net-file><route-files>${SCENARIO}/a.xml;b.xml.gz</route-files><begin> 60 </begin>`,
	} {
		v := load(t, folder.Write("run.sumocfg", "<configuration>"+options+"</configuration>")).Vehicles
		if len(v) != 2 || v[0].ID != "b" || v[0].Depart != 5*engine.Second || v[1].ID != "a" {
			t.Errorf("%s: %+v", options, v)
		}
	}
}

var faultyRoutes = map[string]string{
	`<vehicle id="v" depart="0" route="x"/>`:                             `the route "x" is not known; define it before it is used`,
	`<vehicle id="v" depart="0" route="r" type="x"/>`:                    `the vehicle type "x" is not known; define it before it is used`,
	`<vehicle id="v" route="r"/>`:                                        `<vehicle> has no depart; add it`,
	`<vehicle id="v" depart="1,5" route="r"/>`:                           `depart="1,5" of <vehicle> is not a time in seconds or as h:m:s; correct it`,
	`<vehicle id="v" depart="0"/>`:                                       `"v" has no route; give it a route, or from and to`,
	`<vehicle id="v" depart="0"><route edges="in x"/></vehicle>`:         `the network has no road "x"; check that the routes belong to this network`,
	`<vehicle id="v" depart="0"><route edges="out up"/></vehicle>`:       `"v" has no connection from edge "out" to edge "up"; route it again with duarouter`,
	`<vehicle id="v" depart="0" route="r" departLane="0"/>`:              `"v" cannot depart on edge "in", which has no such lane for its class; change its departLane or its route`,
	`<vehicle id="v" depart="0" route="r" departLane="left"/>`:           `departLane="left" of <vehicle> is not a lane's number, first, free, allowed, best or random; correct it`,
	`<vehicle id="v" depart="0" route="r"><stop lane="up_0"/></vehicle>`: `"v" stops on edge "up", which is not ahead on its route; put its stops in order`,
	`<vehicle id="v" depart="0" route="r"><stop busStop="x"/></vehicle>`: `the busStop "x" is not known; define it in an additional file`,
	`<trip id="v" depart="0" to="in"/><trip id="v" depart="9" to="in"/>`: `another vehicle has the id "v"; rename one, or check that no file is named twice`,
	`<trip id="v" depart="0" fromTaz="x" to="out"/>`:                     `the network has no district with roads "x"; check that the routes belong to this network`,
	`<trip id="v" depart="0" fromXY="1,2" to="out"/>`:                    `fromXY is not supported; turn this trip into a route with duarouter`,
	`<flow id="f" route="r" end="9"/>`:                                   `the flow has no number, period, vehsPerHour or probability above zero; give one`,
	`<flow id="f" route="r" begin="9" end="5" number="1"/>`:              `the flow ends before it begins; correct its times`,
	`<flow id="f" route="r" period="0.001"/>`:                            `the scenario has more vehicles than the limit of 20,000; check the number or spacing of its flows, and the scale`,
	`<vType id="t" vClass="lorry"/>`:                                     `vClass="lorry" of <vType> is not one of SUMO's vehicle classes; correct it`,
	`<vType id="t" accel="0"/>`:                                          `accel="0" of <vType> is not a positive number; correct it`,
	`<vTypeDistribution id="t"/>`:                                        `the distribution "t" has no type with a probability above zero; add one`,
	`<tlLogic id="x" offset="5"/>`:                                       `the network has no signal "x"; check that this file belongs to it`,
	`<include href="routes.xml"/>`:                                       `routes.xml includes itself; remove this <include>`,
}

func TestFaultsInRoutes(t *testing.T) {
	folder := onTee(t)
	for routes, want := range faultyRoutes {
		if got := refusal(folder.Scenario(ahead+routes, "", "")); got != "routes.xml:2: "+want {
			t.Errorf("%s\n got %s\nwant %s", routes, got, want)
		}
	}
}

func TestFaultsInOtherFiles(t *testing.T) {
	changed := func(from, to string) string { return strings.Replace(tee, from, to, 1) }
	for _, c := range []struct{ file, content, want string }{
		{"run.sumocfg", `<configuration/>`, `run.sumocfg: the configuration names no network; add <net-file value="..."/>`},
		{"run.sumocfg", `<c><n v="x.xml"/></c>`, `x.xml: there is no such file; check the path`},
		{"run.sumocfg", `<c><n v="net.xml"/><b v="9"/><e v="5"/></c>`, `run.sumocfg: the configuration's end is not after its begin; correct one of them`},
		{"run.sumocfg", `<c><step-length v="0"/></c>`, `run.sumocfg:1: v="0" of <step-length> is not from 0.001 to 10 seconds; correct it`},
		{"routes.xml", tee, `routes.xml:1: this is a network, where routes or additional elements are expected; check the configuration`},
		{"routes.xml", "<routes>\n" + ahead, `routes.xml:2: the file is truncated (the file ends before </routes>); copy or generate it again`},
		{"net.xml", zipped(tee)[:300], `net.xml: the file is truncated or damaged (unexpected EOF); copy or generate it again`},
		{"net.xml", `<osm/>`, `net.xml:1: this is not a SUMO network, since it starts with <osm>; give the .net.xml that netconvert wrote`},
		{"net.xml", `<net/>`, `net.xml: the network has no roads; give one with edges that cars may use`},
		{"net.xml", `<net><succ edge="a"/></net>`, `net.xml:1: this network is older than SUMO 0.13; convert it with SUMO's tools/net/0123to0130.py`},
		{"net.xml", changed(`to="N"`, `to="X"`), `net.xml:8: edge "up" ends at a junction that the network lacks; build it again with netconvert`},
		{"net.xml", changed(`toLane="0"`, `toLane="1"`), `net.xml:16: <connection> refers to lane "1" of edge "out", which the network lacks; build it again with netconvert`},
		{"net.xml", changed(`"rrG"`, `"rr"`), `net.xml:18: a phase of signal "C" has no light for linkIndex 2; lengthen its state`},
		{"net.xml", changed(`foes="010"`, `foes="0"`), `net.xml:14: the requests of junction "C" do not fit together; build the network again with netconvert`},
	} {
		folder := onTee(t)
		path := folder.Scenario("", "", "")
		if folder.Write(c.file, c.content); refusal(path) != c.want {
			t.Errorf(" got %s\nwant %s", refusal(path), c.want)
		}
	}
}

func TestIgnoredRouteErrorsLeaveAVehicleWithNoWay(t *testing.T) {
	v := load(t, onTee(t).Scenario(`<vehicle id="v" depart="0"><route edges="out up"/></vehicle>`, "", `<ignore-route-errors value="true"/>`)).Vehicles
	if len(v) != 1 || v[0].Route.Links != nil || v[0].Route.Waypoints != nil {
		t.Errorf("%+v", v)
	}
}

// FuzzLoad checks that any files give either a user's error, or vehicles that are on the network.
func FuzzLoad(f *testing.F) {
	for routes := range faultyRoutes {
		f.Add(tee, ahead+routes)
	}
	f.Add(tee, `<taz id="z" edges="in"/><route id="r" edges="in out"><stop edge="out" until="9"/></route>
		<flow id="f" route="r" period="exp(1)" end="9" departPos="random" departSpeed="9"/><trip id="t" depart="1" fromTaz="z" via="in" toJunction="N"/>`)
	f.Fuzz(func(t *testing.T, net, routes string) {
		folder := sumotest.NewFolder(t)
		folder.Write("net.xml", net)
		s, err := tryLoad(folder.Scenario(routes, "", ""), 1)
		if err != nil {
			if !problem.IsInput(err) {
				t.Fatal(err)
			}
			return
		}
		for _, v := range s.Vehicles {
			if links := v.Route.Links; v.Depart < 0 || !(v.DepartPos >= 0) || links != nil && v.DepartPos > s.Network.Links[links[0]].Length {
				t.Fatalf("%+v", v)
			}
		}
	})
}

func FuzzConfig(f *testing.F) {
	f.Add(`<configuration><input><net-file value="net.xml"/><route-files value="a.xml, b%20c.xml"/></input><begin value="0:10:00"/><end>3600</end>
		<step-length v="0.5"/><scale value="2"/><seed value="7"/><time-to-impatience value="-1"/><default.speeddev value="0.1"/></configuration>`)
	f.Fuzz(func(t *testing.T, content string) {
		c, err := ReadConfig(sumotest.NewFolder(t).Write("run.sumocfg", content))
		if err != nil && !problem.IsInput(err) {
			t.Error(err)
		} else if err == nil && (c.Step <= 0 || c.End <= c.Begin || !(c.Scale >= 0)) {
			t.Errorf("%+v", c)
		}
	})
}
