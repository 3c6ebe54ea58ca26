package benders_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/planners/design/benders"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/search"
	"github.com/evacsim/evacsim/internal/solver"
	"github.com/evacsim/evacsim/internal/testenv"
)

// crossbar is a small problem in which every rule binds for some seed. Odd seeds have cells so tight, and capacities so
// changeable, that the master underestimates and cuts are needed.
//
//	source 0 - 1 - 2 shelter
//	           |
//	source 3 - 4 - 5 shelter
func crossbar(seed uint64) *ctm.Problem {
	random := rand.New(rand.NewPCG(seed, 2))
	p := &ctm.Problem{Nodes: 6, Periods: 15, Hours: 1, Wave: 0.3, MostShelters: 1 + random.IntN(2), MostWidened: random.IntN(3), LeastOnLink: 2, LeastInShelter: 6}
	for _, ends := range [][2]int{{0, 1}, {1, 2}, {3, 4}, {4, 5}, {1, 4}} {
		cells, flow, storage := 1+random.IntN(2), float64(2+random.IntN(3)), 20.0
		var open ctm.Series
		if seed%2 == 1 {
			storage, open = float64(7+random.IntN(8)), slices.Repeat(ctm.Series{1}, p.Periods)
			open[2+random.IntN(6)], open[2+random.IntN(6)] = 0.3, 0
		}
		for way := range 2 {
			p.Links = append(p.Links, ctm.Link{
				From: ends[way], To: ends[1-way], Reverse: len(p.Links) ^ 1, Cells: cells, Time: float64(cells), Lanes: 1,
				Flow: []float64{0, flow, 2 * flow}, Storage: []float64{0, storage, 2 * storage}, Open: open,
			})
		}
	}
	for _, node := range []int{0, 3} {
		ready := make([]float64, p.Periods)
		ready[0], ready[2] = float64(4+random.IntN(10)), float64(random.IntN(4))
		p.Sources = append(p.Sources, ctm.Source{Node: node, Ready: ready})
		p.Shelters = append(p.Shelters, ctm.Shelter{Node: node + 2, Capacity: float64(14 + random.IntN(20)), Gate: math.Inf(1), Closes: p.Periods})
	}
	return p
}

func solve(t *testing.T, m *ctm.Programme) solver.Solution {
	t.Helper()
	answer, err := solver.Solve(t.Context(), &m.Model, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func isNear(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5*math.Abs(b) }

func TestSlowBendersMeetsTheWholeProgramme(t *testing.T) {
	testenv.Slow(t)
	testenv.Program(t, "cbc")
	withCuts := 0
	for seed := range uint64(3) {
		p := crossbar(seed)
		whole := solve(t, p.Whole())
		got, err := benders.Solve(t.Context(), p, nil, 0, func(benders.Result) {})
		if err != nil || !isNear(got.Bound, whole.Value) || (got.Best == nil) != (whole.Values == nil) {
			t.Fatalf("seed %d: the bound is %v after %d rounds, and the optimum %v; error %v", seed, got.Bound, got.Rounds, whole.Value, err)
		} else if got.Best != nil && !isNear(p.Evaluate(got.Best), whole.Value) {
			t.Errorf("seed %d: the flows take %v, and the optimum %v", seed, p.Evaluate(got.Best), whole.Value)
		}
		if got.Rounds > 1 {
			withCuts++
		}
	}
	if withCuts == 0 {
		t.Error("no problem needed a cut, so none is tested")
	}
}

func TestSearchGivesAPointOfTheWholeProgramme(t *testing.T) {
	testenv.Program(t, "cbc")
	solved := 0
	for seed := range uint64(16) {
		p := crossbar(seed)
		found := search.Run(t.Context(), p, search.Options{Iterations: 30})
		if found.Best == nil {
			continue
		}
		m := p.Whole()
		for v, value := range m.Point(found.Best) {
			m.Equal("fixed", value, solver.Term{Var: solver.Var(v), Coef: 1})
		}
		if answer := solve(t, m); answer.Status != solver.Optimal || !isNear(answer.Value, found.Best.Value) {
			t.Errorf("seed %d: the search says %v, and the model %v (%v)", seed, found.Best.Value, answer.Value, answer.Status)
		}
		if solved++; seed%2 == 0 {
			if best := solve(t, p.Master()).Value; found.Bound > best*(1+1e-6) || math.IsInf(found.Bound, 0) || found.Best.Value > 1.02*best {
				t.Errorf("seed %d: the search has %v with a bound of %v, and the master %v", seed, found.Best.Value, found.Bound, best)
			}
		}
	}
	if solved < 10 {
		t.Errorf("the search solved only %d", solved)
	}
}

func TestSearchWithoutTimeMeetsItsProgramme(t *testing.T) {
	testenv.Program(t, "cbc")
	for _, traffic := range []ctm.Traffic{ctm.FreeFlow, ctm.BPR} {
		for seed := uint64(0); seed < 6; seed += 2 {
			p := crossbar(seed)
			// The search cannot top a road up to its least flow, which the optimum of seed 4 would need.
			p.Hours, p.MostShelters, p.LeastOnLink = 0.25, 2, 0
			best := solve(t, p.Static(traffic)).Value
			if got := search.Run(t.Context(), p, search.Options{Traffic: traffic}).Best.Value; !isNear(got, best) {
				t.Errorf("traffic %d, seed %d: the search has %v, and the optimum is %v", traffic, seed, got, best)
			}
		}
	}
}

// The master would have four vehicles wait at node 1 between a road that closes and one that opens, where no cell holds them.
func TestFeasibilityCutLeadsToTheLongWay(t *testing.T) {
	testenv.Program(t, "cbc")
	link := func(from, to, cells int, open ctm.Series) ctm.Link {
		return ctm.Link{From: from, To: to, Reverse: ctm.None, Cells: cells, Time: float64(cells), Lanes: 1, Flow: []float64{0, 4}, Storage: []float64{0, 40}, Open: open}
	}
	p := &ctm.Problem{
		Nodes: 3, Periods: 12, Hours: 1, Wave: 0.3, MostShelters: 1, LeastOnLink: 1,
		Links: []ctm.Link{
			link(0, 1, 2, ctm.Series{1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0}), link(1, 2, 1, ctm.Series{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}), link(0, 2, 9, nil),
		},
		Sources:  []ctm.Source{{Node: 0, Ready: append([]float64{4}, make([]float64, 11)...)}},
		Shelters: []ctm.Shelter{{Node: 2, Capacity: 4, Gate: 4, Closes: 12}},
	}
	got, err := benders.Solve(t.Context(), p, nil, 0, func(benders.Result) {})
	if want := 4.0 * (9 + ctm.Ends); err != nil || got.Rounds < 2 || !isNear(got.Bound, want) || !isNear(got.Best.Value, want) {
		t.Errorf("%+v, %v; want %v after a cut", got, err, want)
	}
}
