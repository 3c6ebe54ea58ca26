package sim

import (
	"errors"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// OrderKind says what an Order asks, and which of its fields count.
type OrderKind uint8

// The kinds of order. Only Direct goes by radio: the rest are the authorities' own doing, or go by public alert.
const (
	// Direct gives a Vehicle any of a Shelter (or None), Links to follow and Stops to make, in place of those it had.
	Direct OrderKind = iota
	// Schedule has a Vehicle leave home no sooner than a Time.
	Schedule
	// Hold keeps at home those of an Origin who have yet to set off, until a Release.
	Hold
	Release
	// Close bars Links to entering traffic until a Time, or with 0 until an Open names any of them.
	Close
	Open
	// Reverse has each of Links give some Lanes, or with 0 all, to the opposite direction. Restore gives them back.
	Reverse
	Restore
)

// Order is what a controller asks for.
type Order struct {
	Kind    OrderKind
	Vehicle vehicles.ID
	Shelter ShelterID
	Origin  OriginID
	Lanes   int32
	Time    engine.Time
	// Links of a route may stop short of the shelter, to which the quickest way is then added.
	Links []network.LinkID
	Stops []int32 // indexes into Energy.Stations, in order
	// KnowsCharge says that whoever chose the route has allowed for the energy that it takes, so the driver may spend their reserve.
	KnowsCharge bool
	// Invalid is why the order could not even be understood. It is then refused like any that is impossible.
	Invalid error
}

// OrderResult counts what became of the orders. Those lost by radio are in Result.Comms.
type OrderResult struct {
	Given   int
	Refused int // as impossible
	Ignored int // by drivers who do not comply
	// Dropped counts routes that drivers left: they had passed the turn, knew of a closure on it, lacked the energy or lost patience.
	Dropped  int
	Refusals []Refusal // the first few
}

// Refusal says why an order was impossible.
type Refusal struct {
	At     engine.Time
	Index  int // among the orders given with it
	Reason string
}

const mostRefusalsKept = 100

// controlState is what orders have changed.
type controlState struct {
	courses   []course // by vehicle; nil until needed
	stopLists [][]int32
	held      []bool          // by origin
	waiting   [][]vehicles.ID // by origin: those who are ready and held
	heldBack  int
	lately    [][]Refusal // by operator: of its last poll
	result    OrderResult
}

// delivery is how a batch of orders gets to the drivers.
type delivery uint8

const (
	beforehand delivery = iota
	inTurn              // by radio, if there is one, a few at a time
	atOnce              // in answer to a beacon
)

// giveOrders returns the first of the refusals.
func (s *Simulation) giveOrders(orders []Order, how delivery) (refusals []Refusal) {
	tally := &s.control.result
	for i := range orders {
		tally.Given++
		if err := s.giveOrder(&orders[i], how); err != nil {
			refusal := Refusal{s.queue.Now(), i, err.Error()}
			if tally.Refused++; len(tally.Refusals) < mostRefusalsKept {
				tally.Refusals = append(tally.Refusals, refusal)
			}
			if len(refusals) < mostRefusalsKept {
				refusals = append(refusals, refusal)
			}
		}
	}
	return refusals
}

func (s *Simulation) giveOrder(o *Order, how delivery) error {
	switch {
	case o.Invalid != nil:
		return o.Invalid
	case s.setup.Itineraries != nil:
		return errors.New("vehicles with routes of their own, as in a SUMO scenario, take no orders")
	case slices.ContainsFunc(o.Links, func(id network.LinkID) bool { return id < 0 || int(id) >= len(s.net.Links) }):
		return errors.New("it names a link that the map does not have")
	case o.Kind <= Schedule && (o.Vehicle < 0 || !s.isEvacuee(o.Vehicle)):
		return fmt.Errorf("there is no vehicle %d", o.Vehicle)
	case o.Kind >= Close && len(o.Links) == 0:
		return errors.New("it names no road")
	}
	switch o.Kind {
	case Direct:
		return s.direct(o, how)
	case Schedule:
		return s.scheduleDeparture(o.Vehicle, o.Time)
	case Hold, Release:
		return s.holdOrigin(o.Origin, o.Kind == Hold)
	case Close:
		return s.orderClosure(o.Links, o.Time)
	case Open:
		return s.endOrderedClosures(o.Links)
	case Reverse, Restore:
		return s.orderReversal(o)
	}
	return fmt.Errorf("there is no order of kind %d", o.Kind)
}

// complies is the same for a driver under every plan.
func (s *Simulation) complies(id vehicles.ID) bool {
	return s.setup.Defiance == 0 || s.defiance.Uniform(uint64(id)) >= s.setup.Defiance
}
