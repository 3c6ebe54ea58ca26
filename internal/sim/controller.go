package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// Controller is an optimizer. It sees a view of the simulation and acts only through orders.
// Forks share it, so it keeps no state. Its %#v goes into a snapshot's fingerprint, so it holds no pointers.
type Controller interface {
	// Plan returns the orders that are given before the start. They are known to all in advance, and need no radio.
	Plan(view View) []Order
}

// Operator is a controller that acts during the run. It must also be a Poller, a Listener or both.
type Operator interface {
	// Fork returns one that goes on independently from the same state. Each run starts with a fork of the Setup's.
	Fork() Operator
	// Archive saves or restores its state.
	Archive(*snapshot.Archive)
}

// Poller is asked for orders at time 0, when they count as a plan's, and after each interval. An error ends the run.
type Poller interface {
	Interval() engine.Time
	Control(view View) ([]Order, error)
}

// Listener answers each beacon as it is delivered. The orders are used before the next call.
type Listener interface {
	Hear(view View, report *Report) []Order
}

func (s *Simulation) startControllers() {
	if s.setup.Comms != nil || len(s.operators) > 0 {
		s.prepareCourses()
	}
	if s.setup.Controller != nil {
		s.giveOrders(s.setup.Controller.Plan(View{s}), beforehand)
	}
	for i, operator := range s.operators {
		if _, polls := operator.(Poller); polls {
			s.poll(int32(i), beforehand)
		}
	}
}

func forkAll(operators []Operator) (forks []Operator) {
	for _, operator := range operators {
		forks = append(forks, operator.Fork())
	}
	return forks
}

func (s *Simulation) poll(index int32, how delivery) {
	poller := s.operators[index].(Poller)
	orders, err := poller.Control(View{s})
	if err != nil {
		s.failure = err
		return
	}
	s.control.lately = nil
	s.giveOrders(orders, how)
	s.schedule(s.queue.Now()+poller.Interval(), polls, index)
}

// awaitsOperator is true while some vehicles can go on only if an operator undoes what it has ordered.
func (s *Simulation) awaitsOperator() bool {
	return s.hasPoller && (s.control.heldBack > 0 || len(s.parked) > 0 && (s.hasOrderedClosure() || len(s.reversals.loans) > 0))
}
