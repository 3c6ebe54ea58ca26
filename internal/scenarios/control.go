package scenarios

import (
	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/scenarios/document"
)

type guidanceSection struct {
	document.Section
	Lambda float64 `yaml:"lambda" min:"0" max:"1000000"`
	Alpha  float64 `yaml:"alpha" unit:"share"`
	Reach  float64 `yaml:"reach" unit:"length" min:"100m" max:"100km"`
}

// readControl reads who gives orders, and how many drivers obey.
func (r *reader) readControl() {
	f, g := &r.file, &r.file.Guidance
	r.planner, r.base.Defiance = string(f.Planner.Name), 1-f.Planner.Compliance
	if !g.Given() && r.planner != planners.Guidance {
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
