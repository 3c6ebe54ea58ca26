package scenarios

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/sumo"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/plans/rules"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// Planned is a scenario that follows a plan, and what checking the plan found. It may be run only if it IsDrivable.
type Planned struct {
	*Scenario
	File *plans.File
	Plan plans.Plan
	rules.Verdict
}

// LoadPlanned is Load with a plan file in place of the scenario's planner. Its error is for files that cannot be read, and not for breaches.
func LoadPlanned(input, planPath string, options Options) (*Planned, error) {
	if sumo.IsConfig(input) {
		return nil, problem.In(input, "a SUMO configuration brings its own routes, so no plan applies; to plan on its roads, name its .net.xml as a scenario's network")
	}
	for _, override := range options.Overrides {
		if key := strings.TrimSpace(override.Key); strings.HasPrefix(key, "planner.") && key != complianceKey {
			return nil, problem.In("", "%s: a plan replaces the planner, so only %s can be set; leave it out", override.Flag, complianceKey)
		}
	}
	options.planned = true
	s, scenarioErr := Load(input, options)
	file, planErr := plans.ReadFile(planPath)
	if err := errors.Join(scenarioErr, planErr); err != nil {
		return nil, err
	}
	return s.WithPlan(file)
}

const complianceKey = "planner.compliance"

// dropPlanner keeps how many drivers obey, which holds for any plan.
func dropPlanner(doc *document.Document) {
	kept := "{}"
	if compliance := doc.Text(complianceKey); compliance != "" {
		kept = "{compliance: " + quote(compliance) + "}"
	}
	doc.Set("--plan", "planner", kept)
}

// WithPlan resolves and checks a plan, and makes it the controller.
func (s *Scenario) WithPlan(file *plans.File) (*Planned, error) {
	reversals, ofReversals := file.Reversals(s.Network.Plain())
	s, err := s.WithReversible(plans.Donors(reversals))
	if err != nil {
		return nil, problem.In(file.Path, "%v", err)
	}
	setup := s.Setup(s.Seed)
	plan, ofGroups := file.Resolve(setup, s.demand, reversals)
	p := &Planned{s.With(func(setup *sim.Setup) { setup.Controller = plan }), file, plan, rules.Check(plan, setup)}
	p.Findings = slices.Concat(ofReversals, ofGroups, p.Findings)
	slices.SortStableFunc(p.Findings, func(a, b plans.Finding) int { return cmp.Compare(file.Line(a), file.Line(b)) })
	p.Checked = slices.Insert(p.Checked, 0, "routes")
	if len(reversals)+len(ofReversals) > 0 {
		p.Checked = slices.Insert(p.Checked, 1, "reversals")
	}
	p.Inputs = append(slices.Clip(s.Inputs), file.Path)
	p.Assumptions = append(slices.DeleteFunc(slices.Clone(s.Assumptions), func(a Assumption) bool { return a.Key == "planner.name" }), Assumption{"plan", file.Path, Given})
	p.Warnings = slices.Concat(s.Warnings, p.fewDoubts())
	if len(setup.Operators) > 0 {
		p.Warnings = append(p.Warnings, "the scenario's guidance may take drivers off the plan; to see the plan alone, add --set guidance=null")
	}
	return p, nil
}

// Describe words the findings of some severities, in the order of the file.
func (p *Planned) Describe(severities ...plans.Severity) (lines []string) {
	for _, f := range p.Findings {
		if slices.Contains(severities, f.Severity) {
			lines = append(lines, p.File.Describe(f))
		}
	}
	return lines
}

// fewDoubts keeps a program's habit, repeated in every group, from burying the other warnings.
func (p *Planned) fewDoubts() []string {
	const most = 20
	lines := p.Describe(plans.Doubt)
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most], p.File.Path+": has "+units.Count(len(lines)-most, "more warning")+`, which "evacsim validate -o DIR" lists in validation.json`)
}

// IsDrivable is false of a plan with an order that no driver could carry out.
func (p *Planned) IsDrivable() bool {
	return !slices.ContainsFunc(p.Findings, func(f plans.Finding) bool { return f.Severity == plans.Impossible })
}

// Runnable returns the scenario with any breaches among its warnings, or else why the plan cannot be driven.
func (p *Planned) Runnable() (*Scenario, error) {
	if p.IsDrivable() {
		s := *p.Scenario
		s.Warnings = slices.Concat(s.Warnings, p.Describe(plans.Breach))
		return &s, nil
	}
	var all []error
	for _, line := range p.Describe(plans.Impossible) {
		all = append(all, errors.New(line))
	}
	return nil, errors.Join(all...)
}

// nameDemand lets a plan speak of a whole entry by its name, its file or its node, and of a zone by its name.
func (r *reader) nameDemand(groups []*group) plans.Demand {
	demand := plans.Demand{Trips: r.base.Trips, Shares: r.shares}
	for _, g := range groups {
		if len(g.waves) == 0 {
			continue
		}
		name := g.Name
		if path := cmp.Or(g.File, g.OD); name == "" && path != "" {
			name = stem(path)
		}
		for _, name := range []string{name, g.Node} {
			if name != "" {
				demand.Named = append(demand.Named, plans.NamedTrips{Name: name, From: g.waves[0].from, To: g.waves[len(g.waves)-1].to})
			}
		}
		for i, w := range g.waves[len(g.waves)-len(g.zones):] {
			demand.Named = append(demand.Named, plans.NamedTrips{Name: g.zones[i].name, From: w.from, To: w.to})
		}
	}
	return demand
}
