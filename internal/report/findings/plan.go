package findings

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// FollowedPlan sets a plan beside what its vehicles did. Its counts are of the vehicles dealt to each group, not of those asked for.
type FollowedPlan struct {
	plans.Plan
	Outcomes            []GroupOutcome // those with the most left behind first, and then the last to arrive
	Uncovered, Unfilled int            // vehicles in no group, and places with no vehicle
	Briefing            *briefing.Briefing
	Zones               []ZoneOutcome
	Loads               []briefing.Flow // by link
	Shelters            []sim.ShelterID // that it names, the busiest first
	Stopping            map[int32]int   // vehicles, by station
}

// GroupOutcome is what became of a group. A time is engine.Never if it did not happen.
type GroupOutcome struct {
	*plans.Group
	Number                      int // in the plan, from 1
	Members, Arrived, Elsewhere int // the last are those of Arrived that another shelter took
	FirstLeft, LastLeft         engine.Time
	FirstArrived, LastArrived   engine.Time
}

// ZoneOutcome is what became of a zone.
type ZoneOutcome struct {
	*briefing.Zone
	Members, Lost int
	Left, Arrived briefing.Span
}

// FollowPlan returns nil for a run with no plan.
func FollowPlan(r *sim.Result) *FollowedPlan {
	plan, planned := plans.Of(r.Setup)
	if !planned {
		return nil
	}
	dealt := plan.Assign(r.Setup)
	f := &FollowedPlan{Plan: plan, Uncovered: len(dealt.Uncovered), Stopping: map[int32]int{}}
	bound := map[sim.ShelterID]int{}
	for i, members := range dealt.Members {
		g := &plan.Groups[i]
		f.Outcomes, f.Unfilled = append(f.Outcomes, followGroup(r, g, i+1, members)), f.Unfilled+dealt.Unfilled[i]
		if bound[g.Shelter] += len(members); len(members) == 0 {
			continue
		}
		for _, station := range g.Stops {
			f.Stopping[station] += len(members)
		}
	}
	f.followZones(r.Setup)
	for shelter := range bound {
		f.Shelters = append(f.Shelters, shelter)
	}
	slices.SortFunc(f.Shelters, func(a, b sim.ShelterID) int { return cmp.Or(cmp.Compare(bound[b], bound[a]), cmp.Compare(a, b)) })
	slices.SortStableFunc(f.Outcomes, func(a, b GroupOutcome) int {
		return cmp.Or(cmp.Compare(b.Members-b.Arrived, a.Members-a.Arrived), cmp.Compare(min(b.Members, 1), min(a.Members, 1)), cmp.Compare(b.LastArrived, a.LastArrived))
	})
	return f
}

// followZones needs the outcomes in the order of the plan.
func (f *FollowedPlan) followZones(setup *sim.Setup) {
	f.Briefing = briefing.Dealt(f.Plan, setup, func(group int) int { return f.Outcomes[group].Members })
	f.Loads = f.Briefing.Flows
	for i := range f.Briefing.Zones {
		z := ZoneOutcome{Zone: &f.Briefing.Zones[i], Left: briefing.NoSpan, Arrived: briefing.NoSpan}
		for _, group := range z.Groups {
			o := &f.Outcomes[group]
			if z.Members, z.Lost = z.Members+o.Members, z.Lost+o.Members-o.Arrived; o.FirstLeft != engine.Never {
				z.Left = z.Left.With(o.FirstLeft).With(o.LastLeft)
			}
			if o.FirstArrived != engine.Never {
				z.Arrived = z.Arrived.With(o.FirstArrived).With(o.LastArrived)
			}
		}
		f.Zones = append(f.Zones, z)
	}
}

func followGroup(r *sim.Result, g *plans.Group, number int, members []vehicles.ID) GroupOutcome {
	o := GroupOutcome{
		Group: g, Number: number, Members: len(members), FirstLeft: engine.Never, LastLeft: engine.Never, FirstArrived: engine.Never, LastArrived: engine.Never,
	}
	widen := func(first, last *engine.Time, t engine.Time) {
		if *first == engine.Never {
			*last = t
		}
		*first, *last = min(*first, t), max(*last, t)
	}
	for _, id := range members {
		v := &r.Vehicles[id]
		if v.Depart != engine.Never {
			widen(&o.FirstLeft, &o.LastLeft, v.Depart)
		}
		if v.Outcome != sim.Arrived {
			continue
		}
		widen(&o.FirstArrived, &o.LastArrived, v.Arrive)
		if o.Arrived++; v.Shelter != g.Shelter {
			o.Elsewhere++
		}
	}
	return o
}

// GroupHome is the most central of a group's homes, since the centre itself may be far from any road.
func GroupHome(setup *sim.Setup, g *plans.Group) (p orb.Point, known bool) {
	var homes orb.MultiPoint
	for _, id := range g.Origins {
		if home, known := setup.OriginPoint(id); known {
			homes = append(homes, home)
		}
	}
	if homes == nil {
		return p, false
	}
	centre, _ := planar.CentroidArea(homes)
	_, nearest := planar.DistanceFromWithIndex(homes, centre)
	return homes[nearest], true
}
