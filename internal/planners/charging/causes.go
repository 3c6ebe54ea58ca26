package charging

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

func vehiclesOf(parties []*method.Party) string {
	sum := 0.0
	for _, party := range parties {
		sum += party.Expected
	}
	return units.Count(max(int(sum+0.5), 1), "vehicle")
}

// whyUnserved is the error for a problem in which somebody, or everybody, has no route.
func (t *task) whyUnserved() error {
	if len(t.stranded) > 0 && (!t.Partial || len(t.classes) == 0) {
		return fmt.Errorf("the problem is infeasible: %s; add a station or some charge, or set planner.partial: true to plan for the rest", t.describeStranded())
	} else if len(t.classes) == 0 {
		return errors.New("the problem is infeasible: no vehicle has both a road to a shelter with room and the charge to set off; check the shelters and the stations")
	}
	room, listed := 0.0, 0.0
	for _, r := range t.resources[t.roomOf(0):] {
		room += r.limit
	}
	for _, c := range t.classes {
		listed += c.count
	}
	if listed > room {
		return fmt.Errorf("the problem is infeasible: the shelters have room for %s of %s; add a shelter or an exit",
			units.FormatCount(int(room)), units.Count(int(listed), "vehicle"))
	}
	return nil
}

func (t *task) describeStranded() string {
	party, free := t.stranded[0], t.newRouter(1, nil)
	powertrain, c := &t.setup.Energy.Powertrains[party.Type], class{kind: party.Type, wants: party.Wants}
	c.starts, c.node = t.startsFrom(t.setup.Origins[party.Origin].Place, party.Type, roads.Spread(t.setup)[party.Origin])
	level, scale := powertrain.Charge[len(powertrain.Charge)-1].Value*powertrain.Capacity, powertrain.Consumption*(1+t.marginOf(powertrain))
	why, nearest := "no open station has "+powertrain.Fuel+" and lies within a full tank of it", never
	for _, p := range t.kinds[party.Type].ports {
		joules, name := free.leanestTo(&c, goal{c.kind, p.station, none, anyLeg}), t.setup.Energy.Stations[p.station].Name
		if joules >= nearest {
			continue
		} else if nearest, why = joules, fmt.Sprintf("the nearest station, %q, takes %s", name, units.FormatLength(joules/scale)); joules/scale <= level/powertrain.Consumption {
			why = fmt.Sprintf("no chain of stations leads on from %q", name)
		}
	}
	text := fmt.Sprintf("no station can serve the vehicles of type %q from %q, which have %s of range, where the shelter takes %s and %s", t.setup.Types[party.Type].Name,
		t.setup.Origins[party.Origin].Name, units.FormatLength(level/powertrain.Consumption), units.FormatLength(free.directJoules(&c)/scale), why)
	if len(t.stranded) > 1 {
		text += fmt.Sprintf(" (the like holds for %s, with %s)", units.Count(len(t.stranded)-1, "more origin"), vehiclesOf(t.stranded[1:]))
	}
	return text
}

// whyOverloaded is the error for an outcome that may not stand as a plan.
func (t *task) whyOverloaded(o outcome) error {
	if o.fits {
		return nil
	}
	loads, verdict := t.loadsOf(o.routes), "no plan was found that keeps to the limits"
	if o.bound == never {
		verdict = "the problem is infeasible"
	}
	for id := range sim.ShelterID(len(t.Shelters)) {
		if index := t.roomOf(id); t.resources[index].excess(loads[index]) > 0 {
			return fmt.Errorf("%s: %s, since the vehicles of an origin and type stay together; split the large demand entries into ones with names of their own, or add room", verdict, t.describeLoad(index, loads[index]))
		}
	}
	if t.Strict || o.bound == never {
		return fmt.Errorf("%s: even with the shortest queues, %s; add capacity, or lengthen planner.window", verdict, t.describeBusiest(loads, 0, t.roomOf(0)))
	}
	return nil
}

// busiest is the one of some resources whose load is the largest share of its limit, or None if they have none.
func (p *problem) busiest(loads []float64, from, until int) int {
	index, most := none, 0.0
	for i := from; i < until; i++ {
		if share := loads[i] / p.resources[i].limit; share > most {
			index, most = i, share
		}
	}
	return index
}

func (t *task) describeBusiest(loads []float64, from, until int) string {
	index := t.busiest(loads, from, until)
	if index == none {
		return ""
	}
	return t.describeLoad(index, loads[index])
}

func (t *task) describeLoad(index int, load float64) string {
	var name, of string
	switch {
	case index < len(t.Arcs):
		name, of = t.Net.Describe(t.Arcs[index].Link), "capacity"
	case index < t.gateOf(0):
		name, of = fmt.Sprintf("the station %q", t.setup.Energy.Stations[index-t.portsOf(0)].Name), "throughput"
	case index < t.roomOf(0):
		name, of = fmt.Sprintf("the shelter %q", t.setup.Shelters[index-t.gateOf(0)].Name), "rate of admission"
	default:
		name = fmt.Sprintf("the shelter %q", t.setup.Shelters[index-t.roomOf(0)].Name)
	}
	return fmt.Sprintf("%s is at %.0f%% of its %s", name, 100*load/t.resources[index].limit, cmp.Or(of, "room"))
}
