//go:build linux && !race

package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/limits"
)

// laughs is a mapping of a few hundred letters that stands for a billion values.
func laughs() string {
	written := "{a0: &a0 [x, x, x, x, x, x, x, x, x, x]"
	for i := 1; i < 9; i++ {
		written += fmt.Sprintf(", a%d: &a%[1]d [%s]", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return written + "}"
}

func TestYAMLPastALimit(t *testing.T) {
	c := newCapped(t)
	const aliases, deep = "with its aliases expanded, than the limit of 2,000,000", "nested deeper than the limit of 64 levels"
	chain := "a0: &a0 []\n"
	for i := 1; i < 100; i++ {
		chain += fmt.Sprintf("a%d: &a%[1]d [*a%d]\n", i, i-1)
	}
	for _, file := range []struct{ content, want string }{
		{laughs(), aliases},
		{"a: &a " + strings.Repeat("x", 64*limits.KB) + "\nb: [" + strings.Repeat("*a, ", 10_000) + "]", aliases},
		{"a: " + strings.Repeat("[", 500_000), deep},
		{strings.Repeat("- ", 500_000), deep},
		{chain, deep},
		{"a: [" + strings.Repeat("1,", 3_000_000) + "]", "has more keys and values than the limit of 2,000,000"},
	} {
		c.write("a.yaml", file.content)
		c.refuses("check a.yaml", file.want)
	}
	c.write("sweep.yaml", "{scenario: town.yaml, grid: "+laughs()+"}")
	c.refuses("sweep sweep.yaml", aliases)
	c.refuses("check town.yaml --set 'name="+laughs()+"'", aliases)
	c.refuses("check town.yaml --set 'name="+strings.Repeat("[", 100)+"'", deep)
	c.refuses("check town.yaml --set "+strings.Repeat("a.", 100)+"a=1", deep)
	c.sparse("a.yaml", "a: 1", limits.GB)
	c.refuses("check a.yaml", "is larger than the limit of 32 MB")
	c.refuses("sweep a.yaml", "is larger than the limit of 32 MB")
}

func TestPlansPastALimit(t *testing.T) {
	c := newCapped(t)
	c.sparse("a.json", "{", limits.PlanFile+1)
	c.refuses("check town.yaml --plan a.json", "is larger than the limit of 512 MB")
	c.write("a.json", strings.Repeat("[", limits.MB))
	c.refuses("check town.yaml --plan a.json", "nested deeper than the limit of 200 levels")
}
