package zones

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// What the fire adds to a vehicle's cost, in hours. One who meets a burning road may yet find another; one at home has no such chance.
const (
	caughtCost     = 300
	cutOffCost     = 25
	exposureFactor = 3   // for each hour near the fire
	fireMargin     = 600 // seconds by which a vehicle should be ahead of it
)

// span is some periods, up to but not including the second.
type span struct{ from, until int }

// forecast is when the fire bars each road, and when it is near.
type forecast struct {
	closed, near [][]span
	period       float64
	last         int // the period from which nothing changes
}

func newForecast(setup *sim.Setup, g *graph) *forecast {
	f := &forecast{period: g.period}
	// A fire that outlasts the run is as good as over by then.
	end := float32(setup.Until.Seconds())
	inPeriods := func(spans []hazards.Span, ahead float64) (periods []span) {
		for _, s := range spans {
			if s.From >= end || s.Until <= 0 {
				continue
			}
			added := span{int(max(float64(s.From)-ahead, 0) / f.period), unreached}
			if f.last = max(f.last, added.from); s.Until < end {
				added.until = int(math.Ceil(float64(s.Until) / f.period))
				f.last = max(f.last, added.until)
			}
			periods = append(periods, added)
		}
		return periods
	}
	for id := range network.LinkID(len(g.net.Links)) {
		burning, near := setup.Fire.SpansOn(id)
		f.closed, f.near = append(f.closed, inPeriods(burning, fireMargin+freeSeconds(g.net, id))), append(f.near, inPeriods(near, 0))
	}
	for _, shelter := range setup.Shelters[:len(g.plain.Shelters)] {
		var burning []hazards.Span
		if at := setup.Fire.Reaches(shelter.Point(g.net)); !shelter.IsExit() && at != engine.Never {
			burning = []hazards.Span{{From: float32(at.Seconds()), Until: hazards.Forever}}
		}
		f.closed, f.near = append(f.closed, inPeriods(burning, fireMargin)), append(f.near, nil)
	}
	return f
}

// series is a value for each period. The last holds for ever, and with none it is 0.
type series []float64

// cost is that of some departures, where the series is the cost of one.
func (s series) cost(d *departures) (sum float64) {
	for i := 0; len(s) > 0 && i < len(d.flow); i++ {
		sum += d.flow[i] * s[min(d.start+i, len(s)-1)]
	}
	return sum
}

// rise adds to a series of changes, which accumulate turns into values.
func (s series) rise(over span, earlier int, by float64) {
	if s[min(max(over.from-earlier, 0), len(s)-1)] += by; over.until != unreached {
		s[min(max(over.until-earlier, 0), len(s)-1)] -= by
	}
}

func (s series) accumulate() {
	for i := 1; i < len(s); i++ {
		s[i] += s[i-1]
	}
}

// homeRisk is, by the period in which one of a zone's vehicles leaves, the chance that the fire came first, and its hours near it.
type homeRisk struct{ caught, exposed series }

func (r homeRisk) cost(d *departures) float64 {
	return caughtCost*r.caught.cost(d) + exposureFactor*r.exposed.cost(d)
}

func (f *forecast) threatTo(setup *sim.Setup, z *zone) homeRisk {
	var caught, near []span
	end := 0
	for _, id := range z.Origins {
		home, _ := setup.OriginPoint(id)
		if at := setup.Fire.Reaches(home); at < setup.Until {
			caught = append(caught, span{int(max(at.Seconds()-fireMargin, 0) / f.period), unreached})
			end = max(end, caught[len(caught)-1].from)
		}
		if link := setup.Origins[id].Place.Link; link != none {
			near = append(near, f.near[link]...)
		} else if out := setup.Network.Outgoing(setup.Origins[id].Place.Junction); len(out) > 0 {
			near = append(near, f.near[out[0]]...)
		}
	}
	if caught == nil && near == nil {
		return homeRisk{}
	}
	f.last = max(f.last, end)
	r, share := homeRisk{make(series, f.last+1), make(series, f.last+1)}, 1/float64(len(z.Origins))
	for _, s := range caught {
		r.caught.rise(s, 0, share)
	}
	for _, s := range near {
		r.exposed.rise(s, 0, share*f.period/3600)
	}
	r.caught.accumulate()
	r.exposed.accumulate()
	r.exposed.accumulate()
	return r
}

// pathRisk is, by the period in which a vehicle leaves, 1 if it finds its path closed, and its hours near the fire on the way.
type pathRisk struct{ cutOff, exposed series }

func (r pathRisk) cost(d *departures) float64 {
	return cutOffCost*r.cutOff.cost(d) + exposureFactor*r.exposed.cost(d)
}

func (p *problem) riskOn(z *zone, path []int32) (r pathRisk) {
	f := p.fire
	if f == nil || !slices.ContainsFunc(path, func(id int32) bool { road := p.arcs[id].road; return f.closed[road] != nil || f.near[road] != nil }) {
		return r
	}
	r = pathRisk{make(series, f.last+1), make(series, f.last+1)}
	seconds := z.Mean
	for _, id := range path {
		a, after := &p.arcs[id], int(seconds/p.period)
		for _, s := range f.closed[a.road] {
			r.cutOff.rise(s, after, 1)
		}
		for _, s := range f.near[a.road] {
			r.exposed.rise(s, after, float64(a.ticks)*p.tick/3600)
		}
		seconds += float64(a.ticks) * p.tick
	}
	r.cutOff.accumulate()
	r.exposed.accumulate()
	for i := range r.cutOff {
		r.cutOff[i], r.exposed[i] = min(r.cutOff[i], 1), max(r.exposed[i], 0)
	}
	return r
}

// reopenings lists a first period, and each later one in which a path has just become open again.
func (r pathRisk) reopenings(first int) []int {
	periods := []int{first}
	for t := first + 1; t < len(r.cutOff); t++ {
		if r.cutOff[t] < r.cutOff[t-1] {
			periods = append(periods, t)
		}
	}
	return periods
}
