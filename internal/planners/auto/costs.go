package auto

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/congestion"
	"github.com/evacsim/evacsim/internal/sim"
)

// The seconds that a trip would be lengthened by to avoid the fire.
const (
	burningCost   = 3600 // a road that burns
	closeCallCost = 1800 // one that is about to
	lead          = 900  // how far ahead of the fire is no close call
)

// danger is what the possible fires add to a trip, on average, in each step of time.
type danger struct {
	from, every   float64
	burning, near [][]float32 // by step, then link: seconds; and the share of fires that are near
	shelters      []float64   // when the first fire closes each
	homes         []float64   // when the first comes near each origin
	burnt         []float64   // and when it reaches it
}

func newDanger(setup *sim.Setup, fires []*sim.Fire, from, every engine.Time, steps int) *danger {
	d, never := &danger{from: from.Seconds(), every: every.Seconds()}, []float64{math.Inf(1)}
	d.shelters, d.homes = slices.Repeat(never, len(setup.Shelters)), slices.Repeat(never, len(setup.Origins))
	d.burnt = slices.Clone(d.homes)
	for range steps {
		d.burning, d.near = append(d.burning, make([]float32, len(setup.Network.Links))), append(d.near, make([]float32, len(setup.Network.Links)))
	}
	for _, fire := range fires {
		if fire != nil {
			d.add(setup, fire, 1/float32(len(fires)))
		}
	}
	return d
}

func (d *danger) add(setup *sim.Setup, fire *sim.Fire, weight float32) {
	for link := range network.LinkID(len(setup.Network.Links)) {
		burning, near := fire.SpansOn(link)
		// Links in a row share one fire, so each counts by its length.
		part := weight * min(0.1+setup.Network.Links[link].Length/2000, 1)
		for step := 0; step < len(d.near) && len(burning)+len(near) > 0; step++ {
			from := float32(d.from + float64(step)*d.every)
			until := from + float32(d.every)
			if slices.ContainsFunc(near, func(s hazards.Span) bool { return s.From < until && s.Until > from }) {
				d.near[step][link] += weight
			}
			if i := slices.IndexFunc(burning, func(s hazards.Span) bool { return s.Until > from }); i >= 0 && burning[i].From < until {
				d.burning[step][link] += part * burningCost
			} else if i >= 0 {
				d.burning[step][link] += part * closeCallCost * max(1-(burning[i].From-until)/lead, 0)
			}
		}
	}
	for id := range setup.Shelters {
		if shelter := &setup.Shelters[id]; !shelter.IsExit() {
			d.shelters[id] = min(d.shelters[id], fire.Reaches(shelter.Point(setup.Network)).Seconds())
		}
	}
	for id := range setup.Origins {
		if home, isKnown := setup.OriginPoint(sim.OriginID(id)); isKnown {
			if spans := fire.Hazard.AppendSpans(nil, home, fire.ExposureDistance); len(spans) > 0 {
				d.homes[id] = min(d.homes[id], float64(spans[0].From))
			}
			d.burnt[id] = min(d.burnt[id], fire.Reaches(home).Seconds())
		}
	}
}

// costs are the links' times over the last few runs, and what each driver's passing costs the others.
type costs struct {
	*danger
	outlook
	net   *network.Network
	times *congestion.Times
	tolls [][]float32 // by step, then link
}

// outlook is how drivers weigh what they do to others, and the fire. No one suits every town, so the rounds take turns.
type outlook struct {
	spillback     float32 // the weight of the delay in the queue behind a bottleneck
	courtesy      float32 // and of the time that the queue has left, for which one more vehicle holds up all who come
	fear, shyness float32 // the weight of a road that burns, and the seconds added for each near the fire
}

var outlooks = []outlook{{1, 0, 1, 3}, {0, 0, 0.3, 1}, {1, 0.5, 1, 3}, {0.3, 0, 4, 100}, {0.5, 0.2, 4, 10}}

// blend adds a weight of some new times to the old, which may be nil. It reuses the new.
func blend(old, times *congestion.Times, weight float32) *congestion.Times {
	for step := 0; old != nil && step < len(times.Moments); step++ {
		m, was := times.Moments[step], old.Moments[step]
		for _, pair := range [][2][]float32{{m.Along, was.Along}, {m.ToJoin, was.ToJoin}, {m.Toll, was.Toll}} {
			for id, before := range pair[1] {
				pair[0][id] = before + weight*(pair[0][id]-before)
			}
		}
	}
	return times
}

func (c *costs) learn(times *congestion.Times, weight float32) {
	c.times = blend(c.times, times, weight)
}

func (c *costs) price(o outlook) {
	const queued = 20 // seconds of toll
	c.outlook, c.tolls = o, make([][]float32, len(c.times.Moments))
	life := make([]float32, len(c.net.Links))
	for step, m := range slices.Backward(c.times.Moments) {
		c.tolls[step] = make([]float32, len(m.Toll))
		for id, toll := range m.Toll {
			if life[id] += float32(c.every); toll < queued {
				life[id] = 0
			}
			c.tolls[step][id] = o.spillback*toll + o.courtesy*min(life[id], 4*toll) + o.fear*c.burning[step][c.tarmacOf(network.LinkID(id))]
		}
	}
}

// tarmacOf is the link whose danger a link shares. The chains have different dormant links, and one danger.
func (c *costs) tarmacOf(link network.LinkID) network.LinkID {
	if int(link) < len(c.near[0]) {
		return link
	}
	return c.net.Links[link].Reverse
}

func (c *costs) stepOf(seconds float64) int {
	return min(max(int((seconds-c.from)/c.every), 0), len(c.tolls)-1)
}

// along is the seconds, and the cost, of a share of a link.
func (c *costs) along(link network.LinkID, step int, share float32) (seconds, cost float32) {
	seconds = share * c.times.Moments[step].Along[link]
	return seconds, seconds*(1+c.shyness*c.near[step][c.tarmacOf(link)]) + c.tolls[step][link]
}

func (c *costs) arriving(shelter int32, at float64) float32 {
	return 4 * burningCost * float32(min(max(1-(c.shelters[shelter]-at)/lead, 0), 1))
}

// trespassCost keeps routes off private roads wherever a public one will do.
const trespassCost = 36_000

// of follows a way from a home through the times as they change.
func (c *costs) of(w *way, home, shelter network.Place, leaves float64) float64 {
	if len(w.links) == 0 {
		return 0
	}
	at := leaves + float64(c.times.Moments[c.stepOf(leaves)].ToJoin[w.links[0]])
	cost := float32(at - leaves)
	for i, link := range w.links {
		share := float32(1)
		if i == 0 {
			share -= shareAt(c.net, home, link, 0)
		} else {
			turn := turnBetween(c.net, w.links[i-1], link)
			at, cost = at+float64(turn.Seconds), cost+turnCost(turn)
		}
		if i == len(w.links)-1 {
			share = max(share-1+shareAt(c.net, shelter, link, 1), 0)
		}
		seconds, more := c.along(link, c.stepOf(at), share)
		at, cost = at+float64(seconds), cost+more
	}
	return float64(cost + c.arriving(int32(w.shelter), at))
}

// turnBetween is a turn that costs nothing where there is none, as at a station where a route turns round.
func turnBetween(net *network.Network, from, onto network.LinkID) *network.Turn {
	turns := net.TurnsFrom(from)
	if i := slices.IndexFunc(turns, func(t network.Turn) bool { return t.To == onto }); i >= 0 {
		return &turns[i]
	}
	return &network.Turn{}
}

func turnCost(turn *network.Turn) float32 {
	if turn.Trespass {
		return turn.Seconds + trespassCost
	}
	return turn.Seconds
}

// shareAt is how far along one of its links a place lies.
func shareAt(net *network.Network, place network.Place, link network.LinkID, atJunction float32) float32 {
	if place.Junction != none {
		return atJunction
	} else if link != place.Link {
		return 1 - place.Pos/net.Links[place.Link].Length
	}
	return place.Pos / net.Links[link].Length
}
