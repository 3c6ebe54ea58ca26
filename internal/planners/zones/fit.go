package zones

import "math"

// fit is a zone's cheapest timing on a path beside those already scheduled, at a rate no higher than one of its own.
// It is nil if the path is too narrow for any.
func (s *schedule) fit(z *zone, path []int32, highest int) *column {
	room, risk, ticks := s.roomOn(path, z.earliest), s.riskOn(z, path), s.ticksOf(path)
	best := column{zone: z, path: path, cost: math.Inf(1)}
	consider := func(d departures) {
		// Of two rates that cost the same, the lower leaves more room.
		if cost := s.costOf(z, ticks, risk, &d); cost <= best.cost {
			best.departures, best.arrives, best.cost = d, d.start+ticks/s.perPeriod, cost
		}
		s.work += 50 + len(d.flow)*min(len(risk.cutOff), 4)
	}
	anchors := risk.reopenings(z.earliest)
	s.work += 4 * len(risk.cutOff)
	if s.preemptive && room.least >= 1 {
		most := z.rates[len(z.rates)-1] * s.period / 3600
		for _, anchor := range anchors {
			consider(fill(z, &room, anchor, most, nil))
			if risk.cutOff != nil {
				consider(fill(z, &room, anchor, most, risk.cutOff))
			}
		}
	}
	for rate := highest; rate >= 0; rate-- {
		steady := &s.timetablesOf(z, rate).steady
		if steady.load[0] > room.least {
			continue
		} else if soonest := s.departuresOf(z, rate, z.earliest); s.costOf(z, ticks, pathRisk{}, &soonest) > best.cost {
			break // no later start or lower rate waits less
		}
		start := -1
		for _, anchor := range anchors {
			if anchor > start {
				d := s.firstFit(z, rate, anchor, &room)
				consider(d)
				start = d.start
			}
		}
	}
	if best.flow == nil {
		return nil
	}
	return &best
}

// firstFit finds the first start, from some period, at which a rate fits.
func (s *schedule) firstFit(z *zone, rate, start int, r *room) departures {
	steady := &z.timetables[rate].steady
	for ; ; start++ {
		// A period with no room for the timetable rules out every start up to it.
		if full := s.lastOverflow(steady.load, start, r); full != none {
			start = full
		} else if d := s.departuresOf(z, rate, start); start >= steady.start || s.lastOverflow(d.load, start, r) == none {
			return d
		}
	}
}

func (s *schedule) lastOverflow(load []float64, start int, r *room) (period int) {
	for i := len(load) - 1; i >= 0; i-- {
		if s.work += 2; load[i] > r.at(start+i)+tiny {
			return start + i
		}
	}
	return none
}

// fill sends, in each period from a first, as many whole vehicles as are ready and have room. It pauses while the path is cut off, unless that is for good.
func fill(z *zone, r *room, first int, most float64, cutOff series) departures {
	d := departures{start: first, rate: none}
	for t, gone := first, 0.0; gone < z.vehicles; t++ {
		leaving := math.Floor(max(min(r.at(t), z.readyBy(t)-gone, max(most, 1)), 0) + tiny)
		if t < len(cutOff)-1 && cutOff[t] > 0 {
			leaving = 0
		}
		if gone += leaving; gone == 0 {
			d.start++
		} else {
			d.flow = append(d.flow, leaving)
		}
	}
	d.load, d.wait = d.flow, z.waitOf(d.start, d.flow)
	return d
}
