package zones

// prices are the master's duals, as what a column earns for its zone and pays for all else.
type prices struct {
	*problem
	earns []float64   // by zone
	tolls [][]float64 // by road and period, for each vehicle
	fees  []map[int32]float64
	bars  []map[int32]float64
	gates map[int32]float64 // for each vehicle
	until int               // the period from which there are no tolls
}

// pricesAt takes the duals of the rows that the model had when it was solved.
func (m *master) pricesAt(duals []float64) *prices {
	p := &prices{problem: m.problem, tolls: make([][]float64, len(m.roads)), gates: map[int32]float64{}}
	for _, row := range m.zoneRows {
		p.earns, p.fees, p.bars = append(p.earns, duals[row]), append(p.fees, map[int32]float64{}), append(p.bars, map[int32]float64{})
	}
	for road, rows := range m.capacities {
		for period, row := range rows {
			if duals[row] < 0 {
				p.tolls[road] = append(p.tolls[road], make([]float64, max(period+1-len(p.tolls[road]), 0))...)
				p.tolls[road][period], p.until = -duals[row], max(p.until, period+1)
			}
		}
	}
	for key, row := range m.takes {
		p.fees[key.zone][key.of] = max(-duals[row], 0)
	}
	for key, row := range m.yields {
		p.bars[key.zone][key.of] = max(-duals[row], 0)
	}
	for gate, row := range m.shelters {
		p.gates[gate] = max(-duals[row], 0)
	}
	return p
}

// feeOf is what a zone pays for an arc whenever it comes.
func (p *prices) feeOf(z *zone, id int32) float64 {
	return p.fees[z.index][id] + p.bars[z.index][p.arcs[id].road] + p.gates[id]*z.vehicles
}

// tollOf is what a load pays on a road that it begins to enter in some period.
func (p *prices) tollOf(road int32, period int, load []float64) (sum float64) {
	tolls := p.tolls[road]
	for i := range max(min(len(load), len(tolls)-period), 0) {
		sum += load[i] * tolls[period+i]
	}
	return sum
}

// reduced is a column's reduced cost, the paper's (12).
func (p *prices) reduced(c *column) float64 {
	sum := c.cost - p.earns[c.zone.index]
	for _, id := range c.path {
		sum += p.feeOf(c.zone, id)
	}
	p.visit(c.path, func(road int32, after int) { sum += p.tollOf(road, c.start+after, c.load) })
	return sum
}
