package auto

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// way is a route and a time before which its drivers stay at home. It is never changed, so many share one.
type way struct {
	links   []network.LinkID
	shelter sim.ShelterID
	start   engine.Time
}

// timetable is a plan in the form in which it is improved: a way for each portion of an origin's drivers who become
// ready in each slot of time. Every slot has ways, whether or not some seed has drivers in it.
type timetable struct {
	first, width engine.Time
	slots        int
	parties      []party
}

// party is the drivers of an origin who want the same shelter, or None.
type party struct {
	origin   sim.OriginID
	wants    sim.ShelterID
	portions int
	drivers  [][]vehicles.ID // by slot, on the scenario's own seed
	ways     []*way          // by slot, then portion; all nil for a party with no route
}

func (t *timetable) slotOf(ready engine.Time) int {
	return int(min(max(ready-t.first, 0)/t.width, engine.Time(t.slots-1)))
}

func (t *timetable) middleOf(slot int) engine.Time {
	if t.slots == 1 {
		return t.first
	}
	return t.first + engine.Time(slot)*t.width + t.width/2
}

func newTimetable(setup *sim.Setup) *timetable {
	const mostSlots, leastWidth, mostWays, portion = 16, 5 * engine.Minute, 200, 4
	var times []engine.Time
	for _, trip := range setup.Trips {
		if !trip.Background && trip.Ready < setup.Until {
			times = append(times, trip.Ready)
		}
	}
	slices.Sort(times)
	first, last := times[0]/engine.Minute*engine.Minute, times[len(times)*99/100]
	t := &timetable{first: first, width: max(((last - first) / mostSlots).RoundUp(engine.Minute), leastWidth)}
	t.slots = min(int((last-first)/t.width)+1, mostSlots)
	index, sizes := map[[2]int32]int{}, map[int]int{}
	for id, trip := range setup.Trips {
		if trip.Background || !trip.Home.OnMap() {
			continue
		}
		key := [2]int32{int32(trip.Origin), int32(trip.Shelter)}
		i, isKnown := index[key]
		if !isKnown {
			i, index[key] = len(t.parties), len(t.parties)
			t.parties = append(t.parties, party{origin: trip.Origin, wants: trip.Shelter, drivers: make([][]vehicles.ID, t.slots)})
		}
		drivers := &t.parties[i].drivers[t.slotOf(trip.Ready)]
		*drivers, sizes[i] = append(*drivers, vehicles.ID(id)), sizes[i]+1
	}
	for i := range t.parties {
		t.parties[i].portions = min(max(sizes[i]/t.slots/portion, 1), mostWays/t.slots)
	}
	return t
}

// sizeOf is how many of the scenario's own drivers a portion has.
func (p *party) sizeOf(index int) int {
	n, portion := len(p.drivers[index/p.portions]), index%p.portions
	return n*(portion+1)/p.portions - n*portion/p.portions
}

// following returns a copy that goes as a plan does, as far as the roads of q let it, and otherwise by the quickest route.
func (t timetable) following(plan plans.Plan, q *quickest) *timetable {
	setup := q.setup
	type seat struct {
		group *plans.Group
		due   engine.Time
	}
	seats := make([]seat, len(setup.Trips))
	plan.Assign(setup).Each(func(group, rank int, id vehicles.ID) {
		seats[id] = seat{&plan.Groups[group], plan.Groups[group].Due(rank)}
	})
	finder := plans.NewWayfinder(setup)
	t.parties = slices.Clone(t.parties)
	for i := range t.parties {
		p, home := &t.parties[i], setup.Origins[t.parties[i].origin].Place
		var last *way
		p.ways = make([]*way, t.slots*p.portions)
		for index := range p.ways {
			if drivers := p.drivers[index/p.portions]; len(drivers) > 0 {
				id := drivers[(2*(index%p.portions)+1)*len(drivers)/(2*p.portions)]
				if g := seats[id].group; g != nil && (p.wants == none || p.wants == g.Shelter) {
					last = q.like(way{linksFrom(finder, g, home), g.Shelter, 0}, home, p.wants)
					if due := seats[id].due; last != nil && due > setup.Trips[id].Ready {
						last.start = due.RoundUp(engine.Second)
					}
				}
			}
			p.ways[index] = last
		}
		if first := slices.IndexFunc(p.ways, func(w *way) bool { return w != nil }); first >= 0 {
			last = p.ways[first]
		} else {
			last = q.from(home, p.wants)
		}
		for index, w := range p.ways {
			if w == nil {
				p.ways[index] = last
			}
		}
	}
	return &t
}

// like returns a way if it can be driven, and otherwise the quickest to its shelter or to any that will do.
func (q *quickest) like(w way, home network.Place, wants sim.ShelterID) *way {
	if net := q.setup.Network; len(w.links) > 0 && net.Links[w.links[0]].Lanes > 0 {
		if _, stuck := net.Follow(nil, network.State(w.links[0]), w.links[1:], network.Car); stuck == none {
			return &w
		}
	}
	if other := q.from(home, w.shelter); other != nil {
		return other
	}
	return q.from(home, wants)
}

// groups lets a slot go on from the one before it where all of both go alike.
func (t *timetable) groups(setup *sim.Setup) (groups []plans.Group) {
	for _, p := range t.parties {
		var before []plans.Group
		for slot := 0; slot < t.slots && p.ways[0] != nil; slot++ {
			var these []plans.Group
			for index := slot * p.portions; index < (slot+1)*p.portions; index++ {
				g := plans.GroupAlong(setup, p.origin, p.ways[index].links, p.ways[index].shelter)
				if slot > 0 {
					g.Ready = t.first + engine.Time(slot)*t.width
				}
				if g.Start = p.ways[index].start; g.Start <= g.Ready {
					g.Start = 0
				}
				i := slices.IndexFunc(these, g.GoesLike)
				if i < 0 {
					i, these = len(these), append(these, g)
				}
				these[i].Vehicles += p.sizeOf(index)
			}
			if len(before) == 1 && len(these) == 1 && before[0].Shelter == these[0].Shelter && slices.Equal(before[0].Links, these[0].Links) &&
				max(before[0].Start, these[0].Ready) == max(these[0].Start, these[0].Ready) {
				before[0].Vehicles += these[0].Vehicles
				continue
			}
			groups = append(groups, these...)
			before = groups[len(groups)-len(these):]
		}
	}
	return groups
}

func (t timetable) clone() *timetable {
	t.parties = slices.Clone(t.parties)
	for i := range t.parties {
		t.parties[i].ways = slices.Clone(t.parties[i].ways)
	}
	return &t
}
