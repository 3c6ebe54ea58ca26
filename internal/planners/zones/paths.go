package zones

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// unreached is the ticks to where no path leads.
const unreached = math.MaxInt32

// shortest gives each arc the fewest ticks from some arcs, where a step to a neighbour takes the ticks that a function gives.
func (g *graph) shortest(from []int32, neighbours func(int32) []int32, step func(at, to int32) int) []int {
	ticks := slices.Repeat([]int{unreached}, len(g.arcs))
	var queue engine.Queue
	for _, id := range from {
		ticks[id] = 0
		queue.Schedule(0, 0, id)
	}
	for queue.Len() > 0 {
		if at := queue.Next(); int(at.At) == ticks[at.Index] {
			for _, id := range neighbours(at.Index) {
				if sum := int(at.At) + step(at.Index, id); sum < ticks[id] {
					ticks[id] = sum
					queue.Schedule(engine.Time(sum), 0, id)
				}
			}
		}
	}
	return ticks
}

// predecessors lists, by arc, those that it may follow.
func (g *graph) predecessors() [][]int32 {
	before := make([][]int32, len(g.arcs))
	for id := range g.arcs {
		for _, next := range g.arcs[id].next {
			before[next] = append(before[next], int32(id))
		}
	}
	return before
}

func (g *graph) ticksOf(path []int32) (sum int) {
	for _, id := range path {
		sum += g.arcs[id].ticks
	}
	return sum
}

func (g *graph) shelterOf(path []int32) sim.ShelterID { return g.arcs[path[len(path)-1]].shelter }

func (g *graph) linksOf(path []int32) (links []network.LinkID) {
	for _, id := range path[:len(path)-1] {
		links = append(links, network.LinkID(g.arcs[id].road))
	}
	return links
}

// trail is the nodes and roads of a path, which may pass no node twice, and no road twice in either direction.
type trail struct {
	*graph
	hasNode, hasRoad []bool
}

func (g *graph) newTrail() trail { return trail{g, make([]bool, g.nodes), make([]bool, len(g.roads))} }

func (t trail) admits(id int32) bool {
	a := &t.arcs[id]
	back := t.roads[a.road].opposite
	return !t.hasNode[a.from] && !t.hasRoad[a.road] && (back == none || !t.hasRoad[back])
}

func (t trail) mark(id int32, isOn bool) {
	t.hasNode[t.arcs[id].from], t.hasRoad[t.arcs[id].road] = isOn, isOn
}

// isSimple tests a whole path, and leaves the trail empty.
func (t trail) isSimple(path []int32) bool {
	n := 0
	for ; n < len(path) && t.admits(path[n]); n++ {
		t.mark(path[n], true)
	}
	for _, id := range path[:n] {
		t.mark(id, false)
	}
	return n == len(path)
}
