package zones

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// offerLanes lets each two-way road take the lanes of its other direction. Roundabouts are never widened, so a road at one gains nothing.
func (p *problem) offerLanes() {
	hasOthers := slices.ContainsFunc(p.setup.Trips, func(trip sim.Trip) bool { return trip.Background })
	for id := range network.LinkID(len(p.net.Links)) {
		link, r := &p.net.Links[id], &p.roads[id]
		if link.Reverse == none || link.Lanes == 0 || len(p.plain.On(link.Reverse)) == 0 || p.net.MeetsRoundabout(id) {
			continue
		}
		lanes, err := p.net.LanesToGive(link.Reverse)
		if err != nil {
			continue
		}
		r.lanes, r.perLane = min(lanes, network.MaxLanes-link.Lanes), r.capacity/float64(link.Lanes)
		if given := p.perPeriodOf(roads.Capacity(p.net, link.Reverse)) / float64(lanes); p.net.IsPlanning() {
			r.perLane = given
		} else if stated := float64(p.net.Links[link.Reverse].Capacity); stated > 0 {
			r.perLane = min(r.perLane, p.perPeriodOf(3600*stated)/float64(lanes))
		}
		// Other traffic needs its own way, and a driver who meets the fire needs one back.
		if hasOthers || p.fire != nil && p.fire.near[id] != nil {
			p.spareALane(int32(id))
		}
	}
}

func (p *problem) spareALane(road int32) {
	r := &p.roads[road]
	r.lanes = min(r.lanes, p.net.Links[r.opposite].Lanes-1)
}

// reversals takes no more lanes than the busiest period needs.
func (s *schedule) reversals() (reversals []plans.Reversal) {
	for id := range int32(len(s.net.Links)) {
		if r := &s.roads[id]; s.isWidened(id) {
			lanes := int32(math.Ceil((s.peakOn(id) - r.capacity - tiny) / r.perLane))
			reversals = append(reversals, plans.Reversal{Link: network.LinkID(r.opposite), Lanes: min(lanes, r.lanes)})
		}
	}
	return reversals
}

// withFewerReversals does without those that save next to nothing, since each takes officers and cones.
func (p *problem) withFewerReversals(columns []*column) []*column {
	s, offered := newSearcher(p, columns), slices.Clone(p.roads)
	defer copy(p.roads, offered)
	const eachMayCost, allMayCost = 0.003, 0.01 // of the vehicle-hours
	hours := s.hours()
	cost := func() float64 { return s.merit().with(hours * lean) }
	most := cost() + allMayCost*hours
	for road := range int32(len(p.net.Links)) {
		if !s.isWidened(road) {
			continue
		}
		before, limit := slices.Clone(s.chosen), min(cost()+eachMayCost*hours, most)
		users := slices.DeleteFunc(present(before), func(c *column) bool {
			return !slices.ContainsFunc(c.path, func(id int32) bool { return p.arcs[id].road == road })
		})
		slices.SortStableFunc(users, func(a, b *column) int { return a.start - b.start })
		p.roads[road].lanes = 0
		for _, c := range users {
			s.remove(c.zone.index)
		}
		for _, c := range users {
			s.place(c.zone, s.graft(c.zone, c.path))
		}
		if cost() > limit {
			p.roads[road] = offered[road]
			s.restore(before)
		}
	}
	return s.chosen
}

// spareHomes keeps a lane on each road without which some home would have no way onto its route, or a far longer one.
// It reports whether there was any.
func (p *problem) spareHomes(columns []*column) (spared bool, err error) {
	s := p.scheduleOf(columns)
	plan, declared := plans.Plan{Reversals: s.reversals()}, *p.setup
	if declared.Fire = nil; plan.Reversals == nil {
		return false, nil
	} else if err := plan.Declare(&declared); err != nil {
		return false, err
	}
	after := plan.Reversed(&declared)
	spare := func(links []network.LinkID) {
		for _, link := range links {
			if after.Network.Links[link].Lanes == 0 {
				p.spareALane(p.roads[link].opposite)
				spared = true
			}
		}
	}
	usual, reversed := plans.NewWayfinder(p.setup), plans.NewWayfinder(after)
	for i, c := range columns {
		z := p.zones[i]
		if c == nil {
			spare(p.linksOf(p.quickest(z)))
			continue
		}
		group := z.Group(p.linksOf(c.path), p.shelterOf(c.path))
		for k := 0; k < len(z.Origins) && len(group.Links) > 0; k++ {
			home := p.setup.Origins[z.Origins[k]].Place
			was, err := usual.From(&group, home)
			if err != nil {
				continue
			}
			const allowance = 180 // seconds
			if now, err := reversed.From(&group, home); err != nil || secondsAlong(p.net, now.Links) > secondsAlong(p.net, was.Links)+allowance {
				spare(was.Links)
			}
		}
	}
	return spared, nil
}

// quickest is a zone's path on empty roads. It ends where no shelter can be reached.
func (p *problem) quickest(z *zone) (path []int32) {
	for choices := z.starts; len(choices) > 0 && len(path) < len(p.arcs); choices = p.arcs[path[len(path)-1]].next {
		if path = append(path, slices.MinFunc(choices, func(a, b int32) int { return z.toGo[a] - z.toGo[b] })); z.toGo[path[len(path)-1]] == unreached {
			break
		}
	}
	return path
}

func secondsAlong(net *network.Network, links []network.LinkID) (sum float64) {
	for _, id := range links {
		sum += float64(net.Links[id].Length / net.Links[id].Speed)
	}
	return sum
}
