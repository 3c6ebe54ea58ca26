package ctm

import "github.com/evacsim/evacsim/internal/solver"

// Master is the strengthened master problem (6a) to (6m), less Θ: links have no cells, and vehicles wait at nodes.
// Its value is never above that of Whole for the same design.
func (p *Problem) Master() *Programme {
	m := p.newProgramme("master", p.Periods, nil)
	m.addChoices(false)
	m.addSources()
	m.addShelters(false)
	first, last := p.Windows()
	for e := range p.Links {
		l := &p.Links[e]
		for t := first[l.From]; t+l.Cells <= last[l.To]; t++ {
			m.addPassage(e, t)
			if t > first[l.From] && l.Cells > 0 && (l.Open != nil || p.Steady(l, l.MostLanes()) < l.Flow[l.MostLanes()] || p.Steady(l, l.Lanes) < l.Flow[l.Lanes]) {
				row := m.AtMost(name("6k", e, t), 0, plus(m.Enter[e][t]), solver.Term{Var: m.Enter[e][t-1], Coef: p.Wave})
				m.byLanes(row, e, p.Wave*l.Open.At(t), l.Storage)
			}
		}
		m.addLeastFlow(e)
	}
	// Only where a link with cells ends is there a cell to wait in.
	hasQueue := make([]bool, p.Nodes)
	for _, l := range p.Links {
		hasQueue[l.To] = hasQueue[l.To] || l.Cells > 0
	}
	for node := range p.Nodes {
		for t := first[node]; t < last[node] && hasQueue[node]; t++ {
			waiting := m.amount(name("wait", node, t), solver.Inf, 1)
			m.flowAt(node, t, waiting, 1)
			m.flowAt(node, t+1, waiting, -1)
		}
	}
	return m
}

// Static is the programme (A1) to (A14), with the cost of either traffic that has no time.
func (p *Problem) Static(traffic Traffic) *Programme {
	m := p.newProgramme("network-design", 1, nil)
	m.addChoices(true)
	m.addShelters(true)
	for i, s := range p.Sources {
		m.Leave[i][0] = m.Continuous(name("leave", i), s.Vehicles(), s.Vehicles(), (Ends-1)*p.Hours)
		m.flowAt(s.Node, 0, m.Leave[i][0], -1)
	}
	for e := range p.Links {
		l, v := &p.Links[e], m.amount(name("X", e), solver.Inf, 0)
		m.Enter[e][0], m.Exit[e][0] = v, v
		m.flowAt(l.From, 0, v, 1)
		m.flowAt(l.To, 0, v, -1)
		if m.addLeastFlow(e); l.IsTurn() {
			continue
		}
		sum := m.Equal(name("pieces", e), 0, minus(v))
		for lanes := 1; lanes < len(l.Flow); lanes++ {
			for k, piece := range p.Pieces(l, lanes, traffic) {
				part := m.amount(name("X", e, lanes, k), solver.Inf, piece.Cost)
				m.AddTerm(sum, part, 1)
				m.AtMost(name("A8", e, lanes, k), 0, plus(part), solver.Term{Var: m.Lanes[e][lanes], Coef: -piece.Width})
			}
		}
	}
	return m
}
