package scenarios

import (
	"maps"
	"reflect"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/planners/auto"
	"github.com/evacsim/evacsim/internal/planners/charging"
	"github.com/evacsim/evacsim/internal/planners/design"
	"github.com/evacsim/evacsim/internal/planners/fueltrees"
	"github.com/evacsim/evacsim/internal/planners/guidance"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/planners/rolling"
	"github.com/evacsim/evacsim/internal/planners/zones"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// plannerSection has the keys that several planners share, and embeds those of each.
type plannerSection struct {
	document.Section
	Name       plannerName `yaml:"name" default:"nearest"`
	Compliance float64     `yaml:"compliance" unit:"share" default:"100%"`
	Method     methodName  `yaml:"method"`
	Replan     engine.Time `yaml:"replan" min:"30s" max:"30d"`

	Iterations    int         `yaml:"iterations" min:"1" max:"1000000000"`
	TimeLimit     engine.Time `yaml:"time_limit" min:"0.1s" max:"30d"`
	Gap           float64     `yaml:"gap" unit:"share"`
	Forecast      bool        `yaml:"forecast"`
	Contraflow    bool        `yaml:"contraflow"`
	MostShelters  int         `yaml:"max_shelters" min:"1" max:"1000000"`
	MostReversals int         `yaml:"max_reversals" min:"0" max:"1000000"`
	Period        engine.Time `yaml:"period" min:"1s" max:"1d"`
	Horizon       engine.Time `yaml:"horizon" min:"1s" max:"30d"`
	Zones         int         `yaml:"zones" min:"1" max:"100000"`
	Margin        float64     `yaml:"margin" unit:"share"`
	Partial       bool        `yaml:"partial"`

	rollingKeys
	fuelTreeKeys
	chargingRouteKeys
	zoneScheduleKeys
	networkDesignKeys
	autoKeys
}

var everyPlannersKeys = []string{"name", "compliance", "method", "replan"}

// plannerReader is the keys that a planner takes, besides those that all do, and what reads them.
type plannerReader struct {
	keys []string
	read func(*reader) sim.Controller
}

var plannerReaders = map[string]plannerReader{
	auto.Name: autoReader, nearest.Name: nearestReader, guidance.Name: nearestReader, rolling.Name: rollingReader,
	fueltrees.Name: fuelTreeReader, charging.Name: chargingRouteReader, zones.Name: zoneScheduleReader, design.Name: networkDesignReader,
}

type (
	plannerName string
	methodName  string
)

func (plannerName) Choices() []string { return slices.Sorted(maps.Keys(plannerReaders)) }
func (methodName) Choices() []string  { return []string{"search", "exact"} }

func (r *reader) readPlanner() {
	p := &r.file.Planner
	planner, known := plannerReaders[string(p.Name)]
	if !known {
		return
	}
	isSound, takes := p.Sound(), slices.Concat(planner.keys, everyPlannersKeys)
	for _, field := range reflect.VisibleFields(reflect.TypeOf(*p)) {
		if key := field.Tag.Get("yaml"); isSound && key != "" && !slices.Contains(takes, key) {
			refuse(p.Section, "the "+string(p.Name)+" planner", key)
		}
	}
	if p.Method == "exact" && !slices.Contains(takes, "gap") {
		p.Fail("method", "the %s planner has no exact method; remove it", p.Name)
	}
	r.base.Controller = planner.read(r)
}

// methodKeys are those that readMethod reads.
var methodKeys = []string{"iterations", "time_limit", "gap", "forecast"}

// readMethod takes the planner's usual gap, as a user would write it.
func (r *reader) readMethod(usualGap string) method.Settings {
	p := &r.file.Planner
	s := method.Settings{
		Exact: orDefault(p.Section, "method", p.Method, "search", "search") == "exact", Iterations: p.Iterations,
		TimeLimit: orDefault(p.Section, "time_limit", p.TimeLimit, 0, "none"), Replan: orDefault(p.Section, "replan", p.Replan, 0, "never"),
	}
	if gap, _ := units.Share(usualGap); s.Exact {
		s.Gap = orDefault(p.Section, "gap", p.Gap, gap, usualGap)
	}
	if r.file.Fire.Given() {
		s.Forecast = orDefault(p.Section, "forecast", p.Forecast, true, "true")
	}
	return s
}
