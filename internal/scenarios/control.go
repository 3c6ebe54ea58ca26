package scenarios

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

type plannerSection struct {
	document.Section
	Name       plannerName `yaml:"name" default:"nearest" later:"fuel-trees charging-routes zone-schedule network-design auto"`
	Compliance float64     `yaml:"compliance" unit:"share" default:"100%"`
	Method     method      `yaml:"method"`
	Replan     engine.Time `yaml:"replan" min:"30s" max:"30d"`

	Interval     engine.Time    `yaml:"interval" min:"30s" max:"30d"`
	Lookahead    engine.Time    `yaml:"lookahead" min:"1min" max:"1d"`
	Iterations   int            `yaml:"iterations" min:"1" max:"1000"`
	Allocation   allocationKind `yaml:"allocation"`
	MostShelters int            `yaml:"max_shelters" min:"1" max:"1000000"`
	CenterWeight float64        `yaml:"center_weight" unit:"share"`
	Forecast     bool           `yaml:"forecast"`
	Phasing      bool           `yaml:"phasing"`
}

type (
	plannerName    string
	method         string
	allocationKind string
)

func (plannerName) Choices() []string    { return planners.Names() }
func (method) Choices() []string         { return []string{"search"} }
func (allocationKind) Choices() []string { return []string{"dynamic", "fixed"} }

func (r *reader) readPlanner() {
	p := &r.file.Planner
	if p.Name != rolling.Name {
		if r.base.Controller, _ = planners.New(string(p.Name)); p.Sound() {
			refuse(p.Section, "the "+string(p.Name)+" planner", "interval", "lookahead", "iterations", "allocation", "max_shelters", "center_weight", "forecast", "phasing")
		}
		if p.Replan > 0 {
			r.base.Operators = append(r.base.Operators, nearest.Replanner{Every: p.Replan})
		}
		return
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
	r.base.Controller = planner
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
	if r.base.Defiance = 1 - f.Planner.Compliance; !g.Given() && f.Planner.Name != planners.Guidance {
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
