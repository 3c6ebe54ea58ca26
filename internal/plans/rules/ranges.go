package rules

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// shortage is where a vehicle runs out, and the most that it lacks anywhere before its next stop.
type shortage struct {
	kind   int32
	link   network.LinkID
	metres float64
}

// ranges drives each group's vehicles on empty roads. Where a type's charge varies, only what the fullest cannot do is a breach.
func (c *checker) ranges() {
	powertrains := c.setup.Energy.Powertrains
	if powertrains == nil {
		return
	}
	c.Checked = append(c.Checked, "range on empty roads")
	finder := plans.NewWayfinder(c.setup)
	type start struct {
		home network.Place
		kind int32
	}
	for _, i := range c.routed() {
		g, tried := &c.plan.Groups[i], map[start]bool{}
		var certain, possible shortage
		for _, id := range c.assignment.Members[i] {
			trip := &c.setup.Trips[id]
			powertrain, from := &powertrains[trip.Type], start{trip.Home, trip.Type}
			if !powertrain.RunsOut() || tried[from] {
				continue
			}
			tried[from] = true
			way, err := finder.From(g, trip.Home)
			if err != nil {
				continue // its drivers find their own way, which resolving has reported
			}
			least, most := c.chargesOf(i, powertrain)
			if s := c.drive(g, &way, trip.Type, most); s.metres > certain.metres {
				certain = s
			}
			if s := c.drive(g, &way, trip.Type, least); s.metres > possible.metres {
				possible = s
			}
		}
		if s := certain; s.metres > 0 {
			c.breach("range", plans.GroupKey(i, ""), "a vehicle of type %q runs out on %s, with %s too little range even on empty roads; add a stop before that, or shorten the route",
				c.setup.Types[s.kind].Name, c.net.Describe(s.link), units.FormatLength(s.metres))
		} else if s := possible; s.metres > 0 {
			c.doubt("range", plans.GroupKey(i, ""), "the least charged vehicles of type %q would run out on %s, with %s too little range; their drivers will leave the route to look for a station",
				c.setup.Types[s.kind].Name, c.net.Describe(s.link), units.FormatLength(s.metres))
		}
	}
}

// chargesOf is the least and the most that a group's vehicles start with. Groups that ask for more take the fuller ones.
func (c *checker) chargesOf(group int, powertrain *energy.Powertrain) (least, most float64) {
	g := &c.plan.Groups[group]
	least, most = max(powertrain.Charge[0].Value, g.MinCharge), powertrain.Charge[len(powertrain.Charge)-1].Value
	for _, other := range c.byOrigin[g.Origin] {
		if other.MinCharge > g.MinCharge && (other.Type == g.Type || other.Type == none) {
			most = min(most, other.MinCharge)
		}
	}
	return least, max(least, most)
}

// drive returns the first shortage along a way, for a vehicle that starts with a share of its tank and takes all that each stop can give.
func (c *checker) drive(g *plans.Group, way *plans.Way, kind int32, charge float64) (s shortage) {
	const rounding = 0.5 // metres
	powertrain := &c.setup.Energy.Powertrains[kind]
	model := energy.Model{Rates: powertrain.Rates(), Powertrain: *powertrain}
	level := charge * model.Capacity
	for mark := 0; mark <= len(g.Stops) && s.metres == 0; mark++ {
		if mark > 0 {
			station := &c.setup.Energy.Stations[g.Stops[mark-1]]
			if level += station.Speed(powertrain) * station.Session.Seconds(); station.Session == 0 || level > model.Capacity {
				level = model.Capacity
			}
		}
		way.Drive(c.net, mark, func(link network.LinkID, metres float32, onto network.LinkID) {
			level = min(level-sim.Expect(c.net, &c.setup.Types[kind], &model, link, metres, onto), model.Capacity)
			if lacking := -level / model.Consumption; lacking > max(s.metres, rounding) {
				if s.metres == 0 {
					s.link, s.kind = link, kind
				}
				s.metres = lacking
			}
		})
	}
	return s
}
