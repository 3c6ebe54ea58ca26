package fueltrees

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// problem is what both methods solve. All its costs are in vehicle-hours.
type problem struct {
	*layout
	setup   *sim.Setup
	closed  []bool // by arc
	room    []int  // by shelter: the vehicles that it takes, or sim.Unlimited
	kinds   []kind // by type
	sites   []site // by station
	parties []party
	// stranding is the price of each vehicle that starts with too little for its tree, where fuller ones of its origin have enough.
	stranding float64
}

// kind is a vehicle type. It counts hops, or has a range, or neither and never stops.
type kind struct {
	Rule
	onward     [][]int32 // by arc
	powertrain *energy.Powertrain
	joules     []float64 // by arc, with the margin; nil without a range. They are whole, so that their sums are exact
	margin     float64
	sitesAt    [][]int32 // by node: the working stations of its fuel
	siteNodes  []int32   // those that have any
	partiesAt  [][]int32 // by node
}

// site is a station. Its load is the hours for which its ports are taken.
type site struct {
	ports int // 0 if it cannot be used
	cost  curve
	toll  float64 // the part of cost.base that is for the fire
}

// party is vehicles of one type that share a route.
type party struct {
	origin   sim.OriginID
	kind     int32
	node     int32
	via      int32   // the arc by which they come to the node, or None if they start there
	expected float64 // on average over the seeds
	count    int     // for this seed
	isDealt  bool    // another seed may give it more or fewer
	charge   energy.Distribution
	lead     float64 // the joules that they may take before the node
	// floor is the charge below which no route at all serves them, and flow is those who have that much.
	floor, flow float64
	tag         int // what a replanner knows it by
}

// newProblem has no parties yet, and every station's ports as they are at the start.
func (p Planner) newProblem(setup *sim.Setup, l *layout) *problem {
	own := *l
	own.arcs = slices.Clone(l.arcs)
	q := &problem{layout: &own, setup: setup, closed: make([]bool, len(l.arcs)), sites: make([]site, len(setup.Energy.Stations))}
	for id := range l.graph.Shelters {
		q.room = append(q.room, setup.Shelters[id].Capacity)
	}
	for i := range q.sites {
		if l.graph.Stations[i] != none {
			q.sites[i].ports = setup.Energy.Stations[i].PortsAt(0)
		}
	}
	for index := range int32(len(setup.Types)) {
		k := kind{onward: l.turns(setup.Types[index].Class), partiesAt: make([][]int32, len(l.out))}
		if int(index) < len(p.Rules) {
			k.Rule = p.Rules[index]
		}
		if joules := l.graph.Joules(setup, index); joules != nil && !k.CountsHops {
			k.powertrain = &setup.Energy.Powertrains[index]
			k.Fuel, k.margin, k.joules = k.powertrain.Fuel, p.marginOf(k.powertrain), make([]float64, len(l.arcs))
			for id := range joules {
				k.joules[id] = math.Round(joules[id] * (1 + k.margin))
			}
		}
		q.kinds = append(q.kinds, k)
	}
	return q
}

// close bars entry to some links. Homes beside them can still leave.
func (q *problem) close(links []network.LinkID) {
	for _, link := range links {
		if arcs := q.graph.On(link); len(arcs) > 0 {
			q.closed[arcs[0]] = true
		}
	}
}

// openSites prices the stations and gives them to the types, once their ports are known.
func (q *problem) openSites() {
	for index := range q.kinds {
		k := &q.kinds[index]
		k.sitesAt = make([][]int32, len(q.out))
		for i := range q.sites {
			s, station := &q.sites[i], &q.setup.Energy.Stations[i]
			if s.ports == 0 || station.Fuel != k.Fuel || !k.CountsHops && k.joules == nil {
				continue
			}
			node := int32(q.graph.Stations[i])
			if k.sitesAt[node] == nil {
				k.siteNodes = append(k.siteNodes, node)
			}
			if k.sitesAt[node] = append(k.sitesAt[node], int32(i)); k.joules != nil && s.cost.capacity == 0 {
				// Its queue is counted in vehicles that each take on a tenth of a tank, or as much as their drivers always do.
				seconds, _ := station.Stop(k.powertrain, 0, max(0.1, k.powertrain.ChargeTo)*k.powertrain.Capacity, s.ports)
				hours := max(seconds, 1) / 3600
				s.cost, s.toll = queueCurve(q.period, float64(s.ports)*q.period, hours), s.toll/hours
				s.cost.base = 1 + s.toll
			}
		}
	}
}

// homeParties gathers the demand by origin and type. A tree leads all of them to one shelter, wherever they want to go.
func (q *problem) homeParties(census []method.Party) (parties []party) {
	spread, isDealt := roads.Spread(q.setup), make([]bool, len(q.setup.Origins))
	for i := range q.setup.Trips {
		if trip := &q.setup.Trips[i]; trip.Dealt && q.setup.Shares[trip.Type] < 1 {
			isDealt[trip.Origin] = true
		}
	}
	for _, c := range census {
		node := int32(q.graph.Origins[c.Origin])
		if node == none {
			continue
		}
		i := len(parties) - 1
		for i >= 0 && parties[i].origin == c.Origin && parties[i].kind != c.Type {
			i--
		}
		if i < 0 || parties[i].origin != c.Origin {
			i, parties = len(parties), append(parties, party{origin: c.Origin, kind: c.Type, node: node, via: none})
			if k := &q.kinds[c.Type]; k.joules != nil {
				parties[i].charge, parties[i].lead = k.powertrain.Charge, q.joulesNear(k, node, spread[c.Origin])
			}
		}
		parties[i].expected += c.Expected
		parties[i].count += c.Count
	}
	for i := range parties {
		parties[i].isDealt = isDealt[parties[i].origin]
	}
	return parties
}

// joulesNear is what some metres take on the dearest road at a node. On streets it allows for the lanes that a driver happens to take.
func (q *problem) joulesNear(k *kind, node int32, metres float64) float64 {
	const lanes = 50 // metres
	if !q.graph.Net.IsPlanning() {
		metres += lanes
	}
	rate := k.powertrain.Consumption * (1 + k.margin)
	for _, id := range q.out[node] {
		if q.arcs[id].to != sink && q.graph.Arcs[id].Metres > lanes {
			rate = max(rate, k.joules[id]/q.graph.Arcs[id].Metres)
		}
	}
	return math.Round(rate * metres)
}

func (q *problem) add(p party) {
	// Flows are multiples of a power of two, so that moving them back and forth leaves no residue.
	const grain = 1 << 30
	p.flow = math.Ceil(p.expected*(1-shareBelow(p.charge, p.floor))*grain) / grain
	k := &q.kinds[p.kind]
	k.partiesAt[p.node], q.parties = append(k.partiesAt[p.node], int32(len(q.parties))), append(q.parties, p)
}

// mayTurn reports whether a type may take an arc after another, or after None.
func (q *problem) mayTurn(k *kind, from, onto int32) bool {
	return !q.closed[onto] && (from == none || slices.Contains(k.onward[from], onto))
}

// stationsAt are those at which a route that leaves a node by an arc can stop. One at its shelter is of no use.
func (q *problem) stationsAt(k *kind, leaving int32) []int32 {
	if a := &q.arcs[leaving]; a.to != sink {
		return k.sitesAt[a.from]
	}
	return nil
}
