package vehicles

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// LanePlan tells a driver on one lane of a hop how to go on.
type LanePlan struct {
	Connector network.TrackID // None if the route cannot continue from this lane
	// Alternative leads to another lane of the next link that will do as well. It equals Connector where there is none.
	Alternative network.TrackID
	Beyond      float32 // how far past the link's end it can be followed with no lane change
	Shift       int8    // lanes to the best one; positive is away from the kerb
	Changes     int8    // lane changes still to come, here and further on
	Allowed     bool
}

const (
	shortestLaneChange = 20  // metres
	leisurelyChange    = 200 // metres; a lane that leaves this much for each change is worth using
	// planningSeconds is how far ahead drivers plan each lane change. A lane that is good for longer is as good as any.
	planningSeconds = 40
)

var (
	endless = float32(math.Inf(1))
	deadEnd = LanePlan{Connector: network.None, Alternative: network.None}
)

// planEnd plans the lanes of a route's last link.
func (r *Routes) planEnd(id network.LinkID, end routeEnd) []LanePlan {
	link := &r.net.Links[id]
	row := r.spareRow(link)
	for i := range row {
		row[i] = deadEnd
		if row[i].Allowed = r.net.Tracks[link.Lane(i)].Allow&end.class != 0; row[i].Allowed {
			row[i].Beyond = endless
		}
	}
	if !r.EndsAtKerb(end.target.Goal) {
		return barClearing(row, link)
	}
	lane := int(end.lane)
	if lane == network.None {
		lane = slices.IndexFunc(row, func(p LanePlan) bool { return p.Allowed })
	}
	for i := range row {
		if shift := int8(lane - i); shift != 0 && row[i].Allowed {
			row[i].Shift, row[i].Changes, row[i].Beyond = shift, max(shift, -shift), end.target.Pos-link.Length
		}
	}
	return barClearing(row, link)
}

// barClearing keeps drivers out of the lanes that are clearing for a reversal, unless the link has no others.
func barClearing(row []LanePlan, link *network.Link) []LanePlan {
	for i := int(link.Lanes); i > 0 && i < len(row); i++ {
		row[i].Allowed = false
	}
	return row
}

// planLink plans the lanes of a link from those of the next.
func (r *Routes) planLink(id network.LinkID, next *Hop, class network.ClassSet) []LanePlan {
	link := &r.net.Links[id]
	row := r.spareRow(link)
	for i := range row {
		row[i] = r.planLane(link.Lane(i), next, class)
	}
	for i := range row {
		if open := int(link.Lanes); row[i].Allowed && i < open {
			pointToBestLane(row[:open], i)
		} else if row[i].Allowed {
			pointToBestLane(row, i)
		}
	}
	for i := range row {
		plan := &row[i]
		if plan.Shift == 0 {
			continue
		}
		// A change that the next link is too short for must be made on this one.
		if plan.Connector != network.None && plan.Beyond < min(shortestLaneChange, link.Length) {
			plan.Connector, plan.Alternative, plan.Beyond = network.None, network.None, 0
		}
		plan.Changes = min(max(plan.Shift, -plan.Shift)+row[i+int(plan.Shift)].Changes, network.MaxLanes)
	}
	return barClearing(row, link)
}

func (r *Routes) planLane(lane network.TrackID, next *Hop, class network.ClassSet) LanePlan {
	plan := deadEnd
	if plan.Allowed = r.net.Tracks[lane].Allow&class != 0; !plan.Allowed {
		return plan
	}
	second := plan
	for _, id := range r.net.Successors(lane) {
		connector := &r.net.Tracks[id]
		if connector.Link != next.Link || connector.Allow&class == 0 {
			continue
		}
		exit := &r.net.Tracks[connector.Exit]
		onward := &r.Plans[next.Plan0+int32(exit.Index)]
		option := LanePlan{Connector: id, Beyond: exit.Length + onward.Beyond, Changes: onward.Changes, Allowed: true}
		if option.Beyond > planningSeconds*max(exit.Speed, r.net.Tracks[lane].Speed)*float32(max(onward.Changes, 1)) {
			option.Beyond, option.Changes = endless, 0
		}
		if option.betterThan(&plan) {
			plan, option = option, plan
		}
		if option.betterThan(&second) {
			second = option
		}
	}
	plan.Alternative = plan.Connector
	if second.Connector != network.None && (!plan.betterThan(&second) || second.Beyond > leisurelyChange*float32(second.Changes)) {
		plan.Alternative = second.Connector
	}
	return plan
}

func (p *LanePlan) betterThan(other *LanePlan) bool {
	// Lanes of one link can differ a little in length, which is no reason to change.
	const negligible = 1
	if p.Connector != network.None && other.Connector == network.None || p.Beyond > other.Beyond+negligible {
		return true
	}
	return p.Beyond+negligible >= other.Beyond && p.Changes < other.Changes && p.Connector != network.None
}

// pointToBestLane sets a lane's Shift toward the nearest of the best lanes that it can get to.
func pointToBestLane(plans []LanePlan, lane int) {
	best := lane
	open := [2]bool{true, true}
	for distance := 1; distance < len(plans); distance++ {
		for side, other := range [2]int{lane - distance, lane + distance} {
			open[side] = open[side] && other >= 0 && other < len(plans) && plans[other].Allowed
			if open[side] && plans[other].betterThan(&plans[best]) {
				best = other
			}
		}
	}
	plans[lane].Shift = int8(best - lane)
}
