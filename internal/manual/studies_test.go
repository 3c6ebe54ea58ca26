package manual

import (
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

// smaller replaces the values of some programs' flags, or adds them.
var smaller = map[string][]string{
	"./bench/sumo":         {"-vehicles=40", "-runs=4", "-seeds=1"},
	"./experiments/moreno": {"-sizes=4x9"},
}

// Even when reduced, these lines build a program and run SUMO, or make many plans on a real map.
func TestSlowStudies(t *testing.T) {
	testenv.Slow(t)
	eachExample(t, func(r *reader, e example) {
		words, _ := split(e.text)
		switch r.studies = true; {
		case e.language != shell:
		case r.needsData || words[0] == "export":
			r.command(e.text)
		case len(words) > 2 && words[1] == "run" && smaller[words[2]] != nil:
			r.study(words[2], words[3:])
		}
	})
}

// study runs a program of the checkout on the reader's files.
func (r *reader) study(program string, words []string) {
	r.provideInputs(words)
	args := append([]string{"go", "run", program}, smaller[program]...)
	for i := 0; i < len(words); i++ {
		switch w := words[i]; {
		case slices.ContainsFunc(smaller[program], func(flag string) bool { return strings.HasPrefix(flag, w+"=") }):
			i++
		case w == "-grid":
			args, i = append(args, w, "3"), i+1
		case exists(r.path(w)):
			args = append(args, r.path(w))
		default:
			args = append(args, w)
		}
	}
	if printed := r.runIn(testenv.Root(), args...); !strings.Contains(printed, "| ---") {
		r.Errorf("there is no table in\n%s", printed)
	}
}
