package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/units"
)

// marked is a table whose rows are on the map too.
type marked[Row any] struct {
	Rows  []Row  `json:"-"`
	Marks []mark `json:"marks,omitempty"`
}

func buildBottlenecks(s *subject) any {
	table := fireTable[findings.Bottleneck]{Fire: s.fire}
	table.Rows = s.bottlenecks
	for i, b := range s.bottlenecks {
		at, _ := s.Congestion.MidQueue(b.Approaches[0])
		queued := slices.DeleteFunc(slices.Clone(b.Approaches), func(id network.LinkID) bool { return s.run.Links[id].CausedDelay < b.Delay/20 })
		table.Marks = append(table.Marks, mark{
			Title: b.Name, Kind: fmt.Sprint("Bottleneck ", i+1), Point: b.Point, Links: queued, Time: at.Seconds(),
			Facts: []fact{
				{"What is there", b.Cause()},
				{"Delay caused", formatHours(b.Delay) + " vehicle-hours"},
				{"Share of all delay", formatShare(b.Share)},
				{"Vehicles", units.FormatCount(b.Vehicles)},
			},
		})
	}
	return table
}

func buildRings(s *subject) any {
	var table marked[string]
	for _, ring := range s.summary.Gridlock.Rings {
		streets := strings.Join(ring.Streets, ", ")
		table.Rows = append(table.Rows, streets)
		table.Marks = append(table.Marks, mark{
			Title: streets, Kind: "Gridlock ring", Facts: []fact{{"Roads in the ring", units.FormatCount(len(ring.Links))}},
			Point: s.net.Junctions[s.net.Links[ring.Links[0]].To].Point, Links: ring.Links, Time: s.run.End.Seconds(),
		})
	}
	return table
}
