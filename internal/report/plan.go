package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// routeColours is how many shelters have a colour of their own. The rest share one more.
const routeColours = 6

// planKeys is the plan's part of the legend.
type planKeys struct {
	Shelters []string
	Busiest  int // vehicles on one link
	Stops    bool
	Crowded  bool // with so many origins that from afar their marks would hide the town
}

func (s *subject) planKeys() *planKeys {
	if s.plan == nil {
		return nil
	}
	const crowd = 200
	origins := map[string]bool{}
	for _, group := range s.plan.Groups {
		origins[group.Origin] = true
	}
	keys := &planKeys{Stops: len(s.plan.Stopping) > 0, Crowded: len(origins) > crowd}
	for _, id := range s.plan.Shelters[:min(len(s.plan.Shelters), routeColours+1)] {
		keys.Shelters = append(keys.Shelters, s.run.Setup.Shelters[id].Name)
	}
	if others := len(s.plan.Shelters) - routeColours; others > 1 {
		keys.Shelters[routeColours] = units.Count(others, "other")
	}
	onLink := make([]int, len(s.net.Links))
	for _, load := range s.plan.Loads {
		onLink[load.Link] += load.Vehicles
		keys.Busiest = max(keys.Busiest, onLink[load.Link])
	}
	return keys
}

// promise sets a plan's claim against the run.
type promise struct {
	Vehicles, Arrived int
	All               bool   // it is of every vehicle
	Clearance         string // empty if it promises none
	Simulated, Ratio  string // the last arrival; empty if fewer arrived than were promised
	CutShort          bool   // the run stopped with traffic still to come
}

func (s *subject) promise() *promise {
	if s.plan == nil {
		return nil
	}
	claim, v := s.plan.Promised, s.summary.Vehicles
	p := &promise{Vehicles: cmp.Or(claim.Evacuated, v.Total), Arrived: v.Arrived, CutShort: s.run.Ending != sim.Settled}
	if p.All = p.Vehicles == v.Total; claim.Clearance == 0 {
		return p
	}
	// The last arrival alone would flatter a plan that leaves vehicles behind.
	if p.Clearance = units.FormatDuration(claim.Clearance.Seconds()); p.Vehicles > v.Arrived || p.Vehicles == 0 {
		return p
	}
	simulated := *s.summary.Clearance
	p.Simulated, p.Ratio = units.FormatDuration(simulated), fmt.Sprintf("%.2f", simulated/claim.Clearance.Seconds())
	return p
}

// planTable is the section on the plan, and what script/plan/groups.js reads.
type planTable struct {
	Packed  []byte `json:"packed"`
	Crowded bool   `json:"crowded"`

	Plan              *findings.FollowedPlan `json:"-"`
	Promise           *promise               `json:"-"`
	Objective         string                 `json:"-"`
	Covered, Diverted int                    `json:"-"` // vehicles in a group, and those of them that another shelter took
	Others            int                    `json:"-"` // groups too many to list
}

func buildPlan(s *subject) any {
	if s.plan == nil {
		return nil
	}
	stream, listed := packPlan(s)
	table := planTable{
		Packed: stream.Deflate(), Crowded: s.planKeys().Crowded, Plan: s.plan, Promise: s.promise(),
		Covered: len(s.run.Vehicles) - s.plan.Uncovered, Others: len(s.plan.Groups) - listed,
	}
	for _, group := range s.plan.Outcomes {
		table.Diverted += group.Elsewhere
	}
	if o := s.plan.Objective; o.HasValue {
		if table.Objective = fmt.Sprintf("%.6g %s", o.Value, o.Unit); o.HasBound {
			table.Objective += fmt.Sprintf(", with a lower bound of %.6g", o.Bound)
		}
	}
	return table
}

// colourOf is the index of a shelter's key in the legend.
func (s *subject) colourOf(shelter sim.ShelterID) int {
	own := s.plan.Shelters[:min(len(s.plan.Shelters), routeColours)]
	if i := slices.Index(own, shelter); i >= 0 {
		return i
	}
	return routeColours
}
