package sim

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// guide finds routes by what a driver knows.
type guide struct {
	setup *Setup
	net   *network.Network // as it is arranged now
	lore
	trees  map[treeKey]knownTree
	states []network.State
	biased [2][]float32 // see secondsFor
	// routesOn saves walking the many routes that share a tail to their common end.
	routesOn map[routesKey][]vehicles.HopID // by state: the route that a tree gives from there, plus 1
}

// knownTree holds until the first of the fires that it avoids goes out.
type knownTree struct {
	*network.Tree
	until engine.Time
}

type routesKey struct {
	tree  *network.Tree
	class network.ClassSet
}

type treeKey struct {
	shelter ShelterID // None for the nearest that is not known to be full; after the shelters come the stations
	knows   Knowledge
}

func newGuide(setup *Setup) guide {
	closures := slices.Clone(setup.Closures)
	for i := range closures {
		closures[i].Links = setup.Network.WithDormant(closures[i].Links)
	}
	return guide{
		setup: setup, net: setup.Network, trees: map[treeKey]knownTree{}, routesOn: map[routesKey][]vehicles.HopID{},
		lore: lore{
			knowledge: [][]fact{nil}, learnt: map[lesson]Knowledge{}, closures: closures, lifted: make([]bool, len(setup.Closures)),
			fire: fireLore{onLink: map[network.LinkID][]int32{}, pooled: map[tile]int32{}},
		},
	}
}

// lift ends a closure in every driver's mind.
func (g *guide) lift(closure int) {
	g.lifted[closure] = true
	for key := range g.trees {
		if slices.Contains(g.knowledge[key.knows], g.closureFact(closure)) {
			delete(g.trees, key)
			clear(g.routesOn)
		}
	}
}

// choose returns the route that search finds to the shelter that a driver wants or, failing that, to the nearest.
func (g *guide) choose(d *driver, now engine.Time, search func(*network.Tree) network.Route) (*network.Tree, network.Route) {
	if d.wants != none && g.setup.Shelters[d.wants].Background {
		tree := g.tree(d.wants, d.knows, now)
		return tree, search(tree)
	}
	nearest := g.tree(none, d.knows, now)
	route := search(nearest)
	if d.wants == none || !route.Exists() {
		return nearest, route
	}
	// Most want the nearest, and then one tree serves all shelters.
	if ShelterID(nearest.Goal(route)) != d.wants {
		tree := g.tree(d.wants, d.knows, now)
		if route := search(tree); route.Exists() {
			return tree, route
		}
	}
	return nearest, route
}

// treeBytes bounds the memory of the stored trees. Any that is dropped is made again when next needed.
const treeBytes = 256 << 20

func (g *guide) tree(shelter ShelterID, knows Knowledge, now engine.Time) *network.Tree {
	key := treeKey{shelter, knows}
	if known := g.trees[key]; now < known.until {
		return known.Tree
	} else if known.Tree != nil {
		maps.DeleteFunc(g.routesOn, func(k routesKey, _ []vehicles.HopID) bool { return k.tree == known.Tree })
	}
	var tree *network.Tree
	facts := g.knowledge[knows]
	if firstClosure := len(facts) - len(g.roadFacts(knows)); firstClosure < len(facts) {
		options := g.avoiding(facts[firstClosure:], now)
		tree = g.tree(shelter, g.intern(facts[:firstClosure]), now).Avoiding(options.Closed, options.Barriers)
	} else {
		tree = g.net.TreeTo(g.targetsOf(shelter, facts), network.TreeOptions{Seconds: g.secondsFor(facts)})
	}
	const bytesALink = 22
	if len(g.trees)*len(g.net.Links)*bytesALink > treeBytes {
		clear(g.trees)
		clear(g.routesOn)
	}
	g.trees[key] = knownTree{tree, g.firstReopening(knows, now)}
	return tree
}

func (g *guide) targetsOf(shelter ShelterID, facts []fact) (targets []network.Target) {
	for i, s := range g.setup.Shelters {
		if (shelter == none && !s.Background || shelter == ShelterID(i)) && !slices.Contains(facts, fact(i)) {
			if targets = g.net.AppendTargets(targets, s.Place, int32(i)); s.IsExit() {
				targets = g.net.AppendTwinTarget(targets, s.Place, int32(i))
			}
		}
	}
	if station := int(shelter) - len(g.setup.Shelters); station >= 0 {
		targets = g.net.AppendTargets(targets, g.setup.Energy.Stations[station].Place, int32(shelter))
	}
	return targets
}

// firstReopening is when the first of the fires that a driver knows of next goes out, or Never.
func (g *guide) firstReopening(knows Knowledge, now engine.Time) engine.Time {
	first := engine.Never
	for _, b := range g.fire.current(g.sightingOf(knows), now) {
		first = min(first, b.until)
	}
	return first
}

// avoiding returns the roads that some closures and sightings still bar.
func (g *guide) avoiding(facts []fact, now engine.Time) (options network.TreeOptions) {
	for _, f := range facts {
		if f >= g.sightingFact(0) {
			for _, b := range g.fire.current(g.fire.sightings[f-g.sightingFact(0)], now) {
				options.Barriers = append(options.Barriers, b.Barrier)
			}
		} else if closure := f - g.closureFact(0); !g.lifted[closure] {
			if options.Closed == nil {
				options.Closed = make([]bool, len(g.setup.Network.Links))
			}
			for _, link := range g.closures[closure].Links {
				options.Closed[link] = true
			}
		}
	}
	return options
}

// path lists a route. The states are valid until the next call.
func (g *guide) path(tree *network.Tree, route network.Route) ([]network.State, network.Target) {
	var target network.Target
	g.states, target = tree.Path(g.states[:0], route)
	return g.states, target
}

// store adds a route that exists to the stored ones.
func (g *guide) store(routes *vehicles.Routes, tree *network.Tree, route network.Route, class network.ClassSet) vehicles.HopID {
	key := routesKey{tree, class}
	known := g.routesOn[key]
	if known == nil {
		known = make([]vehicles.HopID, tree.States())
		g.routesOn[key] = known
	}
	state := route.Then
	for g.states = append(g.states[:0], route.From); state != none && known[state] == 0; state = tree.Next(state) {
		g.states = append(g.states, state)
	}
	var first vehicles.HopID
	if state == none {
		states, target := g.path(tree, route)
		first = routes.Add(states, target, class)
	} else {
		first = routes.Prepend(g.states, known[state]-1, class)
	}
	// The first hop may start part way along its link or leave the tree, so it stands for no other route.
	hop := first
	for _, state := range g.states[1:] {
		hop = routes.Hops[hop].Next
		known[state] = hop + 1
	}
	return first
}
