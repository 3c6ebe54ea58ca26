package auto

import "testing"

func TestLivesCountFirstButNoiseDoesNot(t *testing.T) {
	of := func(name string, runs ...[figures]float64) *candidate {
		c := &candidate{name: name}
		for _, run := range runs {
			c.scores = append(c.scores, score{of: run})
		}
		return c
	}
	type run = [figures]float64
	safe := of("safe", run{10, 900, 9000}, run{20, 900, 9000})
	for _, c := range []struct {
		other *candidate
		want  string
	}{
		{of("loses three more each time", run{13, 1, 100}, run{23, 1, 100}), "safe"},
		{of("loses one more by chance", run{5, 500, 9900}, run{27, 500, 9900}), "loses one more by chance"},
		{of("is more exposed", run{10, 1000, 100}, run{20, 1000, 100}), "safe"},
		{of("is quicker", run{10, 910, 8000}, run{20, 910, 8000}), "is quicker"},
	} {
		if got := best([]*candidate{c.other, safe}).name; got != c.want {
			t.Errorf("against one that %s, got %q", c.other.name, got)
		}
	}
}
