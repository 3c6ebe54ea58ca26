package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"
)

// attempt is one run of CBC.
type attempt struct {
	model *Model
	Options
	known Solution // the feasible start, if any
	plain bool     // without presolve, preprocessing, start or warm basis
}

func (a attempt) solve(ctx context.Context) (Solution, error) {
	if expired(ctx) {
		return a.known, nil
	}
	path, err := locate()
	if err != nil {
		return Solution{}, err
	}
	dir, err := os.MkdirTemp("", "evacsim-cbc-")
	if err != nil {
		return Solution{}, fmt.Errorf("cannot make a temporary folder for cbc: %w", err)
	}
	defer os.RemoveAll(dir)
	args, err := a.prepare(ctx, dir)
	if err != nil {
		return Solution{}, fmt.Errorf("cannot write the model for cbc: %w", err)
	}
	var log transcript
	if !a.Relax {
		path, args = lineBuffered(path, args)
	}
	err = run(ctx, path, dir, args, &log)
	late := expired(ctx)
	var s Solution
	if log.boundsCross && !late {
		s, err = infeasible(), nil
	} else if err == nil {
		s, err = a.read(dir, &log, late)
	}
	if err != nil && (late || log.outOfTime) {
		s = a.known
		if bound := log.bound(); bound <= s.Value {
			s.Bound = bound
		}
		return s, nil
	}
	if err == nil && s.Status != Infeasible && s.Status != Unbounded {
		return s, nil
	}
	if ray, settled, rayErr := a.model.settleRay(ctx, a.Relax); settled && rayErr == nil {
		if ray.Status == Stopped {
			return a.known, nil
		}
		return ray, nil
	} else if err == nil {
		err = cmp.Or(rayErr, a.doubt(s.Status, &log))
	}
	if err == nil {
		return s, nil
	}
	return s, fmt.Errorf("cbc failed on model %q: %w%s", a.model.Name, err, log.ending())
}

// doubt gives a reason not to believe that a model without a ray has no optimum.
func (a attempt) doubt(claim Status, log *transcript) error {
	switch {
	case claim == Unbounded:
		return errors.New("it called a bounded model unbounded")
	case a.known.Values != nil:
		return errors.New("it found no solution, though the start is one")
	case log.refusedEarly && !a.plain:
		return errors.New("only its preprocessing found the model infeasible")
	}
	return nil
}

// expired does not wait for the context's timer, which can fire after CBC's own.
func expired(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() != nil || ok && !time.Now().Before(deadline)
}
