package control

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Kind is what an Order asks, in the protocol's word for it.
type Kind string

// The kinds of order.
const (
	Route   Kind = "route"
	SendTo  Kind = "shelter"
	Stop    Kind = "stop"
	Depart  Kind = "depart"
	Hold    Kind = "hold"
	Release Kind = "release"
	Close   Kind = "close"
	Open    Kind = "open"
	Reverse Kind = "reverse"
	Restore Kind = "restore"
)

var simKinds = map[Kind]sim.OrderKind{
	Route: sim.Direct, SendTo: sim.Direct, Stop: sim.Direct, Depart: sim.Schedule, Hold: sim.Hold, Release: sim.Release,
	Close: sim.Close, Open: sim.Open, Reverse: sim.Reverse, Restore: sim.Restore,
}

// Order is what a user's controller asks, unchecked. Its Kind says which fields count.
type Order struct {
	Kind                            Kind
	Vehicle, Shelter, Origin, Lanes int
	Zone                            *string // in place of Origin
	Links, Stations                 []int
	Time                            engine.Time
	Invalid                         error // it names something unknown
}

// batch is a controller's orders as the simulation takes them.
type batch struct {
	orders  []sim.Order
	sources []int       // for each, the index of the first of the controller's orders that went into it
	directs map[int]int // by vehicle: its Direct among the orders
}

// translate merges what one vehicle is told of its way, since each Direct replaces the last, and parts a zone into its origins.
func (m *Map) translate(orders []Order) batch {
	b := batch{directs: map[int]int{}}
	for source := range orders {
		o := &orders[source]
		kind := simKinds[o.Kind]
		if o.Zone != nil {
			origins, err := m.originsIn(*o.Zone)
			for _, origin := range origins {
				b.add(source, sim.Order{Kind: kind, Origin: origin})
			}
			if err != nil {
				b.add(source, sim.Order{Invalid: err})
			}
			continue
		}
		at, merges := b.directs[o.Vehicle]
		if merges = merges && o.isDirect(); !merges {
			at = b.add(source, sim.Order{Kind: kind, Shelter: None})
		}
		if o.isDirect() {
			b.directs[o.Vehicle] = at
		}
		to := &b.orders[at]
		to.Invalid = cmp.Or(to.Invalid, o.Invalid, m.fill(to, o))
	}
	return b
}

func (o *Order) isDirect() bool { return o.Kind == Route || o.Kind == SendTo || o.Kind == Stop }

func (b *batch) add(source int, o sim.Order) (at int) {
	b.orders, b.sources = append(b.orders, o), append(b.sources, source)
	return len(b.orders) - 1
}

// fill checks each number before it is narrowed, which could otherwise turn it into another that exists.
func (m *Map) fill(to *sim.Order, o *Order) (err error) {
	if o.isDirect() || o.Kind == Depart {
		if to.Vehicle, err = narrow[vehicles.ID]("vehicle", o.Vehicle, len(m.Trips)); err != nil {
			return err
		}
	}
	switch o.Kind {
	case SendTo:
		to.Shelter, err = narrow[sim.ShelterID]("shelter", o.Shelter, len(m.Shelters))
	case Stop:
		to.Stops, err = narrowAll[int32]("station", o.Stations, len(m.Stations))
	case Depart:
		to.Time = o.Time
	case Hold, Release:
		to.Origin, err = narrow[sim.OriginID]("origin", o.Origin, len(m.Origins))
	case Route, Close, Open, Reverse, Restore:
		if o.Lanes < 0 || o.Lanes > math.MaxInt32 {
			return fmt.Errorf("no road can give %d lanes", o.Lanes)
		}
		to.Lanes = int32(o.Lanes)
		to.Links, err = narrowAll[network.LinkID]("link", o.Links, len(m.Links))
	}
	return err
}

func narrow[T ~int32](what string, id, count int) (T, error) {
	if id < 0 || id >= count {
		return None, fmt.Errorf("there is no %s %d", what, id)
	}
	return T(id), nil
}

func narrowAll[T ~int32](what string, ids []int, count int) (all []T, err error) {
	if len(ids) == 0 {
		return nil, errors.New("it names no " + what)
	}
	all = make([]T, len(ids))
	for i, id := range ids {
		if all[i], err = narrow[T](what, id, count); err != nil {
			return nil, err
		}
	}
	return all, nil
}
