package sim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// TimedReversal is a Reverse order that a Setup gives at a time, and the Restore that ends it.
type TimedReversal struct {
	Links       []network.LinkID
	Lanes       int32       // 0 for all
	From, Until engine.Time // Until is engine.Never for lanes that stay reversed
}

// reversalState is empty until a lane is reversed.
type reversalState struct {
	loans    []loan
	records  []Reversal
	pinned   []vehicles.ID // those who could not stop at the last change, and keep the lanes that they had planned
	nextLook engine.Time   // the valid lanesTurn event, plus 1; 0 for none
	timed    int32         // the Setup's reversals that have yet to begin or to end
	hasNews  bool          // the roads that can be driven have changed, and drivers have yet to hear
	takers   float64       // the share of drivers who prefer a reversed carriageway
}

type loan struct {
	network.Loan
	record, serving int32 // the Reversal last ordered, and the one whose lanes are open; or None
	counted         int32 // the receiver's borrowers, before that one
}

func (l loan) isClearing() bool { return l.Lent != l.Ordered }

func (s *Simulation) isClearing() bool {
	return slices.ContainsFunc(s.reversals.loans, loan.isClearing)
}

func (s *Simulation) loanOf(donor network.LinkID) int {
	return slices.IndexFunc(s.reversals.loans, func(l loan) bool { return l.Donor == donor })
}

// startReversals puts those of time 0 in force before any controller plans.
func (s *Simulation) startReversals() {
	if s.net.Reversibles() != nil {
		s.prepareCourses()
	}
	s.reversals.timed = int32(len(s.setup.Reversals))
	for i, timed := range s.setup.Reversals {
		if timed.From == 0 {
			s.beginReversal(int32(i))
		} else {
			s.schedule(timed.From, reversalBegins, int32(i))
		}
	}
}

func (s *Simulation) beginReversal(index int32) {
	timed, now := &s.setup.Reversals[index], s.queue.Now()
	// It waits while its road is still being given back by the other direction.
	if now+engine.Second < timed.Until && slices.ContainsFunc(s.reversals.loans, func(l loan) bool {
		return l.Ordered == 0 && slices.Contains(timed.Links, s.net.Links[l.Donor].Reverse)
	}) {
		s.schedule(now+engine.Second, reversalBegins, index)
		return
	}
	refused := s.control.result.Refused
	s.giveOrders([]Order{{Kind: Reverse, Links: timed.Links, Lanes: timed.Lanes}}, atOnce)
	if timed.Until != engine.Never && s.control.result.Refused == refused {
		s.schedule(timed.Until, reversalEnds, index)
	} else {
		s.reversals.timed--
	}
}

func (s *Simulation) endReversal(index int32) {
	s.reversals.timed--
	s.giveOrders([]Order{{Kind: Restore, Links: s.setup.Reversals[index].Links}}, atOnce)
}

// orderReversal carries out a Reverse or a Restore on all of its links, or on none.
func (s *Simulation) orderReversal(o *Order) error {
	for _, link := range o.Links {
		if err := s.checkReversal(o, link); err != nil {
			return err
		}
	}
	changed := false
	for _, link := range o.Links {
		var lanes int32
		if road, _ := s.net.Reversible(link); o.Kind == Reverse {
			lanes = cmp.Or(o.Lanes, road.Lanes)
		}
		changed = s.orderLoan(link, lanes) || changed
	}
	if !changed {
		return nil // a controller may repeat itself in every interval
	}
	s.settleLoans(func(l loan) bool { return !s.traffic.Busy() || !l.isClearing() })
	s.rearrange()
	s.lookAtLanes(s.queue.Now())
	return nil
}

func (s *Simulation) checkReversal(o *Order, link network.LinkID) error {
	road, declared := s.net.Reversible(link)
	switch name := s.net.Describe(link); {
	case !declared:
		if _, err := s.net.LanesToGive(link); err != nil {
			return err
		}
		return fmt.Errorf("%s was not declared reversible before the run", name)
	case o.Kind == Restore:
		if !slices.ContainsFunc(s.reversals.records, func(r Reversal) bool { return r.Link == link }) {
			return fmt.Errorf("no order has reversed %s", name)
		}
	case o.Lanes < 0 || o.Lanes > road.Lanes:
		return fmt.Errorf("%s has %s to give, and not %d", name, units.Count(int(road.Lanes), "lane"), o.Lanes)
	case slices.Contains(o.Links, road.Receiver):
		return fmt.Errorf("it reverses both directions of %s", name)
	case s.loanOf(road.Receiver) >= 0:
		return fmt.Errorf("%s still has lanes of the other direction, which must be restored and clear first", name)
	}
	return nil
}

// orderLoan sets how many lanes a link is to give, and reports whether that is news.
func (s *Simulation) orderLoan(donor network.LinkID, lanes int32) bool {
	r, now, at := &s.reversals, s.queue.Now(), s.loanOf(donor)
	if at < 0 && lanes == 0 || at >= 0 && r.loans[at].Ordered == lanes {
		return false
	} else if at < 0 {
		at, r.loans = len(r.loans), append(r.loans, loan{Loan: network.Loan{Donor: donor}, record: none, serving: none})
	}
	l := &r.loans[at]
	if l.record != none {
		r.records[l.record].Ended = now
	}
	if l.Ordered, l.record = lanes, none; lanes > 0 {
		l.record = int32(len(r.records))
		r.records = append(r.records, Reversal{Link: donor, Lanes: lanes, Ordered: now, InForce: engine.Never, Ended: engine.Never})
	}
	return true
}

// settleLoans gives the loans that are ready the lanes that were ordered.
func (s *Simulation) settleLoans(isReady func(loan) bool) {
	r := &s.reversals
	for i := range r.loans {
		l := &r.loans[i]
		if l.serving == l.record && !l.isClearing() || !isReady(*l) {
			continue
		}
		s.countBorrowers(l)
		if l.Lent, l.serving = l.Ordered, l.record; l.record != none {
			r.records[l.record].InForce = s.queue.Now()
		}
	}
	r.loans = slices.DeleteFunc(r.loans, func(l loan) bool { return l.Lent == 0 && l.Ordered == 0 })
}

func (s *Simulation) countBorrowers(l *loan) {
	road, _ := s.net.Reversible(l.Donor)
	borrowers := s.traffic.Borrowers(road.Receiver)
	if l.serving != none {
		s.reversals.records[l.serving].Vehicles += borrowers - l.counted
	}
	l.counted = borrowers
}

func (s *Simulation) finishReversals() []Reversal {
	for i := range s.reversals.loans {
		s.countBorrowers(&s.reversals.loans[i])
	}
	return s.reversals.records
}

// lanesWillTurn reports whether some lanes are clearing, or are due to be reversed or given back.
func (s *Simulation) lanesWillTurn() bool { return s.isClearing() || s.reversals.timed > 0 }
