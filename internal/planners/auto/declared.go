package auto

import (
	"fmt"
	"slices"
	"sync"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// declaration is the network in which some roads are reversible, and each world's fire along it.
type declaration struct {
	net   *network.Network
	fires []*sim.Fire
}

// declarations keeps the last few, since many runs share each.
type declarations struct {
	sync.Mutex
	known map[string]func() (declaration, error)
}

func (s *session) foreseeFires() {
	s.fires = make([]*sim.Fire, len(s.Worlds))
	for world := 0; world < len(s.Worlds) && s.Forecast; world++ {
		s.fires[world] = s.Worlds[world](0).Fire.Along(s.setup.Network)
	}
}

func (s *session) declared(reversals []plans.Reversal) (declaration, error) {
	const mostKept = 12
	donors := plans.Donors(reversals)
	all, key := &s.declarations, fmt.Sprint(donors)
	all.Lock()
	if all.known[key] == nil {
		if len(all.known) >= mostKept || all.known == nil {
			all.known = map[string]func() (declaration, error){}
		}
		all.known[key] = sync.OnceValues(func() (declaration, error) { return s.declare(donors) })
	}
	once := all.known[key]
	all.Unlock()
	return once()
}

func (s *session) declare(donors []network.LinkID) (declaration, error) {
	net, err := s.setup.Network.WithReversible(donors)
	d := declaration{net, slices.Clone(s.fires)}
	for world := 0; world < len(d.fires) && err == nil; world++ {
		d.fires[world] = d.fires[world].Along(net)
	}
	return d, err
}

// reversing gives a plan other reversals. A group that drove a one-way road which is reversed no longer takes the quickest route.
func (s *session) reversing(plan plans.Plan, reversals []plans.Reversal) plans.Plan {
	plan, cut := plan.Reversing(s.setup.Network, reversals)
	if cut == nil {
		return plan
	}
	q := s.quickestUnder(plan)
	for _, i := range slices.Backward(cut) {
		g := &plan.Groups[i]
		if w := q.from(s.setup.Origins[g.Origins[0]].Place, g.Shelter); w != nil {
			g.Links = plans.GroupAlong(q.setup, g.Origins[0], w.links, w.shelter).Links
		} else {
			plan.Groups = slices.Delete(plan.Groups, i, i+1)
		}
	}
	return plan
}
