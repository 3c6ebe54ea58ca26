package plans

import (
	"encoding/json"
	"math"
	"os"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// format is the newest format of plan file that this version reads.
const format = 1

// Limits far above any real plan's.
const mostVehicles, latestSecond, mostRate, mostLanes, mostStops = limits.PlanVehicles, limits.PlanDays * 24 * 3600, 1e9, 100, math.MaxUint8

const mostHops = 1_000_000

const (
	exampleGroup = `{"origin": "17", "vehicles": 480, "shelter": "2", "nodes": ["17", "10", "2"]}`
	useZones     = "gather the origins into zones"
	examplePlan  = `{"groups": [` + exampleGroup + `]}`
)

// File is a plan as it is written. It is well formed, but its names may mean nothing in a scenario.
type File struct {
	Path string
	Claims
	zones    []zoneEntry
	groups   []groupEntry
	reversed []reversalEntry
	lines    map[string]int // by dotted key
}

type groupEntry struct {
	Origin    string      `json:"origin"`
	Type      string      `json:"type,omitempty"`
	Vehicles  int         `json:"vehicles"`
	Shelter   string      `json:"shelter"`
	Nodes     []string    `json:"nodes"`
	Links     []string    `json:"links,omitempty"`
	MinCharge float64     `json:"min_charge,omitempty"`
	Ready     float64     `json:"ready_s,omitempty"`
	Start     float64     `json:"start_s,omitempty"`
	Rate      float64     `json:"rate_per_h,omitempty"`
	Stops     []stopEntry `json:"stops,omitempty"`
}

type stopEntry struct {
	Node    string `json:"node,omitempty"`
	Station string `json:"station,omitempty"`
}

type reversalEntry struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Link  string `json:"link,omitempty"`
	Lanes int    `json:"lanes,omitempty"`
}

// ReadFile reads a plan. Its error joins every problem that was found, and each is a problem.Input.
func ReadFile(path string) (*File, error) {
	if info, err := os.Stat(path); err == nil {
		if err := (limits.Bytes{File: path, Most: limits.PlanFile, Remedy: useZones}).Check(info.Size()); err != nil {
			return nil, err
		}
	}
	content, err := text.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Read(path, content)
}

// Read is ReadFile for text that has been decoded.
func Read(path, content string) (*File, error) {
	root, err := parse(path, content)
	if err != nil {
		return nil, err
	} else if root.token != objectToken {
		return nil, problem.In(path, "is not a plan, which is an object with groups, as in %s", examplePlan)
	}
	// A newer format's keys would each be reported as a misspelling.
	if i := slices.IndexFunc(root.children, func(v *value) bool { return v.key == "format" }); i >= 0 {
		written, _ := root.children[i].token.(json.Number)
		if number, _ := written.Float64(); number > format {
			return nil, problem.At(path, root.children[i].line, "has format %v, but this version of evacsim reads only format %d; install a newer version", number, format)
		}
	}
	r := &reader{File: &File{Path: path, lines: map[string]int{}}, zoneNames: map[string]bool{}}
	top := r.section(root, "", "format", "planner", "objective", "promised", "rules", "zones", "groups", "reversed")
	top.count("format", 1, format)
	rules := r.readClaims(top)
	top.require("groups", "["+exampleGroup+"]")
	top.each("zones", r.readZone)
	top.each("groups", r.readGroup)
	top.each("reversed", r.readReversal)
	if rules.has("spend_reserve") && rules.given["spend_reserve"].token == false && slices.ContainsFunc(r.groups, func(g groupEntry) bool { return g.Stops != nil }) {
		rules.reject("spend_reserve", "cannot be false in a plan with stops, whose drivers always spend it to reach them; remove the key")
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	return r.File, nil
}

func (r *reader) readClaims(top section) (rules section) {
	objective := top.nested("objective", "value", "bound", "unit")
	promised := top.nested("promised", "clearance_s", "evacuated")
	rules = top.nested("rules", "convergent", "preemptive", "capacity", "period_s", "hops", "max_shelters", "max_reversals", "spend_reserve")
	r.Claims = Claims{
		Planner: top.text("planner"),
		Objective: Objective{
			Value: objective.number("value", -math.MaxFloat64, math.MaxFloat64), HasValue: objective.has("value"),
			Bound: objective.number("bound", -math.MaxFloat64, math.MaxFloat64), HasBound: objective.has("bound"), Unit: objective.text("unit"),
		},
		Promised: Promise{engine.Seconds(promised.number("clearance_s", 0, latestSecond)), promised.count("evacuated", 0, mostVehicles)},
		Rules: Rules{
			Divergent: !rules.flag("convergent", true), Preemptive: rules.flag("preemptive", false), OverCapacity: !rules.flag("capacity", true),
			Period:       engine.Seconds(rules.number("period_s", 1, 24*3600)),
			MostShelters: rules.count("max_shelters", 1, mostVehicles), MostReversals: rules.count("max_reversals", 1, mostVehicles),
			SpendsReserve: rules.flag("spend_reserve", false),
		},
	}
	rules.each("hops", func(v *value, path string) {
		s := r.section(v, path, "type", "hops")
		s.require("type", `"van"`)
		s.require("hops", "4")
		r.Rules.Hops = append(r.Rules.Hops, HopRule{s.text("type"), s.count("hops", 1, mostHops)})
	})
	return rules
}

func (r *reader) readGroup(v *value, path string) {
	s := r.section(v, path, "origin", "type", "vehicles", "shelter", "nodes", "links", "min_charge", "ready_s", "start_s", "rate_per_h", "stops")
	s.require("origin", `"17"`)
	s.require("vehicles", "480")
	s.require("shelter", `"north"`)
	s.require("nodes", `["17", "10", "2"]`)
	g := groupEntry{
		Origin: s.text("origin"), Type: s.text("type"), Vehicles: s.count("vehicles", 0, mostVehicles), Shelter: s.text("shelter"),
		Nodes: s.ids("nodes"), Links: s.ids("links"), MinCharge: s.number("min_charge", 0, 1), Ready: s.number("ready_s", 0, latestSecond),
		Start: s.number("start_s", 0, latestSecond), Rate: s.number("rate_per_h", 0.001, mostRate),
	}
	if s.has("nodes") && s.given["nodes"].token == listToken && g.Nodes == nil {
		s.reject("nodes", "is empty; list the nodes from the origin to the shelter")
	}
	s.each("stops", func(v *value, path string) {
		stop := r.section(v, path, "node", "station")
		if !stop.has("station") && stop.excused == nil {
			stop.require("node", `"10", or give the station's name as "station"`)
		}
		g.Stops = append(g.Stops, stopEntry{stop.text("node"), stop.text("station")})
	})
	if len(g.Stops) > mostStops {
		s.reject("stops", "has %d entries, and the limit is %d; remove some", len(g.Stops), mostStops)
	}
	r.groups = append(r.groups, g)
}

func (r *reader) readReversal(v *value, path string) {
	s := r.section(v, path, "from", "to", "link", "lanes")
	s.require("from", `"10"`)
	s.require("to", `"17"`)
	r.reversed = append(r.reversed, reversalEntry{s.text("from"), s.text("to"), s.text("link"), s.count("lanes", 1, mostLanes)})
}
