package sweep

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/comparison"
)

// neverRun stands in the tables for a run that its task did not get to.
const neverRun = "was not run to its end"

// Merge writes the tables from the store. It reads the runs in order, so the bytes do not depend on who made them or when.
func (s *Sweep) Merge(pages ...Page) (*Summary, error) {
	out, err := s.beginTables()
	defer out.discard()
	if err != nil {
		return nil, err
	}
	m := merger{Summary: &Summary{Sweep: s}, out: out}
	for point := range s.Points() {
		m.addPoint(point)
	}
	if m.Everywhere = m.everywhere.neighbourhoods(0); s.Points() > 1 {
		out.writeNeighbourhoods(nil, m.everywhere.runs, m.Everywhere)
	} else {
		m.Everywhere = m.Shown[0].Neighbourhoods
	}
	return m.Summary, out.commit(m.Summary, pages)
}

// Page is a file of the caller's, which was named to Open.
type Page struct {
	Name  string
	Write func(io.Writer, *Summary) error
}

type merger struct {
	*Summary
	out        *tables
	everywhere census
	// Of the point in hand:
	here census
	pool pool
}

func (m *merger) addPoint(number int) {
	m.here, m.pool = census{}, pool{}
	p := Point{Number: number + 1, Values: m.Values(number * m.Draws)[:len(m.Grid)]}
	for draw := range m.Draws {
		p.Estimates = m.addSetting(number*m.Draws + draw)
		if number < dottedPoints && m.IsSampled() && draw < mostDots/min(m.Points(), dottedPoints) {
			m.Dots = append(m.Dots, Dot{number, draw, p.Estimates})
		}
	}
	p.Runs, p.Failed = m.here.runs, m.Draws*m.Seeds-m.here.runs
	trials := p.Runs
	if m.IsSampled() {
		p.Estimates, trials = m.pool.estimates(), m.pool.draws.runs
		m.out.writeMeans(m.out.settingCells(p.Number, all, p.Values), p.Failed, p.Estimates)
	}
	neighbourhoods := m.here.neighbourhoods(trials)
	if m.out.writeNeighbourhoods(&p, p.Runs, neighbourhoods); number < mostMaps {
		p.Neighbourhoods = neighbourhoods
	}
	if number < mostPoints {
		m.Shown = append(m.Shown, p)
	}
}

func (m *merger) addSetting(number int) [figureCount]Estimate {
	t := m.setting(number)
	draw := fmt.Sprint(number%m.Draws + 1)
	cells := m.out.settingCells(number/m.Draws+1, draw, t.values)
	var seeds tally
	for i := range m.Seeds {
		run := number*m.Seeds + i
		record := m.finished(t, m.Seed(run))
		if record == nil {
			failure := cmp.Or(m.failure(t, m.Seed(run)), neverRun)
			m.addFailure(run, failure)
			m.out.writeRun(cells, m.Seed(run), nil, failure)
			continue
		}
		m.out.writeRun(cells, m.Seed(run), &record.Summary, "")
		if seeds.add(&record.Summary); m.IsSampled() {
			m.pool.addRun(i, m.Seeds, &record.Summary)
		}
		m.addRun(run, t, record)
	}
	m.pool.addDraw(&seeds)
	for _, warning := range t.Warnings {
		if seeds.runs > 0 && len(m.Remarks) < mostRemarks && !slices.Contains(m.Remarks, warning) {
			m.Remarks = append(m.Remarks, warning)
		}
	}
	estimates := seeds.estimates()
	for f, e := range estimates {
		m.nonZero[f] = m.nonZero[f] || e.Max > 0
	}
	m.out.writeMeans(cells, m.Seeds-seeds.runs, estimates)
	return estimates
}

func (m *merger) addRun(run int, t *setting, record *runRecord) {
	m.Finished++
	m.here.add(t.Homes, record)
	m.everywhere.add(t.Homes, record)
	if comparison.WasCutShort(&record.Summary) {
		m.CutShort++
	}
	if comparison.RefusedPlan(&record.Summary) {
		m.Refused++
	}
	if len(record.Warnings) > 0 {
		if m.warned++; m.warned == 1 {
			m.firstWarnings = m.Describe(run) + ": " + strings.Join(record.Warnings, "; ")
		}
	}
}

func (m *merger) addFailure(run int, failure string) {
	m.Failed++
	if i := slices.IndexFunc(m.Failures, func(f Failure) bool { return f.Error == failure }); i >= 0 {
		m.Failures[i].Runs++
	} else if len(m.Failures) < mostRemarks {
		m.Failures = append(m.Failures, Failure{m.Describe(run), 1, failure})
	}
}
