package scenarios

import (
	"github.com/evacsim/evacsim/internal/planners/fueltrees"
	"github.com/evacsim/evacsim/internal/sim"
)

// fuelTreeKeys are the keys of the planner section that only fueltrees.Name has.
type fuelTreeKeys struct{}

var fuelTreeReader = plannerReader{methodKeys, (*reader).readFuelTrees}

func (r *reader) readFuelTrees() sim.Controller {
	return fueltrees.Planner{Settings: r.readMethod("0.1%")}
}
