package scenarios

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/zones"
	"github.com/evacsim/evacsim/internal/sim"
)

// zoneScheduleKeys are the keys of the planner section that only zones.Name has.
type zoneScheduleKeys struct {
	Rates      []float64 `yaml:"rates" unit:"rate" min:"1/h" max:"1000000/h" single:"true"`
	Convergent bool      `yaml:"convergent"`
	Preemptive bool      `yaml:"preemptive"`
}

var zoneScheduleReader = plannerReader{
	slices.Concat(methodKeys, []string{"period", "horizon", "rates", "zones", "contraflow", "convergent", "preemptive"}), (*reader).readZoneSchedule,
}

func (r *reader) readZoneSchedule() sim.Controller {
	p := &r.file.Planner
	planner := zones.Planner{
		Settings:   r.readMethod("0.1%"),
		Period:     orDefault(p.Section, "period", p.Period, 0, "from the map and the demand"),
		Horizon:    orDefault(p.Section, "horizon", p.Horizon, 0, "the end of the run"),
		Zones:      orDefault(p.Section, "zones", p.Zones, 0, "from the map and the demand"),
		Contraflow: orDefault(p.Section, "contraflow", p.Contraflow, false, "false"),
		Convergent: orDefault(p.Section, "convergent", p.Convergent, true, "true"),
		Preemptive: orDefault(p.Section, "preemptive", p.Preemptive, false, "false"),
		MayPart:    !p.Has("convergent"),
	}
	for _, perSecond := range orDefault(p.Section, "rates", p.Rates, nil, "round numbers up to what the roads take") {
		// A rate that was written by the minute should not come back as 299.99999999999994 an hour.
		planner.Rates = append(planner.Rates, float64(int64(perSecond*3600e6+0.5))/1e6)
	}
	switch {
	case !p.Sound():
	case p.Has("rates") && len(p.Rates) == 0:
		p.Fail("rates", "is empty; list some, as in [5/min, 10/min], or remove it")
	case p.Period%engine.Second != 0:
		p.Fail("period", "must be whole seconds; round it")
	case planner.Exact && planner.Preemptive:
		p.Fail("preemptive", "the exact method makes uninterrupted schedules only; remove this, or use method: search")
	}
	return planner
}
