package charging

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
)

// randomProblem has six nodes, of which the last two are shelters, two stations, and three classes of one type.
func randomProblem(random *rand.Rand, objective Objective) *problem {
	const nodes = 6
	g := &roads.Graph{Net: &network.Network{}, Nodes: make([]roads.Node, nodes), Shelters: []roads.NodeID{4, 5}}
	for len(g.Arcs) < 11 {
		from, to := roads.NodeID(random.IntN(nodes-1)), roads.NodeID(random.IntN(nodes))
		if id := roads.ArcID(len(g.Arcs)); from != to {
			g.Arcs, g.Nodes[from].Out, g.Nodes[to].In = append(g.Arcs, roads.Arc{From: from, To: to, Metres: 1000}), append(g.Nodes[from].Out, id), append(g.Nodes[to].In, id)
		}
	}
	for id := range g.Arcs {
		arc := &g.Arcs[id]
		arc.Next = slices.DeleteFunc(slices.Clone(g.Nodes[arc.To].Out), func(next roads.ArcID) bool { return g.Arcs[next].To == arc.From || random.IntN(10) == 0 })
	}
	g.Stations = []roads.NodeID{roads.NodeID(random.IntN(4)), roads.NodeID(random.IntN(4))}
	p, k := on(g), kind{capacity: 12, fullest: 12, floor: float64(8 * (random.IntN(4) / 3)), perMetre: make([]float64, len(g.Arcs))}
	p.objective, p.theta = objective, 0.2+0.6*random.Float64()
	for range g.Arcs {
		p.seconds, k.joules = append(p.seconds, 60+600*random.Float64()), append(k.joules, 1+5*random.Float64())
		p.resources = append(p.resources, resource{float64(100 * (2 + random.IntN(4))), 0.1})
	}
	isSession := random.IntN(2) == 0
	for i := range int32(2) {
		k.ports = append(k.ports, port{i, 100 + 300*random.Float64(), 0.01 + 0.02*random.Float64(), isSession})
		p.resources = append(p.resources, resource{1e5 + 2e5*random.Float64(), 10})
	}
	p.kinds, p.resources = []kind{k}, append(p.resources, resource{never, never}, resource{300, 0.1}, resource{limit: 300}, resource{limit: never})
	for try := 0; len(p.classes) < 3 && try < 20; try++ {
		node, flow := roads.NodeID(random.IntN(4)), float64(100*(1+random.IntN(2)))
		c := class{starts: p.startsAt(node, &k), node: node, wants: sim.ShelterID(random.IntN(3) - 1), level: 1 + 8*random.Float64(), flow: flow, count: flow, weight: 1.0 / 3}
		if p.newRouter(1, nil).countStops(&c) && c.fewest < 2 {
			p.classes = append(p.classes, c)
		}
	}
	if len(p.classes) < 3 {
		return randomProblem(random, objective)
	}
	return p
}

// everyRoute walks the graph with no thought for cost. A leg takes no arc twice, and does not pass the station at which it ends.
func everyRoute(p *problem, c *class) (all []*route) {
	k := &p.kinds[0]
	var walk func(r route, legStart int, at roads.NodeID, passed []roads.NodeID, level float64, waiting *port)
	walk = func(r route, legStart int, at roads.NodeID, passed []roads.NodeID, level float64, waiting *port) {
		leg, need, ended := r.arcs[legStart:], 0.0, r
		for _, arc := range leg {
			need += k.joules[arc]
		}
		leaves := level
		if waiting != nil {
			seconds := waiting.seconds
			if leaves = math.Min(level+seconds*waiting.watts, k.capacity); !waiting.isSession {
				leaves = math.Max(level, math.Max(math.Min(need, k.capacity), k.floor))
				seconds += (leaves - level) / waiting.watts
			}
			ended.seconds, ended.stops = r.seconds+seconds, append(slices.Clone(r.stops), stop{waiting.station, legStart, seconds})
		}
		if need > leaves {
			return
		}
		if shelter := sim.ShelterID(slices.Index(p.Shelters, at)); shelter != none && (c.wants == none || c.wants == shelter) {
			all = append(all, &route{slices.Clone(r.arcs), ended.stops, shelter, ended.seconds})
		}
		for i := range k.ports {
			if p.Stations[i] == at && len(ended.stops) <= c.fewest && !slices.Contains(passed, at) {
				walk(ended, len(r.arcs), at, nil, leaves-need, &k.ports[i])
			}
		}
		for _, arc := range p.Nodes[at].Out {
			if len(leg) == 0 || slices.Contains(p.Arcs[leg[len(leg)-1]].Next, arc) && !slices.Contains(leg, arc) {
				longer := route{append(slices.Clone(r.arcs), arc), r.stops, none, r.seconds + p.seconds[arc]}
				walk(longer, legStart, p.Arcs[arc].To, append(slices.Clone(passed), at), level, waiting)
			}
		}
	}
	walk(route{}, 0, c.node, nil, c.level, nil)
	return all
}

// byEnumeration returns the optimum, or never. It reports false of a problem with too many choices.
func byEnumeration(p *problem) (best float64, isDone bool) {
	a, b, c := everyRoute(p, &p.classes[0]), everyRoute(p, &p.classes[1]), everyRoute(p, &p.classes[2])
	if best = never; len(a)*len(b)*len(c) > 200_000 {
		return 0, false
	}
	for _, x := range a {
		for _, y := range b {
			for _, z := range c {
				mean, most, least := (x.seconds+y.seconds+z.seconds)/3, max(x.seconds, y.seconds, z.seconds), min(x.seconds, y.seconds, z.seconds)
				value := [...]float64{mean, most, p.theta*mean + (1-p.theta)*max(most-mean, mean-least)}[slices.Index([]Objective{Average, Worst, Fair}, p.objective)]
				if value < best && p.fits([]*route{x, y, z}) {
					best = value
				}
			}
		}
	}
	return best, true
}

func (p *problem) valueOf(o outcome) float64 {
	if !o.fits {
		return never
	}
	return p.value(p.timesOf(o.routes))
}

func same(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-3 }

func TestSearchEqualsEnumeration(t *testing.T) {
	for _, objective := range []Objective{Average, Worst, Fair} {
		tried, missed, bound := 0, 0, 0
		for seed := range uint64(200) {
			p := randomProblem(rand.New(rand.NewPCG(seed, 1)), objective)
			want, isDone := byEnumeration(p)
			if !isDone {
				continue
			}
			o := p.search(t.Context(), 1, usualRounds, func(string) {})
			got := p.valueOf(o)
			if tried++; !p.fits(p.newChoice().routes) && want < never {
				bound++
			}
			// The other objectives may need a detour that no prices suggest, which the search finds only by chance.
			if !same(got, want) && objective != Average && got > want && o.bound <= want+1e-3 {
				missed++
			} else if !same(got, want) || o.bound > want+1e-3 {
				t.Errorf("%s, seed %d: got %v with a bound of %v, want %v", objective, seed, got, o.bound, want)
			}
		}
		if t.Logf("%s: %d problems, %d with limits that bind, %d missed", objective, tried, bound, missed); bound < 15 || missed > tried/100 && objective != Fair || missed > tried/6 {
			t.Error("too few limits bind, or too many optima are missed")
		}
	}
}

func TestExactEqualsEnumeration(t *testing.T) {
	testenv.Program(t, "cbc")
	for seed := range uint64(45) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 2)), []Objective{Average, Worst, Fair}[seed%3])
		want, isDone := byEnumeration(p)
		if !isDone {
			continue
		}
		// Half go without the search, and so with the whole model.
		var start outcome
		if seed%2 == 0 {
			start = p.search(t.Context(), 1, 1, func(string) {})
		}
		o, err := p.solveArcs(t.Context(), start, 0, func(string) {})
		if err != nil || !same(p.valueOf(o), want) || !same(o.bound, want) {
			t.Errorf("%s, seed %d: got %v with a bound of %v and %v, want %v", p.objective, seed, p.valueOf(o), o.bound, err, want)
		}
	}
}
