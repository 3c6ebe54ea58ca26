// Package search finds a good network design with no solver. It routes all vehicles at the least cost as if every road
// ran both ways at its widest, bans what breaks a rule, and then tries other bans in place of those.
package search

import (
	"context"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
)

// Options are the settings of one search.
type Options struct {
	Traffic    ctm.Traffic
	Iterations int // 0 for a number that suits the problem's size, and negative for none
	Seed       uint64
	// LeastBorrowed is how many vehicles must need a road's borrowed lanes for it to have them.
	LeastBorrowed float64
	// Within, unless it is nil, is a design of which only the flows are to be found.
	Within   *ctm.Design
	Progress func(iteration int, value float64) // may be nil
}

// Obstacle is why a search found no design.
type Obstacle uint8

// The obstacles. Only TooLittleRoom is proof that there is none, and only where the search can give a bound.
const (
	TooLittleRoom Obstacle = iota + 1 // on the roads and in the shelters, within the horizon
	TooFewShelters
	RoadRules
)

// Result is a search's best.
type Result struct {
	Best     *ctm.Solution // or nil
	Obstacle Obstacle
	Stranded float64 // with TooLittleRoom, how many
	Bound    float64 // proven, or minus infinity
}

// Run always completes its first design, since there is nothing to return before that. The context ends the rest.
func Run(ctx context.Context, p *ctm.Problem, o Options) Result {
	s, r, steady := &searcher{flows: newFlows(p, o.Traffic), leastBorrowed: o.LeastBorrowed}, Result{Bound: math.Inf(-1)}, context.WithoutCancel(ctx)
	isRelaxation := o.Within == nil && s.isRelaxation()
	if o.Within != nil {
		s.confine(o.Within)
	} else if isRelaxation {
		s.net.Solve(steady)
		r.Bound = s.solution().Value
	}
	s.breakTies()
	if s.net.Solve(steady); s.isShort() {
		return Result{Obstacle: TooLittleRoom, Stranded: s.stranded(), Bound: math.Inf(-1)}
	}
	random := draws{Stream: engine.NewStream(o.Seed, "network-design")}
	unmended := s.begin(steady, &random)
	if unmended != nil {
		if r.Obstacle = RoadRules; unmended[0].kind == shutShelter {
			r.Obstacle = TooFewShelters
		}
		return r
	}
	r.Best = s.solution()
	s.improve(ctx, &r, o, &random)
	r.Bound = min(r.Bound, r.Best.Value)
	return r
}

// begin makes a first design. Bans that were harmless each may together leave no way to mend a breach,
// so a dead end starts again with that breach mended first, and now and then with another ban exchanged.
func (s *searcher) begin(ctx context.Context, random *draws) (unmended breach) {
	const attempts = 24
	var relaxed state
	var openings []ban
	s.save(&relaxed)
	for attempt := range attempts {
		if unmended = s.repair(ctx); unmended == nil {
			break
		}
		openings = slices.Insert(openings, 0, unmended[random.below(min(len(unmended), attempt/2+1))])
		if len(s.bans) > 0 && attempt%3 == 2 {
			openings = append(s.rivalOf(s.bans[random.below(len(s.bans))], random), openings[0])
		}
		s.restore(&relaxed)
		for _, b := range openings {
			s.try(ctx, s.stranded()+1000*ctm.Trace, b)
		}
	}
	return unmended
}

func (s *searcher) isShort() bool { return float64(s.net.Lost()) > ctm.Trace*vehicle }

func (s *searcher) confine(design *ctm.Design) {
	for e, lanes := range design.Lanes {
		s.set(ban{shutLink, e}, lanes == 0 && !s.Links[e].IsTurn())
		s.set(ban{narrowLink, e}, lanes > 0 && lanes <= s.Links[e].Lanes)
	}
	for d, isOpen := range design.Open {
		s.set(ban{shutShelter, d}, !isOpen)
	}
}

type draws struct {
	engine.Stream
	count uint64
}

func (d *draws) below(n int) int {
	d.count++
	return int(d.Bits(d.count) % uint64(n))
}

// rivalOf returns a ban that may serve in place of another, or none.
func (s *searcher) rivalOf(b ban, random *draws) []ban {
	var rivals []ban
	switch b.kind {
	case shutLink:
		if back := s.Links[b.index].Reverse; back != ctm.None && s.onLink(back) > ctm.Trace {
			return []ban{{shutLink, back}}
		}
	case narrowLink:
		rivals, _ = s.widened()
	case shutShelter:
		if rivals, _ = inUse(shutShelter, len(s.Shelters), func(d int) float64 { return s.total(s.arrive[d]) }); len(rivals) < s.MostShelters {
			return []ban{{fillShelter, b.index}}
		}
	default:
		return []ban{{shutShelter, b.index}}
	}
	if len(rivals) == 0 {
		return nil
	}
	return []ban{rivals[random.below(len(rivals))]}
}

// usualIterations gives each size of problem about the same work.
func (s *searcher) usualIterations() int { return min(max(3_000_000/s.net.Arcs(), 8), 400) }

func (s *searcher) improve(ctx context.Context, r *Result, o Options, random *draws) {
	if o.Within != nil {
		return
	} else if o.Iterations == 0 {
		o.Iterations = s.usualIterations()
	}
	const rounding = 1e-9
	var best state
	s.save(&best)
	for i := 1; i <= o.Iterations && len(s.bans) > 0 && r.Best.Value > r.Bound*(1+rounding) && ctx.Err() == nil; i++ {
		s.shake(random)
		if s.net.Solve(ctx) && !s.isShort() && s.repair(ctx) == nil {
			if found := s.solution(); found.Value <= r.Best.Value*(1+rounding) {
				if found.Value < r.Best.Value*(1-1e-5) && o.Progress != nil {
					o.Progress(i, found.Value)
				}
				r.Best = found
				s.save(&best)
				continue
			}
		}
		s.restore(&best)
	}
}

// shake puts a rival in the place of one ban. Each kind has the same chance, since the few bans of shelters matter most.
// It lifts the bans that may have been needed only because of that one: those on the roads around, or after a shelter's on all.
func (s *searcher) shake(random *draws) {
	var ofKind []ban
	for len(ofKind) == 0 {
		kind := banKind(random.below(int(banKinds)))
		ofKind = slices.DeleteFunc(slices.Clone(s.bans), func(b ban) bool { return b.kind != kind })
	}
	chosen := ofKind[random.below(len(ofKind))]
	rivals, near := s.rivalOf(chosen, random), slices.Repeat([]bool{chosen.kind >= shutShelter}, s.Nodes)
	if chosen.kind == shutLink {
		near[s.Links[chosen.index].From], near[s.Links[chosen.index].To] = true, true
		for range random.below(3) {
			before := slices.Clone(near)
			for _, l := range s.Links {
				near[l.From], near[l.To] = near[l.From] || before[l.To], near[l.To] || before[l.From]
			}
		}
	}
	for _, b := range slices.Clone(s.bans) {
		if b == chosen || b.kind < shutShelter && (near[s.Links[b.index].From] || near[s.Links[b.index].To]) {
			s.set(b, false)
		}
	}
	for _, b := range rivals {
		s.set(b, true)
	}
}
