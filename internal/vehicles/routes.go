package vehicles

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// HopID is an index into Routes.Hops. It names the whole route from that hop on.
type HopID int32

// Hop is one link of a route.
type Hop struct {
	Link  network.LinkID
	State network.State
	Next  HopID   // None on the last link
	Plan0 int32   // the link's first lane in Routes.Plans
	End   float32 // where on its last link the route ends
	Goal  int32   // the network.Target's, or Halt

	firstBefore, sibling HopID // the list of hops whose Next is this one
}

// Halt is the goal of a route that ends with the vehicle standing in its lane.
const Halt = -1

// Routes stores routes as linked lists that share their tails. Evacuees' routes converge,
// so a town needs about one hop a link however many vehicles it has. It only ever grows.
type Routes struct {
	net *network.Network
	// FirstKerbGoal and the goals after it are entered from the kerb lane, so that their queues leave the others free.
	FirstKerbGoal int32
	store
}

type store struct {
	Hops  []Hop
	Plans []LanePlan

	ends map[routeEnd]HopID
	pins map[HopID]HopID // the hop that each pinned one is a copy of
	// Routes that part only far ahead need the same lanes, so hops share their rows of plans.
	// The lists below count from 1.
	newest  []int32 // by link: the start in Plans of its newest row
	rows    []row   // by Plans index; used at the start of each row
	derived []derivation
}

type row struct {
	older           int32 // of the same link
	firstDerivation int32
}

// derivation remembers the row that a link has when a given row comes next.
type derivation struct {
	link           network.LinkID
	class          network.ClassSet
	plan0, sibling int32
}

type routeEnd struct {
	state  network.State
	target network.Target
	class  network.ClassSet
	lane   int8 // of a halt
}

// NewRoutes returns an empty store with room for some hops.
func NewRoutes(net *network.Network, hops int) *Routes {
	return &Routes{net, math.MaxInt32, store{Hops: network.MakeLarge[Hop](0, hops), ends: map[routeEnd]HopID{}, newest: make([]int32, len(net.Links))}}
}

// Fork returns an independent copy.
func (r *Routes) Fork() *Routes { return &Routes{r.net, r.FirstKerbGoal, snapshot.Clone(&r.store)} }

// Archive saves or restores the routes.
func (r *Routes) Archive(a *snapshot.Archive) { a.Keep("routes", &r.store) }

// Add returns the route along some states, each a permitted turn from the last, to a target on the final one.
func (r *Routes) Add(states []network.State, target network.Target, class network.ClassSet) HopID {
	return r.add(states, routeEnd{state: states[len(states)-1], target: target, class: class, lane: network.None})
}

// AddHalt returns the route to a halt in one lane or, with None, in the lane nearest the kerb that the class may use.
func (r *Routes) AddHalt(states []network.State, pos float32, lane int8, class network.ClassSet) HopID {
	return r.add(states, routeEnd{states[len(states)-1], network.Target{Spot: network.Spot{Pos: pos}, Goal: Halt}, class, lane})
}

// EndsAtKerb reports whether the routes to a goal end in one lane.
func (r *Routes) EndsAtKerb(goal int32) bool { return goal == Halt || goal >= r.FirstKerbGoal }

// Plan returns the plan for one lane of a hop.
func (r *Routes) Plan(hop HopID, lane uint8) *LanePlan {
	return &r.Plans[r.Hops[hop].Plan0+int32(lane)]
}

func (r *Routes) add(states []network.State, end routeEnd) HopID {
	hop, known := r.ends[end]
	if !known {
		link := r.net.LinkOf(end.state)
		hop, r.ends[end] = HopID(len(r.Hops)), HopID(len(r.Hops))
		r.Hops = append(r.Hops, Hop{
			Link: link, State: end.state, Next: network.None, Plan0: r.storeRow(link, r.planEnd(link, end)),
			End: end.target.Pos, Goal: end.target.Goal, firstBefore: network.None, sibling: network.None,
		})
	}
	return r.Prepend(states[:len(states)-1], hop, end.class)
}

// Prepend returns the route along some states and then along another, which was stored for the same class.
func (r *Routes) Prepend(states []network.State, hop HopID, class network.ClassSet) HopID {
	for _, state := range slices.Backward(states) {
		hop = r.prepend(state, hop, class)
	}
	return hop
}

func (r *Routes) prepend(state network.State, id HopID, class network.ClassSet) HopID {
	next := r.Hops[id]
	for before := next.firstBefore; before != network.None; before = r.Hops[before].sibling {
		if r.Hops[before].State == state {
			return before
		}
	}
	link := r.net.LinkOf(state)
	r.Hops[id].firstBefore = HopID(len(r.Hops))
	r.Hops = append(r.Hops, Hop{
		Link: link, State: state, Next: id, Plan0: r.rowBefore(link, &next, class),
		End: next.End, Goal: next.Goal, firstBefore: network.None, sibling: next.firstBefore,
	})
	return r.Hops[id].firstBefore
}

func (r *Routes) rowBefore(link network.LinkID, next *Hop, class network.ClassSet) int32 {
	for i := r.rows[next.Plan0].firstDerivation; i != 0; i = r.derived[i-1].sibling {
		if d := &r.derived[i-1]; d.link == link && d.class == class {
			return d.plan0
		}
	}
	plan0 := r.storeRow(link, r.planLink(link, next, class))
	r.derived = append(r.derived, derivation{link, class, plan0, r.rows[next.Plan0].firstDerivation})
	r.rows[next.Plan0].firstDerivation = int32(len(r.derived))
	return plan0
}

// storeRow takes a row that was built in the spare capacity of Plans, and returns where it, or its twin, starts.
func (r *Routes) storeRow(link network.LinkID, plans []LanePlan) int32 {
	for start := r.newest[link] - 1; start >= 0; start = r.rows[start].older - 1 {
		if slices.Equal(r.Plans[start:int(start)+len(plans)], plans) {
			return start
		}
	}
	start := int32(len(r.Plans))
	r.Plans, r.rows = append(r.Plans, plans...), append(r.rows, make([]row, len(plans))...)
	r.rows[start].older, r.newest[link] = r.newest[link], start+1
	return start
}

func (r *Routes) spareRow(link *network.Link) []LanePlan {
	r.Plans = slices.Grow(r.Plans, link.Width())
	return r.Plans[len(r.Plans):][:link.Width()]
}
