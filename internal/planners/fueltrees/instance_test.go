package fueltrees_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// instance is a small problem in plain numbers. It prices routes with no code of the planner's.
type instance struct {
	nodes      int // from 1
	links      []link
	shelters   map[int]float64 // the room at each
	types      []vehicleType
	contraflow bool
}

type link struct {
	from, to              int
	capacity, km, minutes float64
}

type vehicleType struct {
	demand   map[int]float64
	stations []int
	hops     int // or 0
	perHop   float64
	// A type with a range has its charge spread evenly between two ranges, in km, and stops for a session at one of a station's ports.
	tank, low, high float64
}

const sessionHours, ports = 0.1, 20

func randomInstance(seed uint64, hasRange bool) instance {
	r := rand.New(rand.NewPCG(seed, 7))
	types := 1 + r.IntN(2)
	in := instance{nodes: 8 - 2*types + r.IntN(2), shelters: map[int]float64{1: 1e6}, contraflow: r.IntN(2) == 0}
	for to := 2; to <= in.nodes; to++ {
		for i, from := range r.Perm(to - 1)[:min(to-1, 1+r.IntN(3))] {
			l := link{to, from + 1, float64(100 * (2 + r.IntN(8))), float64(1 + r.IntN(5)), float64(2 + r.IntN(8))}
			if in.links = append(in.links, l); i == 0 || r.IntN(4) > 0 {
				in.links = append(in.links, link{l.to, l.from, float64(100 * (2 + r.IntN(8))), l.km, l.minutes})
			}
		}
	}
	if r.IntN(3) == 0 {
		in.shelters[in.nodes] = float64(100 + r.IntN(500))
	}
	for i := range types {
		t := vehicleType{demand: map[int]float64{2: 50}, stations: []int{2 + r.IntN(2), 4}}
		for node := 3; node <= in.nodes; node++ {
			// Homes at a shelter keep one of its roads from being reversed.
			if _, isShelter := in.shelters[node]; r.IntN(5) > 0 && (!isShelter || !in.contraflow) {
				t.demand[node] = float64(10 + r.IntN(300))
			}
		}
		if !hasRange {
			t.hops, t.perHop = 2+r.IntN(2), float64(r.IntN(10))
		} else if i == 0 {
			t.tank, t.low = 50, 3.5+float64(r.IntN(3))
			t.high = t.low + float64(4*r.IntN(2))
		}
		in.types = append(in.types, t)
	}
	return in
}

// files are a scenario and its map.
func (in instance) files() (scenario, network string) {
	network = fmt.Sprintf("<NUMBER OF LINKS> %d\n", len(in.links))
	for _, l := range in.links {
		network += fmt.Sprintf("%d %d %v %v %v 0.15 4 ;\n", l.from, l.to, l.capacity, l.km, l.minutes)
	}
	var shelters, fleet, demand, stations, rules []string
	for node := 1; node <= in.nodes; node++ {
		if room, has := in.shelters[node]; has {
			shelters = append(shelters, fmt.Sprintf("{node: %d, capacity: %.0f}", node, room))
		}
	}
	for i, t := range in.types {
		tank := ""
		if t.tank > 0 {
			tank = fmt.Sprintf(", range: %vkm, charge: [%v, %v]", t.tank, t.low/t.tank, t.high/t.tank)
		} else if t.hops > 0 {
			rules = append(rules, fmt.Sprintf("t%d: {hops: %d, refuel_per_hop: %vmin}", i, t.hops, t.perHop))
		}
		fleet = append(fleet, fmt.Sprintf("{name: t%d, share: %v, fuel: f%d%s}", i, 1/float64(len(in.types)), i, tank))
		for node := 1; node <= in.nodes; node++ {
			if t.demand[node] > 0 {
				demand = append(demand, fmt.Sprintf("{node: %d, vehicles: %v, type: t%d}", node, t.demand[node], i))
			}
			if slices.Contains(t.stations, node) {
				stations = append(stations, fmt.Sprintf("{node: %d, fuel: f%d, ports: %d, session: %vh}", node, i, ports, sessionHours))
			}
		}
	}
	list := func(entries []string) string { return strings.Join(entries, ", ") }
	return fmt.Sprintf(`network: {file: random_net.tntp, units: {length: km, time: min}}
shelters: [%s]
fleet: [%s]
demand: [%s]
stations: [%s]
planner: {name: fuel-trees, contraflow: %v, types: {%s}}
`, list(shelters), list(fleet), list(demand), list(stations), in.contraflow, list(rules)), network
}

func (in instance) find(from, to int) int {
	return slices.IndexFunc(in.links, func(l link) bool { return l.from == from && l.to == to })
}

// driving is infinite if some road is used both ways.
func (in instance) driving(flows []float64) (hours float64) {
	for i, l := range in.links {
		if back := in.find(l.to, l.from); back >= 0 && flows[i] > 0 && flows[back] > 0 {
			return math.Inf(1)
		} else if back >= 0 && in.contraflow {
			l.capacity += in.links[back].capacity
		}
		hours += flows[i] * l.minutes / 60 * (1 + 0.15*math.Pow(flows[i]/l.capacity, 4))
	}
	return hours
}

// stoppers are vehicles that must stop at one of some stations.
type stoppers struct {
	vehicles float64
	among    []int
}

// stopping tries every station for each.
func stopping(all []stoppers, callers []float64) float64 {
	best := 0.0
	if len(all) == 0 {
		for _, vehicles := range callers {
			r := vehicles * sessionHours / ports
			best += vehicles * (sessionHours + 0.5*r*r/(1+r))
		}
		return best
	}
	best = math.Inf(1)
	for _, node := range all[0].among {
		callers[node] += all[0].vehicles
		best = min(best, stopping(all[1:], callers))
		callers[node] -= all[0].vehicles
	}
	return best
}

// outcome is what one type's tree does.
type outcome struct {
	flows, arrivals []float64
	refuelling      float64
}

// follow takes each node's link, or -1 to stay. It reports false unless the tree serves every vehicle.
func (in instance) follow(t vehicleType, next []int) (outcome, bool) {
	o := outcome{flows: make([]float64, len(in.links)), arrivals: make([]float64, in.nodes+1)}
	var all []stoppers
	for origin, vehicles := range t.demand {
		var passed []int
		var kms []float64 // to each station, and then to the shelter
		node, hops, km := origin, 0, 0.0
		for ; next[node] >= 0; node, hops = in.links[next[node]].to, hops+1 {
			if hops > in.nodes {
				return o, false
			} else if slices.Contains(t.stations, node) {
				passed, kms = append(passed, node), append(kms, km)
			}
			o.flows[next[node]] += vehicles
			km += in.links[next[node]].km
		}
		o.arrivals[node], kms = o.arrivals[node]+vehicles, append(kms, km)
		if t.hops > 0 && hops >= t.hops {
			if o.refuelling += vehicles * t.perHop / 60 * float64(hops); passed == nil {
				return o, false
			}
		} else if t.tank > 0 && kms[0] > t.low {
			return o, false
		}
		below := func(km float64) float64 { return min(max((km-t.low)/max(t.high-t.low, 1e-9), 0), 1) }
		for i := 0; t.tank > 0 && i < len(passed); i++ {
			if share := below(kms[i+1]) - below(kms[i]); share > 0 {
				all = append(all, stoppers{vehicles * share, passed[:i+1]})
			}
		}
	}
	o.refuelling += stopping(all, make([]float64, in.nodes+1))
	return o, true
}

func (in instance) trees(t vehicleType, next []int) (all []outcome) {
	node := len(next)
	if node > in.nodes {
		if o, serves := in.follow(t, next); serves {
			all = append(all, o)
		}
		return all
	}
	if _, isShelter := in.shelters[node]; isShelter {
		all = in.trees(t, append(next, -1))
	}
	for i, l := range in.links {
		if l.from == node {
			all = append(all, in.trees(t, append(next, i))...)
		}
	}
	return all
}

// enumerate is the least cost of all sets of trees that serve every vehicle, or infinite.
func (in instance) enumerate() float64 {
	best, seconds := math.Inf(1), []outcome{{flows: make([]float64, len(in.links)), arrivals: make([]float64, in.nodes+1)}}
	if len(in.types) > 1 {
		seconds = in.trees(in.types[1], []int{0})
	}
	for _, first := range in.trees(in.types[0], []int{0}) {
		for _, second := range seconds {
			flows, fits := slices.Clone(first.flows), true
			for i := range flows {
				flows[i] += second.flows[i]
			}
			for node, room := range in.shelters {
				fits = fits && first.arrivals[node]+second.arrivals[node] <= room
			}
			if fits {
				best = min(best, in.driving(flows)+first.refuelling+second.refuelling)
			}
		}
	}
	return best
}
