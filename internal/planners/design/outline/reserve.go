package outline

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
)

// Reserve takes from the roads' capacity what a vehicle will use that is not the model's to plan.
func (o *Outline) Reserve(route []network.LinkID, leaves engine.Time) {
	p, g := o.Problem, o.Graph
	if o.beginningWith == nil {
		o.beginningWith = slices.Repeat([]int{ctm.None}, len(g.Arcs))
		for e, run := range o.Arcs {
			if run != nil {
				o.beginningWith[run[0]] = e
			}
		}
	}
	for _, link := range route {
		for _, id := range g.On(link) {
			if e, t := o.beginningWith[id], int((leaves-o.Start)/o.Period); e != ctm.None && leaves >= o.Start && t < p.Periods {
				l := &p.Links[e]
				if l.Open == nil {
					l.Open = slices.Repeat(ctm.Series{1}, p.Periods)
				}
				l.Open[t] = max(l.Open[t]-1/l.Flow[l.Lanes], 0)
			}
			leaves += engine.Seconds(g.Arcs[id].Seconds)
		}
	}
}

// LetStay allows vehicles to stay at home, at a cost above that of any trip.
func (o *Outline) LetStay() { o.Problem.Penalty = float64(2 * (1 + nearWeight) * o.Problem.Periods) }
