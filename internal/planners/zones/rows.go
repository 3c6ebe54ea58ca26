package zones

// addRows adds those that a point breaks, and counts them. With no point, it adds all that any point could break.
func (m *master) addRows(values []float64) (added int) {
	// A zone has one column in all, so with no point it puts on a row the most that any of its columns does.
	share, join := func(int) float64 { return 1 }, func(a, b float64) float64 { return max(a, b) }
	if values != nil {
		share = func(column int) float64 {
			if int(m.vars[column]) >= len(values) {
				return 0
			}
			return values[m.vars[column]]
		}
		join = func(a, b float64) float64 { return a + b }
	}
	const slack = 1e-7
	byZone := make([][]float64, len(m.zones))
	for road := range int32(len(m.roads)) {
		var total []float64
		for _, x := range m.onRoad[road] {
			c, y := m.columns[x.column], share(x.column)
			if y < tiny {
				continue
			}
			row, from := &byZone[c.zone.index], c.start+x.after
			*row = append(*row, make([]float64, max(from+len(c.load)-len(*row), 0))...)
			for i, load := range c.load {
				(*row)[from+i] = join((*row)[from+i], y*load)
			}
		}
		for zone := 0; len(m.onRoad[road]) > 0 && zone < len(byZone); zone++ {
			total = append(total, make([]float64, max(len(byZone[zone])-len(total), 0))...)
			for period, load := range byZone[zone] {
				total[period] += load
			}
			byZone[zone] = byZone[zone][:0]
		}
		for period, load := range total {
			if _, has := m.capacities[road][period]; !has && load > m.roads[road].capacity+slack {
				m.limitRoad(road, period)
				added++
			}
		}
	}
	if !m.convergent {
		return added
	}
	used, needed, leaving := map[use]float64{}, make([]float64, len(m.arcs)), make([]float64, m.nodes)
	for index, c := range m.columns {
		for i := 0; share(index) >= tiny && i < len(c.path); i++ {
			key := use{c.zone.index, c.path[i]}
			used[key] = join(used[key], share(index))
			needed[key.of] = max(needed[key.of], used[key])
		}
	}
	for id, x := range needed {
		leaving[m.arcs[id].from] += x
	}
	isWanted := make([]bool, m.nodes)
	for node, sum := range leaving {
		if _, has := m.nodeRows[int32(node)]; !has && sum > 1+slack {
			isWanted[node], added = true, added+1
		}
	}
	m.limitNodes(isWanted)
	return added
}
