package zones

import (
	"fmt"
	"math"

	"github.com/evacsim/evacsim/internal/solver"
)

// master is the paper's programme (5) to (11) over some columns. Its (8) is stated for each zone, which is the same for whole
// numbers and tighter for fractions. Most rows never bind, so a row is added only once it is needed.
type master struct {
	*problem
	model   solver.Model
	columns []*column
	vars    []solver.Var
	known   map[string]int // into columns
	onRoad  [][]crossing

	zoneRows   []solver.Row
	leftOut    []solver.Var
	shelters   map[int32]solver.Row // by gate
	capacities []map[int]solver.Row // by road and period
	nodeRows   map[int32]solver.Row
	ways       map[int32]solver.Var // by arc: it is in the tree
	widened    map[int32]solver.Var // by road: it takes the opposite lanes
	takes      map[use]solver.Row   // a zone takes only arcs of the tree
	yields     map[use]solver.Row   // and no road whose lanes are reversed
}

// crossing is a column on a road, which it reaches some periods after its start.
type crossing struct{ column, after int }

type use struct {
	zone int
	of   int32
}

func newMaster(p *problem) *master {
	m := &master{
		problem: p, model: solver.Model{Name: Name}, known: map[string]int{}, onRoad: make([][]crossing, len(p.roads)),
		shelters: map[int32]solver.Row{}, capacities: make([]map[int]solver.Row, len(p.roads)), nodeRows: map[int32]solver.Row{},
		ways: map[int32]solver.Var{}, widened: map[int32]solver.Var{}, takes: map[use]solver.Row{}, yields: map[use]solver.Row{},
	}
	for _, z := range p.zones {
		m.leftOut = append(m.leftOut, m.model.Continuous("left out "+z.Name, 0, solver.Inf, z.leftOut()))
		m.zoneRows = append(m.zoneRows, m.model.Equal("zone "+z.Name, 1, solver.Term{Var: m.leftOut[z.index], Coef: 1}))
	}
	for _, gate := range p.gatesFor(none) {
		if id := p.arcs[gate].shelter; p.room[id] < math.MaxInt32 {
			m.shelters[gate] = m.model.AtMost("shelter "+p.setup.Shelters[id].Name, float64(p.room[id]))
		}
	}
	return m
}

func (c *column) key() string { return fmt.Sprint(c.zone.index, c.rate, c.start, c.path) }

// add reports whether a column is new.
func (m *master) add(c *column) bool {
	key, index := c.key(), len(m.columns)
	if _, isKnown := m.known[key]; isKnown {
		return false
	}
	// With no upper bound of its own, a column's whole price is in the duals of the rows.
	v := m.model.Integer(fmt.Sprintf("plan %d of %s at %d rate %g", index, c.zone.Name, c.start, c.zone.rates[c.rate]), 0, solver.Inf, c.cost)
	m.known[key], m.columns, m.vars = index, append(m.columns, c), append(m.vars, v)
	m.model.AddTerm(m.zoneRows[c.zone.index], v, 1)
	if row, isLimited := m.shelters[c.path[len(c.path)-1]]; isLimited {
		m.model.AddTerm(row, v, c.zone.vehicles)
	}
	m.visit(c.path, func(road int32, after int) {
		m.onRoad[road] = append(m.onRoad[road], crossing{index, after})
		for i := 0; m.capacities[road] != nil && i < len(c.load); i++ {
			if row, has := m.capacities[road][c.start+after+i]; has {
				m.model.AddTerm(row, v, c.load[i])
			}
		}
		if _, has := m.widened[m.roads[road].opposite]; has {
			m.yield(index, road)
		}
	})
	for _, id := range c.path {
		if _, has := m.nodeRows[m.arcs[id].from]; has {
			m.take(index, id)
		}
	}
	return true
}

func (m *master) take(column int, arc int32) {
	if _, has := m.ways[arc]; !has {
		m.ways[arc] = m.model.Binary(fmt.Sprint("tree ", arc), 0)
		m.model.AddTerm(m.nodeRows[m.arcs[arc].from], m.ways[arc], 1)
	}
	m.tie(m.takes, "takes", column, arc, 0, solver.Term{Var: m.ways[arc], Coef: -1})
}

func (m *master) yield(column int, road int32) {
	m.tie(m.yields, "yields", column, road, 1, solver.Term{Var: m.widened[m.roads[road].opposite], Coef: 1})
}

// tie puts a column in its zone's row for an arc or a road.
func (m *master) tie(rows map[use]solver.Row, name string, column int, to int32, limit float64, term solver.Term) {
	key := use{m.columns[column].zone.index, to}
	if _, has := rows[key]; !has {
		rows[key] = m.model.AtMost(fmt.Sprint("zone ", key.zone, " ", name, " ", to), limit, term)
	}
	m.model.AddTerm(rows[key], m.vars[column], 1)
}

func (m *master) limitRoad(road int32, period int) {
	r := &m.roads[road]
	row := m.model.AtMost(fmt.Sprint("road ", road, " at ", period), r.capacity)
	if m.capacities[road] == nil {
		m.capacities[road] = map[int]solver.Row{}
	}
	m.capacities[road][period] = row
	for _, x := range m.onRoad[road] {
		if c := m.columns[x.column]; period >= c.start+x.after && period < c.start+x.after+len(c.load) {
			m.model.AddTerm(row, m.vars[x.column], c.load[period-c.start-x.after])
		}
	}
	if r.lanes == 0 {
		return
	} else if _, has := m.widened[road]; !has {
		m.widened[road] = m.model.Binary(fmt.Sprint("widened ", road), 0)
		for _, x := range m.onRoad[r.opposite] {
			m.yield(x.column, r.opposite)
		}
	}
	m.model.AddTerm(row, m.widened[road], r.capacity-r.widest())
}

func (m *master) limitNodes(isWanted []bool) {
	for node, wanted := range isWanted {
		if wanted {
			m.nodeRows[int32(node)] = m.model.AtMost(fmt.Sprint("node ", node), 1)
		}
	}
	for index, c := range m.columns {
		for _, id := range c.path {
			if isWanted[m.arcs[id].from] {
				m.take(index, id)
			}
		}
	}
}

// values is a plan as a point of the model, which must have its columns.
func (m *master) values(columns []*column) []float64 {
	count, _ := m.model.Size()
	values, s := make([]float64, count), m.scheduleOf(columns)
	for i, c := range columns {
		if c == nil {
			values[m.leftOut[i]] = 1
		} else {
			values[m.vars[m.known[c.key()]]] = 1
		}
	}
	for arc, v := range m.ways {
		if from := m.arcs[arc].from; s.passing[from] > 0 && s.way[from] == arc {
			values[v] = 1
		}
	}
	for road, v := range m.widened {
		if s.isWidened(road) {
			values[v] = 1
		}
	}
	return values
}

func (m *master) planAt(values []float64) []*column {
	chosen := make([]*column, len(m.zones))
	for i, c := range m.columns {
		if values[m.vars[i]] > 0.5 {
			chosen[c.zone.index] = c
		}
	}
	return chosen
}
