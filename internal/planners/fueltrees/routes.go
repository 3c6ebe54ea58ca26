package fueltrees

import (
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
)

// route is what a solution gives a party.
type route struct {
	*party
	path    []int32
	shelter sim.ShelterID
	classes []class // from the emptiest up; none if its tree cannot serve it
	hours   float64 // of refuelling by the hop
}

// class is those of a party who make the same stops.
type class struct {
	least    float64 // charge
	vehicles float64
	stops    []int32
	visits   []visit
}

func (q *problem) routes(s solution) []route {
	f, routes := q.plant(s), make([]route, len(q.parties))
	for i := range routes {
		p, r := &q.parties[i], &routes[i]
		*r = route{party: p, path: q.pathFrom(nil, s.next[p.kind], p.node), shelter: f.fares[i].shelter}
		switch k, t := &q.kinds[p.kind], q.tripAlong(p, r.path); {
		case f.fares[i].isFaulty:
		case k.joules != nil:
			r.classes = q.classesOf(p, &t, f.fares[i].firsts)
		default:
			r.classes, r.hours = []class{{vehicles: p.expected}}, f.fares[i].hours
			if k.CountsHops && int(t.hops) >= k.Hops && len(t.marks) > 0 {
				r.classes[0].stops = []int32{t.marks[0].site}
			}
		}
	}
	return routes
}

func (q *problem) classesOf(p *party, t *trip, firsts []int) (classes []class) {
	for i, b := range q.appendBands(nil, p, t) {
		c := class{least: b.least, vehicles: b.vehicles}
		if b.least == p.charge[0].Value {
			c.least = 0
		}
		if b.reach != direct {
			c.visits, _ = q.appendVisits(nil, &q.kinds[p.kind], t, &b, firsts[i])
		}
		for _, v := range c.visits {
			c.stops = append(c.stops, slices.Repeat([]int32{v.site}, v.sessions)...)
		}
		if last := len(classes) - 1; last >= 0 && slices.Equal(classes[last].stops, c.stops) {
			classes[last].vehicles, classes[last].visits = classes[last].vehicles+c.vehicles, append(classes[last].visits, c.visits...)
		} else {
			classes = append(classes, c)
		}
	}
	return classes
}

// classOf is the index of the class that a driver with some charge joins, or None.
func (r *route) classOf(charge float64) int {
	i := len(r.classes) - 1
	for i >= 0 && charge < r.classes[i].least {
		i--
	}
	return i
}
