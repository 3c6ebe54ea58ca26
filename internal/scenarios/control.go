package scenarios

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

var nearestReader = plannerReader{nil, (*reader).readNearest}

func (r *reader) readNearest() sim.Controller {
	if every := r.file.Planner.Replan; every > 0 {
		r.base.Operators = append(r.base.Operators, nearest.Replanner{Every: every})
	}
	return nearest.Planner{}
}

// rollingKeys are the keys of the planner section that only rolling.Name has.
type rollingKeys struct {
	Interval     engine.Time    `yaml:"interval" min:"30s" max:"30d"`
	Lookahead    engine.Time    `yaml:"lookahead" min:"1min" max:"1d"`
	Allocation   allocationKind `yaml:"allocation"`
	CenterWeight float64        `yaml:"center_weight" unit:"share"`
	Phasing      bool           `yaml:"phasing"`
}

type allocationKind string

func (allocationKind) Choices() []string { return []string{"dynamic", "fixed"} }

var rollingReader = plannerReader{
	[]string{"interval", "lookahead", "iterations", "allocation", "max_shelters", "center_weight", "forecast", "phasing"}, (*reader).readRolling,
}

func (r *reader) readRolling() sim.Controller {
	const mostRounds = 1000
	p := &r.file.Planner
	if p.Iterations > mostRounds {
		p.Fail("iterations", "each is a simulation; give at most %d", mostRounds)
	}
	planner := rolling.Planner{
		Interval: orDefault(p.Section, "interval", p.Interval, 5*engine.Minute, "5min"), Replan: orDefault(p.Section, "replan", p.Replan, 0, "never"),
		Iterations: orDefault(p.Section, "iterations", p.Iterations, 10, "10"), Fixed: orDefault(p.Section, "allocation", p.Allocation, "dynamic", "dynamic") == "fixed",
		MostShelters: orDefault(p.Section, "max_shelters", p.MostShelters, 0, "all"), CenterWeight: orDefault(p.Section, "center_weight", p.CenterWeight, 0, "0"),
	}
	usual := max(20*engine.Minute, 2*planner.Interval)
	if planner.Lookahead = orDefault(p.Section, "lookahead", p.Lookahead, usual, units.FormatDuration(usual.Seconds())); planner.Lookahead < planner.Interval && p.Sound() {
		p.Fail("lookahead", "is shorter than the interval, so some of its departures would not be seen; lengthen it")
	}
	if r.file.Fire.Given() {
		planner.Forecast, planner.Phasing = orDefault(p.Section, "forecast", p.Forecast, true, "true"), orDefault(p.Section, "phasing", p.Phasing, true, "true")
	}
	return planner
}

type guidanceSection struct {
	document.Section
	Lambda float64 `yaml:"lambda" min:"0" max:"1000000"`
	Alpha  float64 `yaml:"alpha" unit:"share"`
	Reach  float64 `yaml:"reach" unit:"length" min:"100m" max:"100km"`
}

// readControl reads who gives orders, and how many drivers obey.
func (r *reader) readControl() {
	f, g := &r.file, &r.file.Guidance
	r.readPlanner()
	if r.base.Defiance = 1 - f.Planner.Compliance; !g.Given() && f.Planner.Name != guidance.Name {
		return
	}
	settings := guidance.Defaults()
	override(g.Section, "lambda", "", &settings.Lambda, g.Lambda)
	override(g.Section, "alpha", "", &settings.Alpha, g.Alpha)
	override(g.Section, "reach", "m", &settings.Reach, g.Reach)
	if !f.Comms.Given() {
		f.Warn("guidance", "has no effect, since it knows only what beacons tell it; add comms, as in comms: {penetration: 0.3}")
		return
	}
	r.base.Operators = append(r.base.Operators, guidance.New(settings))
}
