package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/design/mincost"
)

// ban is one restriction of the flows. The search is over sets of these.
type ban struct {
	kind  banKind
	index int
}

type banKind uint8

const (
	shutLink banKind = iota
	narrowLink
	shutShelter
	fillShelter // it must get the least that a shelter may
	banKinds
)

// state is what the search can go back to.
type state struct {
	flow mincost.State
	bans []ban
}

type searcher struct {
	*flows
	leastBorrowed float64
	bans          []ban
	trial         state // before the bans being tried
}

func (s *searcher) save(into *state) {
	into.flow.CopyFrom(&s.net.State)
	into.bans = append(into.bans[:0], s.bans...)
}

func (s *searcher) restore(from *state) {
	s.net.CopyFrom(&from.flow)
	s.bans = append(s.bans[:0], from.bans...)
}

// set imposes a ban or lifts it, by a change of costs, so that the flow stays a start for the next solve.
func (s *searcher) set(b ban, on bool) {
	at, sign := slices.Index(s.bans, b), int64(1)
	if (at >= 0) == on {
		return
	} else if on {
		s.bans = append(s.bans, b)
	} else {
		s.bans, sign = slices.Delete(s.bans, at, at+1), -1
	}
	switch b.kind {
	case shutLink:
		s.charge(s.own[b.index], sign*mincost.Barred)
		s.charge(s.borrowed[b.index], sign*mincost.Barred)
	case narrowLink:
		s.charge(s.borrowed[b.index], sign*mincost.Barred)
	case shutShelter:
		s.net.AddCost(s.least[b.index], sign*mincost.Barred)
		s.net.AddCost(s.rest[b.index], sign*mincost.Barred)
	default:
		s.net.AddCost(s.least[b.index], -sign*mincost.Unsent/2)
	}
}

// breach is a broken rule, with the bans that would each mend it or bring that nearer, the mildest first.
type breach []ban

func (s *searcher) onLink(e int) float64 { return s.total(s.own[e]) + s.total(s.borrowed[e]) }

func (s *searcher) widened() ([]ban, []float64) {
	return inUse(narrowLink, len(s.Links), func(e int) float64 { return s.total(s.borrowed[e]) })
}

// inUse lists the bans of a kind that would displace traffic, with how much that is, and the least first.
func inUse(kind banKind, count int, load func(int) float64) (bans []ban, loads []float64) {
	loads = make([]float64, count)
	for i := range loads {
		if loads[i] = load(i); loads[i] > ctm.Trace {
			bans = append(bans, ban{kind, i})
		}
	}
	slices.SortStableFunc(bans, func(a, b ban) int { return cmp.Compare(loads[a.index], loads[b.index]) })
	return bans, loads
}

// surplus has a breach for a third of those in use beyond a limit. Any of the rest may go in its place.
func surplus(used []ban, most int) (breaches []breach) {
	for i := range (len(used) - most + 2) / 3 {
		breaches = append(breaches, used[i:])
	}
	return breaches
}

// breaches lists some that the flow has of the weightiest rule that it breaks. Traffic that they displace often mends the rest.
func (s *searcher) breaches() (breaches []breach) {
	shelters, sheltered := inUse(shutShelter, len(s.Shelters), func(d int) float64 { return s.total(s.arrive[d]) })
	if len(shelters) > s.MostShelters {
		return surplus(shelters, s.MostShelters)
	} else if len(shelters) > 0 && sheltered[shelters[0].index] < s.LeastInShelter-ctm.Trace {
		return []breach{{shelters[0], {fillShelter, shelters[0].index}}}
	}
	links, carried := inUse(shutLink, len(s.Links), s.onLink)
	for i, b := range links {
		if back := s.Links[b.index].Reverse; back != ctm.None && slices.Contains(links[i:], ban{shutLink, back}) {
			breaches = append(breaches, breach{b, {shutLink, back}})
		}
	}
	if breaches != nil {
		return breaches[:(len(breaches)+1)/2]
	}
	if widened, _ := s.widened(); len(widened) > s.MostWidened {
		return surplus(widened, s.MostWidened)
	}
	for _, b := range links {
		if l := &s.Links[b.index]; carried[b.index] < s.LeastOnLink-ctm.Trace && !l.IsTurn() {
			// If the link cannot be spared, it may get enough by the loss of another that starts or ends with it.
			rivals := slices.DeleteFunc(slices.Clone(links), func(other ban) bool {
				return other == b || s.Links[other.index].From != l.From && s.Links[other.index].To != l.To
			})
			breaches = append(breaches, append(breach{b}, rivals...))
		}
	}
	return breaches[:(len(breaches)+3)/4]
}

// stranded is the vehicles that do not leave.
func (s *searcher) stranded() float64 {
	left := s.Vehicles()
	for _, arcs := range s.arrive {
		left -= s.total(arcs)
	}
	return left
}

// try imposes some bans, and keeps them unless they strand more than some vehicles.
func (s *searcher) try(ctx context.Context, bearable float64, bans ...ban) (kept bool) {
	if slices.ContainsFunc(bans, func(b ban) bool { return slices.Contains(s.bans, b) }) {
		return false
	}
	s.save(&s.trial)
	for _, b := range bans {
		s.set(b, true)
	}
	if s.net.Solve(ctx) && s.stranded() <= bearable {
		return true
	}
	s.restore(&s.trial)
	return false
}

// repair adds bans until the flow is that of a design. If it gives up, it returns the breach that it could not mend.
func (s *searcher) repair(ctx context.Context) (unmended breach) {
	for {
		breaches := s.breaches()
		if len(breaches) == 0 {
			if widened, loads := s.widened(); !s.trim(ctx, widened, loads) {
				return nil
			}
		} else if !s.mend(ctx, breaches) {
			return breaches[0]
		}
	}
}

// trim takes back the lanes that few use. That is no rule, so it is done only if it strands nobody.
func (s *searcher) trim(ctx context.Context, widened []ban, loads []float64) (changed bool) {
	widened = slices.DeleteFunc(widened, func(b ban) bool { return loads[b.index] >= s.leastBorrowed })
	return len(widened) > 0 && s.try(ctx, s.stranded()+1000*ctm.Trace, widened...)
}

func (s *searcher) mend(ctx context.Context, breaches []breach) bool {
	bearable := s.stranded() + 1000*ctm.Trace
	for ; len(breaches) > 1; breaches = breaches[:len(breaches)/2] {
		var mildest []ban
		for _, b := range breaches {
			mildest = append(mildest, b[0])
		}
		if s.try(ctx, bearable, mildest...) {
			return true
		}
	}
	// Where vehicles may stay behind, some ban must be borne.
	return slices.ContainsFunc(breaches[0], func(b ban) bool { return s.try(ctx, bearable, b) }) ||
		s.Penalty > 0 && s.traffic == ctm.Cells && s.try(ctx, s.Vehicles()+1, breaches[0][0])
}
