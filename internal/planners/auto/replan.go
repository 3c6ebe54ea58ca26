package auto

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/charging"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// replanner joins those of the other planners, none of which has a state, and gives back the lanes of a road that leads nowhere any more.
type replanner struct {
	every     engine.Time
	others    []sim.Poller
	reversals []plans.Reversal
}

// Operator returns what replans a run that follows a plan, or nil if the settings ask for none.
func (p Planner) Operator(setup *sim.Setup, plan plans.Plan) sim.Operator {
	if p.Replan == 0 {
		return nil
	}
	r := &replanner{p.Replan, []sim.Poller{nearest.Replanner{Every: p.Replan}}, plan.Reversals}
	if !p.Convergent && p.may(Routes) {
		r.others[0] = p.rolling().Operator(setup, plan).(sim.Poller)
	}
	if p.may(Charging) && setup.Energy.Powertrains != nil {
		r.others = append(r.others, charging.Planner{Settings: p.Settings}.StationReplanner(setup, plan))
	}
	return r
}

func (r *replanner) Fork() sim.Operator      { return r }
func (*replanner) Archive(*snapshot.Archive) {}
func (r *replanner) Interval() engine.Time   { return r.every }

// GoString is what a snapshot's fingerprint takes of it.
func (r *replanner) GoString() string { return fmt.Sprintf("%v %#v", r.every, r.others) }

func (r *replanner) Control(view sim.View) (orders []sim.Order, _ error) {
	for _, other := range r.others {
		more, err := other.Control(view)
		if orders = append(orders, more...); err != nil {
			return nil, err
		}
	}
	if trapped := r.trapping(view); len(trapped) > 0 {
		orders = append(orders, sim.Order{Kind: sim.Restore, Links: trapped})
	}
	return orders, nil
}

// trapping lists the reversed links whose traffic can reach no shelter.
func (r *replanner) trapping(view sim.View) (links []network.LinkID) {
	net, blocked := view.Network(), view.Blocked()
	if len(blocked) == 0 || len(r.reversals) == 0 {
		return nil
	}
	closed := make([]bool, len(net.Links))
	for _, link := range blocked {
		closed[link] = true
	}
	tree := net.TreeTo(sim.TargetsOf(net, view.Shelters(), none), network.TreeOptions{Closed: closed})
	for _, reversal := range r.reversals {
		if link := &net.Links[reversal.Link]; link.Lanes == 0 && !tree.From(network.State(link.Reverse), 0).Exists() {
			links = append(links, reversal.Link)
		}
	}
	return links
}
