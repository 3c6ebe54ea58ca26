package solver

import (
	"context"
	"slices"
)

// settleRay answers for a model whose value can fall without end in some direction: it is Unbounded if it has any
// solution. CBC calls many such models infeasible when they are not. Settled is false if there is no such direction.
func (m *Model) settleRay(ctx context.Context, relax bool) (s Solution, settled bool, err error) {
	open := func(c column) bool { return c.cost < 0 && c.upper >= huge || c.cost > 0 && c.lower <= -huge }
	if !slices.ContainsFunc(m.columns, open) {
		return s, false, nil
	}
	ray, err := Solve(ctx, m.directions(), Options{Relax: true})
	if err != nil || ray.Status == Stopped {
		return nothingFound(), true, err
	}
	if ray.Value > -1e-9 {
		return s, false, nil
	}
	costless := &Model{Name: m.Name, columns: slices.Clone(m.columns), rows: m.rows}
	for i := range costless.columns {
		costless.columns[i].cost = 0
	}
	switch s, err = Solve(ctx, costless, Options{Relax: relax}); {
	case s.Values != nil:
		return unbounded(), true, nil
	case s.Status == Infeasible:
		return s, true, nil
	}
	return nothingFound(), true, err
}

// directions returns the model of the steps, of up to 1 in each variable, that a solution can repeat for ever.
func (m *Model) directions() *Model {
	d := &Model{Name: m.Name, columns: slices.Clone(m.columns), rows: slices.Clone(m.rows)}
	for i, c := range m.columns {
		lower, upper := 0.0, 0.0
		if c.lower <= -huge {
			lower = -1
		}
		if c.upper >= huge {
			upper = 1
		}
		d.SetBounds(Var(i), lower, upper)
	}
	for i, r := range m.rows {
		if -huge < r.limit && r.limit < huge {
			d.SetLimit(Row(i), 0)
		}
	}
	return d
}
