package sim

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// reserveWorth is the seconds that a driver gives to keep their reserve, and as many again to keep the last of it.
const reserveWorth = 3600

// firstStop is the part of a plan that a driver acts on. They plan the rest anew at each station.
type firstStop struct {
	way
	station int32   // None to drive straight to the shelter
	target  float64 // the level to which they would charge there
}

// stopSearch finds the quickest way to a shelter by as many stations as it takes. It is A* over the
// stations, with each leg looked up only when its bound comes first, since a leg may need a new tree.
type stopSearch struct {
	*Simulation
	id       vehicles.ID
	gauge    energy.Gauge
	reserve  float64
	fastest  float64 // the watts of the best station
	usable   []int32
	onward   map[int32]onward
	arrivals []arrival
	open     []lead // the most promising last
	settled  map[int32]bool

	best     firstStop
	bestCost float64
}

// onward is the way from a station to the shelter.
type onward struct{ seconds, need float64 }

// arrival is the outset, or a station reached by some legs.
type arrival struct {
	outset
	station       int32
	cost, level   float64
	first         firstStop
	secondsToSafe float64
}

// lead is a leg to a station that may be worth taking.
type lead struct {
	bound   float64
	from    int // an arrival
	station int32
	stage   uint8
	reached arrival
}

// The stages of a lead.
const (
	guessed uint8 = iota
	onOpenRoads
	exact
)

// planStops returns the direct way if a vehicle can drive it with its reserve, and also if no station can help.
// With mustUse, it considers only the plans that start at that station.
func (s *Simulation) planStops(id vehicles.ID, from outset, direct way, mustUse int32) firstStop {
	best := firstStop{way: direct, station: none}
	gauge, runsOut := s.gaugeOf(id)
	if !runsOut || !direct.Exists() {
		return best
	}
	best.hop = s.hopOf(id, direct)
	level, need := s.levelAt(id, gauge, s.queue.Now()), s.need(id, best.hop, direct.Pos)
	if level-need >= gauge.Reserve*gauge.Capacity || len(s.stations) == 0 {
		return best
	}
	q := stopSearch{
		Simulation: s, id: id, gauge: gauge, reserve: gauge.Reserve * gauge.Capacity,
		onward: map[int32]onward{}, settled: map[int32]bool{}, best: best, bestCost: math.Inf(1),
	}
	for i := range s.stations {
		if station := &s.stations[i]; station.Fuel == gauge.Fuel && (station.Opens <= s.queue.Now() || mustUse == int32(i) || s.outlookOf(id, int32(i)).WorksFrom > 0) {
			q.usable, q.fastest = append(q.usable, int32(i)), max(q.fastest, station.Speed(&gauge.Powertrain))
		}
	}
	if mustUse == none {
		q.bestCost = float64(direct.Seconds) + q.priceOfArriving(level-need)
	}
	q.arrivals = []arrival{{outset: from, station: none, level: level, secondsToSafe: float64(direct.Seconds)}}
	q.addLeads(0, func(station int32) bool { return mustUse == none || station == mustUse })
	q.run()
	return q.best
}

func (s *Simulation) needOf(id vehicles.ID, w way) float64 {
	if !w.Exists() {
		return math.Inf(1)
	}
	return s.need(id, s.hopOf(id, w), w.Pos)
}

// priceOfDipping is the seconds that it is worth to a driver not to be left with some joules.
func (q *stopSearch) priceOfDipping(left float64) float64 {
	switch {
	case left < 0:
		return math.Inf(1)
	case left >= q.reserve:
		return 0
	}
	return reserveWorth * (1 - left/q.reserve)
}

// priceOfArriving adds the price of any dip at all, which a driver who is still on the way to the first station cannot avoid.
func (q *stopSearch) priceOfArriving(left float64) float64 {
	if price := q.priceOfDipping(left); price > 0 {
		return price + reserveWorth
	}
	return 0
}

func (q *stopSearch) onwardFrom(station int32) onward {
	o, known := q.onward[station]
	if !known {
		w := q.chooseShelter(q.id, q.outsetAt(q.stations[station].Place))
		o = onward{float64(w.Seconds), q.needOf(q.id, w)}
		q.onward[station] = o
	}
	return o
}

// rest is a bound on the seconds from reaching a station with some level until the shelter.
func (q *stopSearch) rest(station int32, at, level float64) float64 {
	o := q.onwardFrom(station)
	wait := q.outlookOf(q.id, station).Wait(q.queue.Now() + engine.Seconds(min(at, 1e8)))
	return wait + q.stations[station].Handling.Seconds() + min(max(o.need+q.reserve-level, 0)/q.fastest, reserveWorth+max(o.need-level, 0)/q.fastest) + o.seconds
}

func (q *stopSearch) addLeads(index int, wanted func(station int32) bool) {
	from := &q.arrivals[index]
	most := q.gauge.Capacity
	if index == 0 {
		most = from.level
	}
	point := q.net.PlacePoint(from.place)
	for _, station := range q.usable {
		if q.settled[station] || !wanted(station) {
			continue
		}
		// A planning network's drawing says nothing of its lengths.
		var metres float64
		if !q.net.IsPlanning() {
			const leeway = 100
			metres = max(planar.Distance(point, q.net.PlacePoint(q.stations[station].Place))-leeway, 0)
		}
		if !q.gauge.IsPhysical() && metres*q.gauge.Consumption > most {
			continue
		}
		seconds := max(metres/fastest, from.secondsToSafe-q.onwardFrom(station).seconds)
		q.add(lead{bound: from.cost + seconds + q.rest(station, from.cost+seconds, most), from: index, station: station})
	}
}

func (q *stopSearch) add(l lead) {
	if l.bound < q.bestCost {
		at, _ := slices.BinarySearchFunc(q.open, l.bound, func(other lead, bound float64) int { return cmp.Compare(bound, other.bound) })
		q.open = slices.Insert(q.open, at, l)
	}
}

func (q *stopSearch) run() {
	for len(q.open) > 0 {
		l := q.open[len(q.open)-1]
		if q.open = q.open[:len(q.open)-1]; l.bound >= q.bestCost {
			return
		}
		switch {
		case q.settled[l.station]:
		case l.stage == exact:
			q.settle(l.reached)
		case l.stage == guessed && q.drivers[q.id].knows != 0:
			// Most leads end here, and then cost no tree for what this driver alone knows.
			from := &q.arrivals[l.from]
			seconds := from.cost + float64(from.search(q.guide.tree(q.goalOf(l.station), 0, 0)).Seconds)
			l.stage, l.bound = onOpenRoads, max(l.bound, seconds+q.rest(l.station, seconds, q.gauge.Capacity))
			q.add(l)
		default:
			q.follow(l)
		}
	}
}

// follow drives a lead's leg, after charging for it if it starts at a station.
func (q *stopSearch) follow(l lead) {
	from := &q.arrivals[l.from]
	leg := q.wayToStation(q.id, l.station, from.outset)
	need := q.needOf(q.id, leg)
	to := arrival{outset: q.outsetAt(q.stations[l.station].Place), station: l.station, secondsToSafe: q.onwardFrom(l.station).seconds}
	if l.from == 0 {
		to.first, to.level = firstStop{leg, l.station, 0}, from.level-need
		to.cost = q.priceOfDipping(to.level)
	} else {
		to.first, to.cost, to.level = q.chargeFor(from, need)
	}
	to.cost += float64(leg.Seconds)
	if !math.IsInf(to.cost, 1) {
		q.add(lead{bound: to.cost + q.rest(l.station, to.cost, to.level), station: l.station, stage: exact, reached: to})
	}
}

// slack is the metres that a driver allows for the lanes that they will happen to take.
const slack = 50

// targetFor is the level to which a driver charges for a leg. One who has been caught short allows for more each time.
func (s *Simulation) targetFor(id vehicles.ID, gauge energy.Gauge, need float64) float64 {
	need *= float64(1 + s.energy.drivers[id].misjudged)
	return min(max(need+gauge.Reserve*gauge.Capacity+slack*gauge.Consumption, gauge.ChargeTo*gauge.Capacity), gauge.Capacity)
}

// chargeFor has a driver take on enough for a leg, and returns the cost so far and the level at its end.
func (q *stopSearch) chargeFor(at *arrival, need float64) (first firstStop, cost, left float64) {
	station := &q.stations[at.station]
	target := q.targetFor(q.id, q.gauge, need)
	if need > target || need+q.reserve <= at.level || target <= at.level+slack*q.gauge.Consumption/2 {
		return first, math.Inf(1), 0 // out of reach, or no reason to stop here
	}
	seconds, level := station.Stop(&q.gauge.Powertrain, at.level, target, 1)
	if first = at.first; first.target == 0 {
		first.target = target
	}
	wait := q.outlookOf(q.id, at.station).Wait(q.queue.Now() + engine.Seconds(min(at.cost, 1e8)))
	return first, at.cost + wait + seconds + q.priceOfArriving(level-need), level - need
}

func (q *stopSearch) settle(at arrival) {
	q.settled[at.station], q.arrivals = true, append(q.arrivals, at)
	o := q.onwardFrom(at.station)
	if first, cost, _ := q.chargeFor(&at, o.need); cost+o.seconds < q.bestCost {
		q.best, q.bestCost = first, cost+o.seconds
	}
	// Where one stop will do, a second can pay only at a faster station.
	speed := q.stations[at.station].Speed(&q.gauge.Powertrain)
	q.addLeads(len(q.arrivals)-1, func(other int32) bool {
		return o.need+q.reserve > q.gauge.Capacity || q.stations[other].Speed(&q.gauge.Powertrain) > speed
	})
}
