package generate

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb/planar"
)

// The counts are those of the paper's table A1.
func TestBenchmarksHaveThePapersSizes(t *testing.T) {
	for _, size := range []struct{ h, w, roads, sparseNodes, sparseRoads, sources, shelters int }{
		{3, 12, 57, 15, 23, 2, 3}, {4, 9, 59, 15, 24, 2, 3}, {6, 6, 60, 15, 24, 2, 3},
		{4, 15, 101, 24, 41, 4, 6}, {5, 12, 103, 24, 42, 4, 6}, {6, 10, 104, 24, 42, 4, 6},
		{6, 20, 214, 48, 86, 8, 12}, {8, 15, 217, 48, 87, 8, 12}, {10, 12, 218, 48, 88, 8, 12},
	} {
		for k := range 16 {
			options := BenchmarkOptions{[]Topology{Grid, GridLike, Irregular, Sparse}[k%4], size.h, size.w, k/4%2 == 1, 3, uint64(k / 8)}
			b, err := NewBenchmark(options)
			if err != nil {
				t.Fatalf("%+v: %v", options, err)
			}
			want := [4]int{size.h * size.w, size.roads, size.sources, size.shelters}
			if b.Topology == Sparse {
				want[0], want[1] = size.sparseNodes, size.sparseRoads
			}
			if got := [4]int{len(b.Nodes), len(b.Roads), len(b.Sources), len(b.Shelters)}; got != want {
				t.Errorf("%s has %v nodes, roads, sources and shelters; want %v", b.Name(), got, want)
			}
			checkBenchmark(t, b)
		}
	}
}

func checkBenchmark(t *testing.T, b *Benchmark) {
	t.Helper()
	reached := []int{0}
	for i := 0; i < len(reached); i++ {
		for _, road := range b.Roads {
			if other := road.From + road.To - reached[i]; (road.From == reached[i] || road.To == reached[i]) && !slices.Contains(reached, other) {
				reached = append(reached, other)
			}
		}
	}
	if len(reached) != len(b.Nodes) || slices.ContainsFunc(b.Roads, func(r Road) bool { return b.Miles(r) > 2 }) {
		t.Errorf("%s is in pieces, or has a road of over 2 miles", b.Name())
	}
	hasFreeway := slices.ContainsFunc(b.Roads, func(r Road) bool { return r.Class == freeway })
	if b.Topology != Sparse && hasFreeway != (b.Width >= 7) {
		t.Errorf("%s has a freeway: %v", b.Name(), hasFreeway)
	}
	for _, source := range b.Sources {
		if slices.ContainsFunc(b.Shelters, func(shelter int) bool { return planar.Distance(b.Nodes[source], b.Nodes[shelter]) < b.Distance }) {
			t.Errorf("%s has a shelter too near node %d", b.Name(), source)
		}
	}
}

func TestBenchmarksRepeatAndRefuse(t *testing.T) {
	options := BenchmarkOptions{Irregular, 6, 6, true, 3, 7}
	first, _ := NewBenchmark(options)
	if second, _ := NewBenchmark(options); !reflect.DeepEqual(first, second) {
		t.Error("one seed gave two instances")
	}
	options.Distance = 9
	if _, err := NewBenchmark(options); !errors.Is(err, errCrowded) {
		t.Errorf("shelters 9 miles away in a 6 mile square: %v", err)
	}
}
