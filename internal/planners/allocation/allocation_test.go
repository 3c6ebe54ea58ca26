package allocation_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/planners/allocation"
)

func randomProblem(rng *rand.Rand) *allocation.Problem {
	shelters := 1 + rng.IntN(4)
	p := &allocation.Problem{MostOpen: rng.IntN(shelters + 1), CenterWeight: []float64{0, 0, 0.3, 0.9, 1}[rng.IntN(5)]}
	for range shelters {
		p.Capacity = append(p.Capacity, []int{0, 1, 2, 3, 5, math.MaxInt}[rng.IntN(6)])
	}
	for vehicles := 0; vehicles < 5; {
		times := make([]float64, shelters)
		for i := range times {
			if times[i] = float64(rng.IntN(30)); rng.IntN(8) == 0 {
				times[i] = math.Inf(1)
			}
		}
		p.Demand, p.Seconds = append(p.Demand, rng.IntN(3)), append(p.Seconds, times)
		vehicles += p.Demand[len(p.Demand)-1]
	}
	return p
}

// score judges a table from the problem's definition alone.
func score(p *allocation.Problem, sent [][]int) (unplaced int, objective float64, feasible bool) {
	loads, vehicles, open := make([]int, len(p.Capacity)), 0, 0
	var total, longest float64
	for origin, row := range sent {
		left := p.Demand[origin]
		for shelter, n := range row {
			if n != 0 {
				total, longest, loads[shelter], left = total+float64(n)*p.Seconds[origin][shelter], max(longest, p.Seconds[origin][shelter]), loads[shelter]+n, left-n
			}
		}
		if unplaced, vehicles = unplaced+left, vehicles+p.Demand[origin]; left < 0 || slices.Min(row) < 0 {
			return 0, 0, false
		}
	}
	for shelter, load := range loads {
		if open += min(load, 1); load > p.Capacity[shelter] {
			return 0, 0, false
		}
	}
	return unplaced, p.CenterWeight*longest + (1-p.CenterWeight)*total/float64(vehicles), !math.IsInf(longest, 1) && (p.MostOpen == 0 || open <= p.MostOpen)
}

// enumerate sends each vehicle in turn to every shelter, and to none.
func enumerate(p *allocation.Problem) (unplaced int, objective float64) {
	var origins []int
	var sent [][]int
	for origin, demand := range p.Demand {
		origins, sent = append(origins, slices.Repeat([]int{origin}, demand)...), append(sent, make([]int, len(p.Capacity)))
	}
	unplaced = math.MaxInt
	var try func(origins []int)
	try = func(origins []int) {
		if len(origins) == 0 {
			if left, value, feasible := score(p, sent); feasible && (left < unplaced || left == unplaced && value < objective) {
				unplaced, objective = left, value
			}
			return
		}
		try(origins[1:])
		for shelter := range p.Capacity {
			sent[origins[0]][shelter]++
			try(origins[1:])
			sent[origins[0]][shelter]--
		}
	}
	try(origins)
	return unplaced, objective
}

func TestSolveEqualsEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		p := randomProblem(rng)
		got := p.Solve()
		unplaced, objective, feasible := score(p, got.Sent)
		wantUnplaced, want := enumerate(p)
		if !feasible || unplaced != wantUnplaced || math.Abs(objective-want) > 1e-9 || got.Unplaced != unplaced || math.Abs(p.Objective(&got)-want) > 1e-9 {
			t.Fatalf("%+v gave %+v, want %d unplaced and %v", p, got, wantUnplaced, want)
		}
	}
}
