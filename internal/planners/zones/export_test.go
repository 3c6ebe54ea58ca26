package zones

import (
	"context"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// Figures are what the methods make of one instance, in vehicle-hours.
type Figures struct {
	Search, Relaxed, OwnInteger float64
	Columns                     int
}

// Generate runs the search, and then column generation without its help.
func (p Planner) Generate(ctx context.Context, setup *sim.Setup) (f Figures, err error) {
	pr, best, _, err := p.search(ctx, setup, func(string) {})
	if err != nil {
		return f, err
	}
	m := newMaster(pr)
	r, err := m.generate(ctx, func(string) {})
	if err != nil || r.prices == nil {
		return f, context.DeadlineExceeded
	}
	limited, cancel := p.Limit(ctx)
	defer cancel()
	chosen, _, err := m.choose(limited, make([]*column, len(pr.zones)), 0)
	return Figures{pr.valueOf(best), r.value, pr.valueOf(chosen), len(m.columns)}, err
}

// Enumerated is the master with every row, and a column for every simple path, rate and start up to some period.
func (p Planner) Enumerated(setup *sim.Setup, lastStart int) *solver.Model {
	plain, gathered, _ := p.gather(setup)
	pr := p.newProblem(setup, plain, gathered, outletsOf(setup, plain, gathered), 0)
	if p.Contraflow {
		pr.offerLanes()
	}
	m, trail := newMaster(pr), pr.newTrail()
	var extend func(z *zone, path, choices []int32)
	extend = func(z *zone, path, choices []int32) {
		for _, id := range choices {
			longer, a := append(path[:len(path):len(path)], id), &pr.arcs[id]
			if !trail.isSimple(longer) {
				continue
			}
			extend(z, longer, a.next)
			for rate := 0; a.shelter != none && z.accepts(a.shelter) && rate < len(z.rates); rate++ {
				for start := z.earliest; start <= lastStart; start++ {
					if c := pr.newColumn(z, longer, pr.departuresOf(z, rate, start)); pr.newSchedule().admits(c) {
						m.add(c)
					}
				}
			}
		}
	}
	for _, z := range pr.zones {
		extend(z, nil, z.starts)
	}
	m.addRows(nil)
	return &m.model
}

// admits reports whether a column is a plan at all: one that would overload a road by itself is not.
func (s *schedule) admits(c *column) bool {
	room := s.roomOn(c.path, c.start)
	return s.hasPlaces(c.zone, c.path) && s.lastOverflow(c.load, c.start, &room) == none
}
