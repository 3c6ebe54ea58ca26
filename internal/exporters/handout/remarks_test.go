package handout

import (
	"fmt"
	"testing"

	"github.com/evacsim/evacsim/internal/scenarios/plantest"
)

func TestASummedTimetableSaysWhoWaits(t *testing.T) {
	var groups []string
	for i := range 12 {
		start := map[int]int{1: 900, 2: 1500, 3: 1800}[i] // the last of these is no later than its drivers are ready
		groups = append(groups, fmt.Sprintf(`"origin": "hill", "vehicles": 2, "shelter": "hall", "nodes": [1, 2, 3, 4], "ready_s": %d, "start_s": %d`, 600*i, start))
	}
	groups = append(groups, `"origin": "hill", "vehicles": 0, "shelter": "hall", "nodes": [1, 2, 3, 4], "ready_s": 7200, "start_s": 7800`)
	files := write(t, plantest.Load(t, plantest.Corridor+`start: 2020-01-01T10:00:00Z
demand: [{name: hill, node: 1, vehicles: 24}]
shelters: [{name: hall, node: 4}]`, plantest.Groups("", groups...)))
	expectText(t, files["sheets.html"], "Orders to wait, which the plan expects to hold 4 vehicles: hill, up to 12:10.")
}
