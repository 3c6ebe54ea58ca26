package scenarios

import (
	"errors"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// WithReversible returns a copy in which orders can also have some links give lanes to the opposite direction.
// Links, junctions and places keep their ids. A one-way link gains a dormant opposite, which follows the other links.
func (s *Scenario) WithReversible(links []network.LinkID) (*Scenario, error) {
	net, err := s.Network.WithReversible(links)
	if err != nil {
		return nil, err
	} else if net == s.Network {
		return s, nil
	}
	if s.LaneName != nil {
		return nil, errors.New("no road can be reversed for vehicles with routes of their own, as in a SUMO scenario")
	}
	fire := s.fire.Along(net)
	changed := s.With(func(setup *sim.Setup) { setup.Network, setup.Fire = net, fire })
	changed.Network, changed.fire = net, fire
	return changed, nil
}
