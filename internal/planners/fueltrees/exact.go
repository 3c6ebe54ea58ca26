package fueltrees

import "context"

type proof struct {
	solution
	isInfeasible bool
}

func (q *problem) prove(_ context.Context, s solution, _ float64, _ func(string)) proof {
	return proof{solution: s}
}
func (w *writer) claim(proof) {}
