package wording

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/plans"
)

// window is how long drivers who become ready share their orders. Going by readiness, and not by rank, keeps the plan good for other seeds.
const window = 15 * engine.Minute

// driver is one with the place that the model has for them.
type driver struct {
	ready, due engine.Time
	route      *route
}

// Style is how far the groups depart from the flows. The zero value follows them.
type Style struct {
	Haste    float64 // the share of each wait at home that is left out
	IsDirect bool    // a zone has only the quickest of its routes to each shelter
}

// Groups lists them by zone. Those who are ready last are left out if the flows never let them leave.
func Groups(o *outline.Outline, s *ctm.Solution, style Style) (groups []plans.Group) {
	routes := routesOf(o.Problem, s)
	for i := range o.Zones {
		z, count := &o.Zones[i], 0
		for count < len(routes) && routes[count].source == i {
			count++
		}
		var drivers []driver
		for k, d := range departuresOf(routes[:count]) {
			if style.IsDirect {
				d.route = quickest(routes[:count], d.route)
			}
			wait := o.Start + engine.Seconds(d.time*o.Period.Seconds()-z.Mean) - z.Ready[k]
			drivers = append(drivers, driver{z.Ready[k], z.Ready[k] + engine.Seconds((1-style.Haste)*wait.Seconds()), d.route})
		}
		groups, routes = append(groups, zoneGroups(o, i, drivers)...), routes[count:]
	}
	return groups
}

// quickest returns the first of the quickest routes to the same shelter as one of them.
func quickest(routes []*route, like *route) (best *route) {
	for _, r := range routes {
		if r.shelter == like.shelter && (best == nil || r.time < best.time) {
			best = r
		}
	}
	return best
}

func zoneGroups(o *outline.Outline, zone int, drivers []driver) (groups []plans.Group) {
	inDanger := o.Threats.Danger(&o.Zones[zone])
	var before []plans.Group
	for len(drivers) > 0 {
		from, count := drivers[0].ready/window*window, 0
		for count < len(drivers) && drivers[count].ready < from+window {
			count++
		}
		these := windowGroups(o, zone, slices.Clone(drivers[:count]), inDanger)
		if drivers = drivers[count:]; len(before) == 1 && len(these) == 1 && !before[0].IsScheduled() && before[0].GoesLike(these[0]) && these[0].Rate == 0 {
			before[0].Vehicles += these[0].Vehicles
			continue
		}
		for i := 0; groups != nil && i < len(these); i++ {
			these[i].Ready = from
		}
		groups = append(groups, these...)
		before = groups[len(groups)-len(these):]
	}
	return groups
}

// windowGroups has, for each route, a group of those who leave when they are ready, and one for each steady stream of the rest.
func windowGroups(o *outline.Outline, zone int, drivers []driver, inDanger func(from, until engine.Time) bool) (groups []plans.Group) {
	tolerance := max(o.Period, engine.Minute)
	for len(drivers) > 0 {
		r := drivers[0].route
		along := slices.DeleteFunc(slices.Clone(drivers), func(d driver) bool { return d.route != r })
		drivers = slices.DeleteFunc(drivers, func(d driver) bool { return d.route == r })
		free := groupAlong(o, zone, r)
		var timed []plans.Group
		for len(along) > 0 {
			count, headway := steadyRun(along, tolerance)
			run := along[:count]
			isHeld := slices.ContainsFunc(run, func(d driver) bool { return d.due > d.ready+tolerance })
			// The model may see no use in leaving, as when every road is jammed or about to burn. Nobody is told to wait for a fire on its word.
			if along = along[count:]; !isHeld || inDanger(run[0].ready, run[count-1].due) {
				free.Vehicles += count
				continue
			}
			g := groupAlong(o, zone, r)
			if g.Vehicles, g.Start = count, max(run[0].due, 0)/engine.Second*engine.Second; headway > 0 {
				g.Rate = math.Ceil(3600 / headway)
			}
			timed = append(timed, g)
		}
		if free.Vehicles > 0 {
			groups = append(groups, free)
		}
		groups = append(groups, timed...)
	}
	return groups
}

// steadyRun counts the first drivers for whom one rate keeps every time within a tolerance, and returns its seconds between two.
func steadyRun(drivers []driver, tolerance engine.Time) (count int, headway float64) {
	least, most := 0.0, math.Inf(1)
	for count = 1; count < len(drivers); count++ {
		elapsed, rank := (drivers[count].due - drivers[0].due).Seconds(), float64(count)
		low, high := max(least, (elapsed-tolerance.Seconds())/rank), min(most, (elapsed+tolerance.Seconds())/rank)
		if low > high {
			break
		}
		least, most, headway = low, high, min(max(elapsed/rank, low), high)
	}
	return count, headway
}

func groupAlong(o *outline.Outline, zone int, r *route) plans.Group {
	var arcs []roads.ArcID
	for _, e := range r.links {
		arcs = append(arcs, o.Arcs[e]...)
	}
	g := o.Zones[zone].Group(o.Graph.Links(arcs), o.Shelters[r.shelter])
	g.Vehicles = 0
	return g
}
