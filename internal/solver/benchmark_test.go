package solver

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// BenchmarkResolve is one round of column generation: an LP that has gained 20 variables since its last solve.
func BenchmarkResolve(b *testing.B) {
	for _, rows := range []int{10, 100, 500} {
		r := rand.New(rand.NewPCG(1, 1))
		m := covering(r, 10*rows, rows)
		basis := solve(b, m, Options{}, Optimal).Basis
		addColumns(r, m, 20)
		for i, warm := range []*Basis{nil, basis} {
			b.Run(fmt.Sprintf("rows=%d/%s", rows, []string{"cold", "warm"}[i]), func(b *testing.B) {
				for b.Loop() {
					solve(b, m, Options{Warm: warm}, Optimal)
				}
			})
		}
	}
}
