package sweep

import (
	"fmt"
	"os"
	"slices"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/units"
)

// settingRecord is what loading a setting showed. With it, its runs can be found without loading it again.
type settingRecord struct {
	Inputs   []input  `json:"inputs"`
	Warnings []string `json:"warnings"`
	Homes    []homes  `json:"homes"` // only with a fire
}

type runRecord struct {
	Run      string          `json:"run"` // for whoever opens the file
	Summary  results.Summary `json:"summary"`
	Overrun  []loss          `json:"overrun"`
	Warnings []string        `json:"warnings,omitempty"` // of its planner
}

// failureRecord carries an error from a task to the tables. The next command tries the run again.
type failureRecord struct {
	Error string `json:"error"`
}

// setting is one variant of the scenario, and where its records are.
type setting struct {
	values  []design.Value
	variant design.Variant
	key     string // of all that decides it but the files that the scenario names
	settingRecord
	runsKey string // of those too, as they are now; empty if they are not known
}

func (s *Sweep) setting(number int) *setting {
	t := &setting{values: s.Values(number)}
	t.variant = s.Variant(t.values)
	parts := []any{s.inputs.program, s.inputs.scenario, t.variant.Planner, t.variant.Vehicles}
	if t.variant.Plan != "" {
		parts = append(parts, s.inputs.name(t.variant.Plan))
	}
	for _, o := range t.variant.Overrides {
		if o.Key != "seed" { // which only says where the seeds start
			parts = append(parts, o.Key, o.Value, variablesIn(o.Value))
		}
	}
	t.key = digest(parts)
	var record settingRecord
	if s.store.read(recordName("settings", t.key), &record) == nil {
		s.attach(t, record)
	}
	return t
}

func (s *Sweep) attach(t *setting, record settingRecord) {
	parts := []string{t.key}
	for _, file := range record.Inputs {
		parts = append(parts, s.inputs.digest(file.Name))
	}
	t.settingRecord, t.runsKey = record, digest(parts)
}

// isStale reports whether a record tells of other files than there are now.
func (s *Sweep) isStale(t *setting) bool {
	return slices.ContainsFunc(t.Inputs, func(file input) bool { return file.Digest != s.inputs.digest(file.Name) })
}

func (t *setting) runName(seed uint64) string { return recordName("runs", digest(t.runsKey, seed)) }

func (t *setting) failureName(seed uint64) string { return recordName("failures", digest(t.key, seed)) }

// finished returns nil for a run that is not stored whole.
func (s *Sweep) finished(t *setting, seed uint64) *runRecord {
	var record runRecord
	if t.runsKey == "" || s.isStale(t) || s.store.read(t.runName(seed), &record) != nil {
		return nil
	}
	return &record
}

// failure is empty for a run that has not failed.
func (s *Sweep) failure(t *setting, seed uint64) string {
	var record failureRecord
	_ = s.store.read(t.failureName(seed), &record) // which leaves it empty
	return record.Error
}

// eachRun visits the runs from one number up to another.
func (s *Sweep) eachRun(from, to int, visit func(run int, t *setting)) {
	var t *setting
	for run := from; run < to; run++ {
		if run == from || run%s.Seeds == 0 {
			t = s.setting(run / s.Seeds)
		}
		visit(run, t)
	}
}

// Survey counts the runs that remain to be made, and warns of the files that have changed since others were.
// It forgets earlier failures, since their causes may have been mended.
func (s *Sweep) Survey(tell, warn func(line string)) (pending int) {
	changed := map[string]bool{}
	s.eachRun(0, s.Runs(), func(run int, t *setting) {
		if s.finished(t, s.Seed(run)) != nil {
			return
		}
		pending++
		_ = os.Remove(s.store.path(t.failureName(s.Seed(run)))) // there is seldom one
		for _, file := range t.Inputs {
			if !changed[file.Name] && file.Digest != s.inputs.digest(file.Name) {
				changed[file.Name] = true
				warn(file.Name + " has changed since the last sweep in " + s.Folder + notUsed)
			}
		}
	})
	tell(fmt.Sprintf("%s; %s stored, %s to do", s.Scope(), units.FormatCount(s.Runs()-pending), units.FormatCount(pending)))
	return pending
}
