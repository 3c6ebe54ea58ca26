package scenarios

import (
	"github.com/evacsim/evacsim/internal/planners/charging"
	"github.com/evacsim/evacsim/internal/sim"
)

// chargingRouteKeys are the keys of the planner section that only charging.Name has.
type chargingRouteKeys struct{}

var chargingRouteReader = plannerReader{methodKeys, (*reader).readChargingRoutes}

func (r *reader) readChargingRoutes() sim.Controller {
	return charging.Planner{Settings: r.readMethod("0%")}
}
