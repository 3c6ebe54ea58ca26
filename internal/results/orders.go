package results

import (
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/sim"
)

// Orders counts what became of the orders of a plan or a controller. Those that the radio lost are in Comms.
type Orders struct {
	Given    int       `json:"given"`
	Refused  int       `json:"refused"`
	Ignored  int       `json:"ignored"`
	Dropped  int       `json:"dropped"`
	Refusals []Refusal `json:"refusals"`
}

// Refusal is an order that was impossible.
type Refusal struct {
	Time   float64 `json:"time_s"`
	Index  int     `json:"index"`
	Reason string  `json:"reason"`
}

// Controlled is false where drivers only head for the nearest shelter.
func Controlled(setup *sim.Setup) bool {
	_, baseline := setup.Controller.(nearest.Planner)
	return setup.Controller != nil && !baseline || len(setup.Operators) > 0
}

func measureOrders(r *sim.Result) *Orders {
	tally := &r.Orders
	// A scenario's own events are orders too, and one that was refused must not go unseen.
	if !Controlled(r.Setup) && tally.Refused == 0 {
		return nil
	}
	o := &Orders{tally.Given, tally.Refused, tally.Ignored, tally.Dropped, []Refusal{}}
	for _, refusal := range tally.Refusals {
		o.Refusals = append(o.Refusals, Refusal{round(refusal.At.Seconds(), 3), refusal.Index, refusal.Reason})
	}
	return o
}
