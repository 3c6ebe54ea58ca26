package zones

import "math"

// departures is how a zone empties, by period from its start.
type departures struct {
	start int
	// flow is who leaves: nobody before they are due, and nobody before they are ready.
	flow []float64
	// load is the room that it takes on a road: its flow, or its timetable where that is more.
	load []float64
	wait float64 // vehicle-periods from ready to leaving
	rate int     // an index into the zone's; None if it varies
}

// timetables keeps a zone's departures at one rate.
type timetables struct {
	// From the start of steady, every driver is ready when due, so later starts differ from it only by their wait.
	steady departures
	early  []*departures // by start from the earliest
}

const tiny = 1e-9

func (p *problem) timetablesOf(z *zone, rate int) *timetables {
	t := &z.timetables[rate]
	if t.steady.flow == nil {
		perPeriod, start := z.rates[rate]*p.period/3600, z.earliest
		for i, ready := range z.ready {
			start = max(start, z.earliest+i+1-int(ready/perPeriod+tiny))
		}
		t.steady, t.early = p.newDepartures(z, rate, start), make([]*departures, start-z.earliest)
	}
	return t
}

func (p *problem) departuresOf(z *zone, rate, start int) departures {
	t := p.timetablesOf(z, rate)
	if d := t.steady; start >= d.start {
		d.start, d.wait = start, d.wait+z.vehicles*float64(start-d.start)
		return d
	}
	if kept := t.early[start-z.earliest]; kept != nil {
		return *kept
	}
	const mostKept = 8 << 20
	d := p.newDepartures(z, rate, start)
	if p.periodsMade += len(d.flow); p.periodsMade < mostKept {
		t.early[start-z.earliest] = &d
	}
	return d
}

func (p *problem) newDepartures(z *zone, rate, start int) departures {
	d, perPeriod := departures{start: start, rate: rate}, z.rates[rate]*p.period/3600
	for due, gone, t := 0.0, 0.0, start; gone < z.vehicles-tiny; t++ {
		dueNext := min(perPeriod*float64(t-start+1), z.vehicles)
		goneNext := min(dueNext, z.readyBy(t))
		d.flow, d.load = append(d.flow, goneNext-gone), append(d.load, max(goneNext-gone, dueNext-due))
		due, gone = dueNext, goneNext
	}
	d.wait = z.waitOf(start, d.flow)
	return d
}

func (z *zone) waitOf(start int, flow []float64) (wait float64) {
	for t, gone := z.earliest, 0.0; t < start+len(flow); t++ {
		if t >= start {
			gone += flow[t-start]
		}
		wait += math.Max(z.readyBy(t)-gone, 0)
	}
	return wait
}

// column is one zone's whole plan. It never changes.
type column struct {
	zone *zone
	path []int32
	departures
	arrives int // the period in which its first vehicle does
	cost    float64
}

// end is the period by which all have arrived.
func (c *column) end() int { return c.arrives + len(c.flow) }

func (p *problem) newColumn(z *zone, path []int32, d departures) *column {
	ticks := p.ticksOf(path)
	return &column{z, path, d, d.start + ticks/p.perPeriod, p.costOf(z, ticks, p.riskOn(z, path), &d)}
}

// costOf is the vehicle-hours from ready to arrival, with what the horizon and the fire add.
func (p *problem) costOf(z *zone, ticks int, risk pathRisk, d *departures) float64 {
	seconds := d.wait*p.period + z.vehicles*(float64(ticks)*p.tick+z.Mean)
	return seconds/3600 + lateCost*p.late(d.flow, d.start+ticks/p.perPeriod) + z.atHome.cost(d) + risk.cost(d)
}

// late counts those of a flow, which begins to arrive in some period, who do so after the horizon.
func (p *problem) late(flow []float64, arrives int) (vehicles float64) {
	for i := max(p.horizon-arrives, 0); i < len(flow); i++ {
		vehicles += flow[i]
	}
	return vehicles
}

// visit calls a function with each road of a path that has a capacity, and the periods that it takes to get there.
func (g *graph) visit(path []int32, each func(road int32, after int)) {
	ticks := 0
	for _, id := range path {
		a := &g.arcs[id]
		if !math.IsInf(g.roads[a.road].capacity, 1) {
			each(a.road, ticks/g.perPeriod)
		}
		ticks += a.ticks
	}
}
