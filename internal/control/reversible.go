package control

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// WithReversible returns a scenario in which some links may give their lanes to the opposite direction.
func WithReversible(scenario *scenarios.Scenario, links []int) (*scenarios.Scenario, error) {
	if len(links) == 0 {
		return scenario, nil
	}
	ids, err := narrowAll[network.LinkID]("link", links, len(scenario.Network.Links))
	if err != nil {
		return nil, err
	}
	return scenario.WithReversible(ids)
}
