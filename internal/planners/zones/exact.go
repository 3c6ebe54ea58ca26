package zones

import (
	"context"
	"errors"
	"math"

	"github.com/evacsim/evacsim/internal/plans"
)

var noBound = math.Inf(-1)

func (p Planner) solve(context.Context, *problem, []*column, *plans.Remarks, func(string)) ([]*column, float64, error) {
	return nil, 0, errors.New("the exact method of " + Name + " is not supported by this version of evacsim")
}
