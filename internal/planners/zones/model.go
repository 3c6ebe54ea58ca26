package zones

import (
	"context"
	"errors"

	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/solver"
)

// Model is the integer master. It has every column that a plan as good as the search's could use if those are few enough,
// and otherwise the search's paths with every rate and many starts.
func (p Planner) Model(ctx context.Context, setup *sim.Setup) (*solver.Model, error) {
	if p.Preemptive {
		return nil, errors.New("the programme has uninterrupted schedules only; remove planner.preemptive")
	}
	limited, cancel := p.Limit(ctx)
	defer cancel()
	pr, best, _, err := p.search(limited, setup, func(string) {})
	if err != nil {
		return nil, err
	}
	const most = 20_000
	// With no tolls, and each zone earning its least cost, a reduced cost is what a column wastes.
	m, waste := newMaster(pr), pr.valueOf(best)
	free := m.pricesAt(make([]float64, len(pr.zones)+len(m.shelters)))
	for _, z := range pr.zones {
		soonest := pr.departuresOf(z, len(z.rates)-1, z.earliest)
		q := free.newSubproblem(z)
		free.earns[z.index] = min(q.atStart(&soonest)+q.leastOnRoads(), z.leftOut())
		waste -= free.earns[z.index]
	}
	columns, isWhole := free.below(ctx, waste*(1+1e-6)+tiny, most)
	if !isWhole {
		columns, m.model.Name = pr.variantsOf(best, most), Name+" on the search's paths"
	}
	for _, c := range append(present(best), columns...) {
		m.add(c)
	}
	m.addRows(nil)
	return &m.model, ctx.Err()
}

// variantsOf times some columns' paths in up to about a number of other ways, none of which ends later than they do.
func (p *problem) variantsOf(columns []*column, most int) (variants []*column) {
	end, count := p.periodsOf(columns), 0
	for _, z := range p.zones {
		count += len(z.rates) * max(end-z.earliest, 0)
	}
	for _, c := range present(columns) {
		for rate := range c.zone.rates {
			for start := c.zone.earliest; start < end; start += 1 + count/most {
				if v := p.newColumn(c.zone, c.path, p.departuresOf(c.zone, rate, start)); v.end() <= end {
					variants = append(variants, v)
				}
			}
		}
	}
	return variants
}
