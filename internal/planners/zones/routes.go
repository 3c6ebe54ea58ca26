package zones

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
)

// router proposes paths that fit the tree of those already chosen.
type router struct {
	*schedule
	trail   trail
	reached []label // by arc
	round   int32
}

type label struct {
	round, from int32
	cost        float64
	isSettled   bool
}

func newRouter(s *schedule) *router {
	return &router{schedule: s, trail: s.newTrail(), reached: make([]label, len(s.arcs))}
}

// taste is what one search for paths minds, besides time. The zero value finds the quickest.
type taste struct {
	noise     engine.Stream
	spread    float64 // of the noise, as a share of each road's time
	crowding  float64 // the weight of the periods for which a road is already taken
	narrow    float64 // it shuns a capacity below this
	tolerance float64 // of that, from 0 to 1
	during    span    // it shuns the roads that the fire closes then
	shunned   []int32 // arcs
}

func (r *router) randomTaste(random *rand.Rand, z *zone) taste {
	t := taste{noise: engine.Stream(random.Uint64()), spread: random.Float64() * random.Float64() * 3, crowding: random.Float64() * float64(random.IntN(2))}
	if other := r.chosen[random.IntN(len(r.chosen))]; other != nil && random.IntN(2) == 0 {
		t.narrow, t.tolerance = r.capacityOf(r.arcs[other.path[random.IntN(len(other.path))]].road), math.Sqrt(random.Float64())
	}
	if r.fire != nil && random.IntN(5) > 0 {
		hour := int(3600/r.period) + 1
		t.during.from = z.earliest + random.IntN(2)*random.IntN(4*hour)
		t.during.until = t.during.from + 1 + random.IntN(4*hour)
	}
	return t
}

// weigh is in ticks, and never less than an arc's own.
func (r *router) weigh(id int32, t *taste) float64 {
	const detour = 600 // seconds that it would add to avoid what it shuns
	a := &r.arcs[id]
	capacity, extra := r.capacityOf(a.road), 0.0
	if capacity < t.narrow && a.shelter == none {
		extra += 3 * detour * (1 - t.tolerance)
	}
	if t.during.until > 0 && slices.ContainsFunc(r.fire.closed[a.road], func(s span) bool { return s.from < t.during.until && s.until > t.during.from }) {
		extra += detour
	}
	if slices.Contains(t.shunned, id) {
		extra += 100 * detour
	}
	crowded := t.crowding * r.sent[a.road] / capacity * r.period / 600
	return float64(a.ticks)*(1+t.spread*t.noise.Uniform(uint64(a.road))+crowded) + extra/r.tick
}

// paths lists a few that begin with a prefix, best first by a taste, and no more than two into each last road.
func (r *router) paths(z *zone, prefix []int32, t taste) (found [][]int32) {
	const most, mostAlike, resolution = 6, 2, 1000
	var queue engine.Queue
	r.round++
	reach := func(id, from int32, cost float64) {
		a, known := &r.arcs[id], &r.reached[id]
		if z.toGo[id] == unreached || r.isBound(a.from) && r.way[a.from] != id || !r.trail.admits(id) {
			return
		}
		if cost += r.weigh(id, &t); known.round != r.round || !known.isSettled && cost < known.cost || r.isEnd(id) {
			*known = label{round: r.round, from: from, cost: cost}
			at := max(engine.Time((cost+float64(z.toGo[id]-a.ticks))*resolution), queue.Now())
			// An end may be reached in several ways, each of which is a path, so it is queued as the arc before it.
			if !r.isEnd(id) {
				queue.Schedule(at, 0, id)
			} else if from != none {
				queue.Schedule(at, engine.Kind(1+min(slices.Index(r.arcs[from].next, id), 254)), from)
			}
		}
		r.work += 60
	}
	alike := map[int32]int{}
	offer := func(path []int32) {
		if path = r.graft(z, path); path != nil && alike[lastRoad(r.graph, path)] < mostAlike {
			alike[lastRoad(r.graph, path)]++
			found = append(found, path)
		}
	}
	firsts := z.starts
	if len(prefix) > 0 {
		firsts = r.arcs[prefix[len(prefix)-1]].next
	}
	setPrefix := func(isOn bool) {
		for _, id := range prefix {
			r.trail.mark(id, isOn)
		}
	}
	var ends [][]int32
	setPrefix(true)
	for _, id := range firsts {
		if reach(id, none, 0); r.isEnd(id) && r.reached[id].round == r.round {
			ends = append(ends, append(slices.Clip(prefix), id))
		}
	}
	for queue.Len() > 0 && len(ends) < 5*most {
		event := queue.Next()
		id := event.Index
		if at := &r.reached[id]; event.Kind > 0 {
			ends = append(ends, append(r.trace(prefix, id), r.arcs[id].next[event.Kind-1]))
		} else if !at.isSettled && r.isOpen(r.arcs[id].road) {
			at.isSettled = true
			for _, next := range r.arcs[id].next {
				reach(next, id, at.cost)
			}
		}
	}
	setPrefix(false)
	for i := 0; i < len(ends) && len(found) < most; i++ {
		offer(ends[i])
	}
	return found
}

// isEnd is true of an arc after which a path has no choice left.
func (r *router) isEnd(id int32) bool {
	return r.arcs[id].shelter != none || r.isBound(r.arcs[id].from)
}

func (r *router) trace(prefix []int32, last int32) (path []int32) {
	for id := last; id != none; id = r.reached[id].from {
		path = append(path, id)
	}
	slices.Reverse(path)
	return slices.Concat(prefix, path)
}

// graft keeps a path until it meets the tree, and follows that from there. It is nil if the zone cannot go that way.
func (r *router) graft(z *zone, path []int32) []int32 {
	if meets := slices.IndexFunc(path, func(id int32) bool { return r.isBound(r.arcs[id].from) }); meets >= 0 {
		for path = slices.Clone(path[:meets]); len(path) == 0 || r.arcs[path[len(path)-1]].shelter == none; {
			choices := z.starts
			if len(path) > 0 {
				choices = r.arcs[path[len(path)-1]].next
			}
			i := slices.IndexFunc(choices, func(id int32) bool { return r.isBound(r.arcs[id].from) && r.way[r.arcs[id].from] == id })
			if i < 0 || len(path) > len(r.arcs) {
				return nil
			}
			path = append(path, choices[i])
		}
	}
	r.work += 30 * len(path)
	if !r.hasPlaces(z, path) || !r.trail.isSimple(path) || slices.ContainsFunc(path, func(id int32) bool { return !r.isOpen(r.arcs[id].road) }) {
		return nil
	}
	return path
}

// lastRoad tells the branches of the tree apart: paths that end on different roads share none.
func lastRoad(g *graph, path []int32) int32 {
	last := g.arcs[path[len(path)-1]].road
	if len(path) > 1 && g.roads[last].capacity > 1e300 {
		return g.arcs[path[len(path)-2]].road
	}
	return last
}
