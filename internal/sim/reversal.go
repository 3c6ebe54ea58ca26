package sim

import "errors"

func (s *Simulation) orderReversal(*Order) error {
	return errors.New("no road has been made reversible")
}
