package scenarios

import (
	"github.com/evacsim/evacsim/internal/planners/design"
	"github.com/evacsim/evacsim/internal/sim"
)

// networkDesignKeys are the keys of the planner section that only design.Name has.
type networkDesignKeys struct{}

var networkDesignReader = plannerReader{methodKeys, (*reader).readNetworkDesign}

func (r *reader) readNetworkDesign() sim.Controller {
	return design.Planner{Settings: r.readMethod("0.1%")}
}
