package plans

import (
	"encoding/json"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

func TestTypedJSONIsRefusedWithItsRemedy(t *testing.T) {
	for typed, want := range map[string]string{
		`"start_s": 5,`:          "remove the comma before the closing bracket",
		`"start_s": 5 // soon`:   "remove the comment",
		`"start_s": 1,5`:         "write numbers as 1500 or 1.5",
		`"start_s": 1 500`:       "write numbers as 1500 or 1.5",
		`"start_s": 8:30`:        "write a time as seconds",
		`"start_s": nan`:         "write null",
		`"type": 007`:            "put an id that starts with 0 in double quotes",
		`"type": True`:           "in lower case",
		`“type”: “car”`:          "invalid character '“'; use straight double quotes",
		`'type': 'car'`:          "use straight double quotes",
		`"type": "a\b\c"`:        "write a backslash twice",
		`"type": "a\users"`:      "write a backslash twice",
		`"vehicles": 1.000`:      "may part thousands or decimals; write 1000 or 1",
		`"type": "a"}]} {"a": 1`: "a file holds one plan",
	} {
		_, err := Read("p", "{\"groups\": [\n{"+typed+"}]}")
		if !problem.IsInput(err) || !strings.HasPrefix(err.Error(), "p:2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", typed, err, want)
		}
	}
}

func TestIDsAreKeptAsTheyWereMeant(t *testing.T) {
	f, err := Read("p", "{\u00a0\"groups\":\u200b[{"+`"origin": 1, "vehicles": 2.0, "shelter": 4, "nodes": ["007", 17.0, 1e+05, 9007199254740993, 1.10, "a\"`+"\u00a0b\"]}]}")
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"007", "17", "100000", "9007199254740993", "1.10", "a\"\u00a0b"}; !slices.Equal(f.groups[0].Nodes, want) {
		t.Errorf("got %q, want %q", f.groups[0].Nodes, want)
	}
}

func TestTooManyValuesAreRefusedUnbuilt(t *testing.T) {
	content := strings.Repeat(",", limits.PlanValues+1)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read("p", content)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 1<<20 || !strings.Contains(err.Error(), "has more values than the limit of 50,000,000") {
		t.Errorf("took %d bytes to say: %v", taken, err)
	}
}

func FuzzPlanFile(f *testing.F) {
	f.Add(examplePlan)
	f.Add(`{"format": 1, "planner": "a", "objective": {"value": 1e3, "bound": null}, "promised": {"clearance_s": 9.5, "evacuated": "3"},
		"rules": {"convergent": false, "hops": [{"type": "van", "hops": 4}]}, "zones": [{"name": "z", "origins": [1, 2.0]}],
		"groups": [{"origin": "z", "vehicles": 2, "shelter": 4, "nodes": [1], "rate_per_h": 60, "stops": [{"node": 3}]}], "reversed": [{"from": 1, "to": 2}]}`)
	f.Fuzz(func(t *testing.T, content string) {
		file, err := Read("p", content)
		if err != nil {
			if !problem.IsInput(err) {
				t.Errorf("%v is not marked as bad input", err)
			}
			return
		}
		var independent struct{ Groups []struct{ Nodes []any } }
		decoder := json.NewDecoder(strings.NewReader(plainSpaces(content)))
		decoder.UseNumber()
		if err := decoder.Decode(&independent); err != nil || len(independent.Groups) != len(file.groups) {
			t.Fatalf("%d groups were read, and encoding/json finds %d: %v", len(file.groups), len(independent.Groups), err)
		}
		for i, g := range file.groups {
			if len(g.Nodes) == 0 || len(g.Nodes) != len(independent.Groups[i].Nodes) || slices.Contains(g.Nodes, "") || g.Vehicles < 0 {
				t.Errorf("group %d was accepted as %+v", i, g)
			}
		}
	})
}
