package scenarios

import (
	"github.com/evacsim/evacsim/internal/planners/zones"
	"github.com/evacsim/evacsim/internal/sim"
)

// zoneScheduleKeys are the keys of the planner section that only zones.Name has.
type zoneScheduleKeys struct{}

var zoneScheduleReader = plannerReader{methodKeys, (*reader).readZoneSchedule}

func (r *reader) readZoneSchedule() sim.Controller {
	return zones.Planner{Settings: r.readMethod("0.1%")}
}
