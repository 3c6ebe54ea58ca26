package charging

import (
	"errors"
	"fmt"

	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// arcModel is the paper's programme with a copy of the map for each leg of each class. Range is checked at the end of
// every leg, so no loop that is detached from the route can lend it charge. Times are minutes, and energy is in tanks.
type arcModel struct {
	solver.Model
	*problem
	limits []solver.Row // by resource; None until it is used
	moves  [][]move     // by class
}

// vertex is where a class can be during one of its legs: on an arc, or else at a station or, with None again, at home.
type vertex struct {
	leg     int
	arc     roads.ArcID
	station int32
}

// move is a binary variable for going from one vertex to another, or to a shelter.
type move struct {
	from, to vertex
	shelter  sim.ShelterID // or None
	variable solver.Var
}

// mostMoves is far more than the solver gets anywhere with.
const mostMoves = 1_500_000

var errTooLarge = errors.New("the arc model would have over 1,500,000 variables; plan fewer origins, or use method: search")

// newArcModel leaves out what cannot be part of a better choice than one that is known to fit.
func (p *problem) newArcModel(known outcome) (*arcModel, error) {
	m := &arcModel{Model: solver.Model{Name: Name}, problem: p}
	for range p.resources {
		m.limits = append(m.limits, none)
	}
	sieve, count := p.newSieve(known), 0
	for i := range p.classes {
		m.moves = append(m.moves, sieve.movesOf(i))
		if count += len(m.moves[i]); count > mostMoves {
			return nil, errTooLarge
		}
	}
	var times []solver.Var
	for i := range p.classes {
		times = append(times, m.addClass(i))
	}
	m.addObjective(times)
	return m, nil
}

func (m *arcModel) addObjective(times []solver.Var) {
	mean := m.Continuous("mean", 0, solver.Inf, map[Objective]float64{Average: 1, Fair: m.theta}[m.objective])
	sum := m.Equal("mean", 0, term(mean, -1))
	for i, t := range times {
		m.AddTerm(sum, t, m.classes[i].weight)
	}
	if m.objective == Average {
		return
	}
	most := m.Continuous("most", 0, solver.Inf, map[Objective]float64{Worst: 1, Fair: 1 - m.theta}[m.objective])
	for _, t := range times {
		if m.objective == Worst {
			m.AtMost("worst", 0, term(t, 1), term(most, -1))
		} else {
			m.AtMost("slower", 0, term(t, 1), term(mean, -1), term(most, -1))
			m.AtMost("quicker", 0, term(t, -1), term(mean, 1), term(most, -1))
		}
	}
}

func term(v solver.Var, coef float64) solver.Term { return solver.Term{Var: v, Coef: coef} }

// use has a variable take some of a resource. Each row is in shares of its limit.
func (m *arcModel) use(index int, v solver.Var, amount float64) {
	limit := m.resources[index].limit
	if limit == never || amount == 0 {
		return
	} else if m.limits[index] == none {
		m.limits[index] = m.AtMost(fmt.Sprint("limit ", index), 1)
	}
	m.AddTerm(m.limits[index], v, amount/limit)
}

// classModel is the rows of one class.
type classModel struct {
	*arcModel
	class    *class
	kind     *kind
	name     string
	time     solver.Row
	balances map[vertex]solver.Row
	needs    [][]solver.Term           // by leg: its energy
	arrivals []map[int32][]solver.Term // by leg, then station: the moves that make the stop before it
}

// addClass returns the variable of the class's time.
func (m *arcModel) addClass(index int) solver.Var {
	c := &classModel{arcModel: m, class: &m.classes[index], name: fmt.Sprint("class ", index), balances: map[vertex]solver.Row{}}
	c.kind, c.needs = &m.kinds[c.class.kind], make([][]solver.Term, c.class.fewest+2)
	for range c.needs {
		c.arrivals = append(c.arrivals, map[int32][]solver.Term{})
	}
	minutes := m.Continuous(c.name+" time", 0, solver.Inf, 0)
	c.time, c.balances[home] = m.Equal(c.name+" time", 0, term(minutes, -1)), m.Equal(c.name+" leaves", -1)
	for i := range m.moves[index] {
		c.addMove(&m.moves[index][i])
	}
	if c.kind.joules != nil {
		c.addLevels()
	}
	if m.objective == Fair {
		c.forbidLoops(m.moves[index])
	}
	return minutes
}

var home = vertex{0, none, none}

func (c *classModel) balance(v vertex) solver.Row {
	if _, known := c.balances[v]; !known {
		c.balances[v] = c.Equal(fmt.Sprintf("%s leg %d at %d %d", c.name, v.leg, v.arc, v.station), 0)
	}
	return c.balances[v]
}

func (c *classModel) addMove(mv *move) {
	v := c.Binary(fmt.Sprintf("%s leg %d arc %d to %d", c.name, mv.from.leg, mv.from.arc, mv.to.arc), 0)
	mv.variable = v
	c.AddTerm(c.balance(mv.from), v, -1)
	if mv.shelter != none {
		c.use(c.gateOf(mv.shelter), v, c.class.flow)
		c.use(c.roomOf(mv.shelter), v, c.class.count)
		return
	}
	if c.AddTerm(c.balance(mv.to), v, 1); mv.to.arc == none {
		seconds := c.kind.portAt(mv.to.station).seconds
		c.AddTerm(c.time, v, seconds/60)
		c.use(c.portsOf(mv.to.station), v, c.class.flow*seconds)
		c.arrivals[mv.to.leg][mv.to.station] = append(c.arrivals[mv.to.leg][mv.to.station], term(v, 1))
		return
	}
	s := c.entering(c.class, mv.from, mv.to.arc)
	c.AddTerm(c.time, v, s.seconds/60)
	if c.use(int(mv.to.arc), v, c.class.flow); c.kind.joules != nil {
		c.needs[mv.to.leg] = append(c.needs[mv.to.leg], term(v, s.joules/c.kind.capacity))
	}
}

// entering is the part of an arc that a class drives when it comes from a vertex.
func (p *problem) entering(c *class, from vertex, arc roads.ArcID) start {
	for _, s := range c.starts {
		if from == home && s.arc == arc {
			return s
		}
	}
	return p.startOn(arc, &p.kinds[c.kind], p.Arcs[arc].Start, 0)
}

func (k *kind) portAt(station int32) *port {
	for i := range k.ports {
		if k.ports[i].station == station {
			return &k.ports[i]
		}
	}
	return nil
}

// forbidLoops numbers the arcs of each leg in order. Only fairness could gain by a detached loop, which would add time that nobody drives.
func (c *classModel) forbidLoops(moves []move) {
	size, ranks := float64(len(c.balances)), map[vertex]solver.Var{}
	rank := func(v vertex) solver.Var {
		if _, known := ranks[v]; !known {
			ranks[v] = c.Continuous(c.name+" rank", 0, size, 0)
		}
		return ranks[v]
	}
	for _, mv := range moves {
		if mv.shelter == none && mv.from.arc != none && mv.to.arc != none {
			c.AtMost(c.name+" order", size, term(rank(mv.from), 1), term(rank(mv.to), -1), term(mv.variable, size+1))
		}
	}
}
