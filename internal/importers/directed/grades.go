package directed

import (
	"math"

	"github.com/evacsim/evacsim/internal/network"
)

// SettleGrades follows Measure. A link that states no grade gets that between its nodes' heights, which are in a unit of some metres.
func (g *Graph) SettleGrades(unit float64) {
	const steepest, noise = 0.5, 10 // no road is steeper, but heights may be some metres out
	for i := range g.Links {
		link := &g.Links[i]
		if from, to := &g.Nodes[link.From], &g.Nodes[link.To]; link.Grade == 0 && from.HasHeight && to.HasHeight && link.Length > 0 {
			link.Grade = (to.Height - from.Height) * unit / link.Length
		}
		if grade := math.Abs(link.Grade); grade > steepest && grade*link.Length > noise {
			link.Grade = 0
			g.Notes.Add(network.Repaired, "links are steeper than 50%, and are taken as level", link.ID)
		}
	}
}
