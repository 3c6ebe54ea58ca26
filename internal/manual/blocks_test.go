package manual

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/testenv"
)

func hasKey(yaml, key string) bool { return strings.Contains("\n"+yaml, "\n"+key+":") }

// over puts some keys in place of those of a scenario that has one key to a line. Their text stays as it is.
func over(scenario, keys string) (merged string) {
	for line := range strings.Lines(scenario) {
		if key, _, _ := strings.Cut(line, ":"); !hasKey(keys, key) {
			merged += line
		}
	}
	return merged + keys
}

// town is a scenario with the keys that the example at hand takes for granted.
func (r *reader) town() string {
	scenario := fixture("town.yaml")
	for _, f := range fixtures.Files {
		if marker, isSupplement := strings.CutPrefix(f.Name, "with "); isSupplement && strings.Contains(r.example, marker) {
			scenario = over(scenario, string(f.Data))
		}
	}
	return scenario
}

var (
	sweepSize = regexp.MustCompile(`(?m)^( *(seeds|count)): \d+`)
	thousands = regexp.MustCompile(`vehicles: \d{4,}`)
)

// yaml runs a scenario, a part of one, a comparison's variants, or a sweep.
// Thousands of vehicles become 200, and a sweep has one seed and one draw.
func (r *reader) yaml(block string) {
	r.place, r.needsData = placeOf(block), strings.Contains(block, "${EVACSIM_DATA}")
	switch {
	case hasKey(block, "variants"):
		r.provide("town.yaml")
		r.put("variants.yaml", block)
		r.run("evacsim", "compare", "town.yaml", "--variants", "variants.yaml", "--seeds", "2")
	case hasKey(block, "scenario"):
		r.put("sweep.yaml", sweepSize.ReplaceAllString(block, "$1: 1"))
		r.run("evacsim", "sweep", "sweep.yaml")
	case !hasKey(block, "format"):
		r.put("town.yaml", over(r.town(), block))
		r.simulate()
	default:
		r.put("town.yaml", thousands.ReplaceAllString(block, "vehicles: 200"))
		r.simulate()
	}
}

func (r *reader) simulate(flags ...string) (summary results.Summary) {
	printed := r.run(append([]string{"evacsim", "run", "town.yaml", "--no-report"}, flags...)...)
	r.must(json.Unmarshal([]byte(r.read(r.path("results/summary.json"))), &summary))
	if v := summary.Vehicles; v.Arrived == 0 || v.Unfinished > 0 || summary.Orders != nil && summary.Orders.Refused > 0 {
		r.Errorf("%+v, with orders %+v\n%s", v, summary.Orders, printed)
	}
	return summary
}

func (r *reader) obey(flags ...string) {
	if orders := r.simulate(flags...).Orders; orders == nil || orders.Given == 0 {
		r.Error("no order was given")
	}
}

// json runs a plan, or a controller's answer.
func (r *reader) json(block string) {
	var keys map[string]any
	r.must(json.Unmarshal([]byte(block), &keys))
	r.provide("town.yaml")
	r.write("block.json", block)
	switch {
	case keys["groups"] != nil:
		r.obey("--plan", "block.json")
	case keys["orders"] != nil:
		r.obey("--controller", "answerer block.json")
	default:
		r.Error("this is neither a plan nor a controller's answer; teach this test to run it")
	}
}

// answerer is a controller that gives the answer in a file at that answer's time, and no other orders.
func answerer() {
	type message struct {
		Type string
		Time float64 `json:"time_s"`
	}
	var answer bytes.Buffer
	due := message{Time: -1}
	if len(os.Args) > 1 {
		content, _ := os.ReadFile(os.Args[1])
		_, _ = json.Compact(&answer, content), json.Unmarshal(content, &due) // the test has parsed it
	}
	lines := bufio.NewScanner(os.Stdin)
	for lines.Buffer(nil, 1<<30); lines.Scan(); {
		var m message
		switch err := json.Unmarshal(lines.Bytes(), &m); {
		case err != nil || m.Type == "end":
			return
		case m.Type == "greeting":
			fmt.Println(`{"protocol": 1}`)
		case m.Time == due.Time:
			fmt.Println(&answer)
		default:
			fmt.Printf("{\"time_s\": %v}\n", m.Time)
		}
	}
}

// python runs a controller.
func (r *reader) python(block string) {
	testenv.Program(r, "python3")
	r.provide("town.yaml")
	r.write("controller.py", block)
	r.obey("--controller", "python3 controller.py")
}

// goCode runs a program, or some statements about a scenario.
func (r *reader) goCode(block string) {
	if !strings.Contains(block, "package main") {
		block = strings.Replace(fixture("statements.go"), "STATEMENTS", block, 1)
	}
	r.put("main.go", block)
	r.runIn(testenv.Root(), "go", "build", "-ldflags=-s -w", "-o", r.path("main.exe"), r.path("main.go"))
	r.run(r.path("main.exe"))
}
