package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles"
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
	if s.control.lately = make([][]Refusal, len(s.operators)); s.setup.Comms != nil || len(s.operators) > 0 {
		s.prepareCourses()
	}
	if s.setup.Controller != nil {
		s.giveOrders(s.setup.Controller.Plan(s.View()), beforehand)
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
	orders, err := poller.Control(View{s, s.control.lately[index]})
	if err != nil {
		s.failure = err
		return
	}
	s.control.lately[index] = s.giveOrders(orders, how)
	s.schedule(s.queue.Now()+poller.Interval(), polls, index)
}

// awaitsOperator is true while some vehicles can go on only if an operator undoes what it has ordered.
func (s *Simulation) awaitsOperator() bool {
	return s.hasPoller && (s.control.heldBack > 0 || len(s.parked) > 0 && (s.hasOrderedClosure() || len(s.reversals.loans) > 0))
}

// View, Give and Totals are for a planner that runs a model of its own.

// View shows the simulation as it stands.
func (s *Simulation) View() View { return View{s: s} }

// Give hands over some orders now, as if they had been planned.
func (s *Simulation) Give(orders []Order) {
	s.prepareCourses()
	s.giveOrders(orders, beforehand)
}

// Totals is what has happened on a link so far.
func (s *Simulation) Totals(link network.LinkID) vehicles.LinkTotals { return s.traffic.Totals(link) }
