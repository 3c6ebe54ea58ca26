package scenarios

import (
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/planners/design"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/sim"
)

// networkDesignKeys are the keys of the planner section that only design.Name has.
type networkDesignKeys struct {
	Traffic        trafficName `yaml:"traffic"`
	InboundLanes   int         `yaml:"inbound_lanes" min:"0" max:"32"`
	LeastOnRoad    float64     `yaml:"min_road_use" unit:"share"`
	LeastInShelter float64     `yaml:"min_shelter_use" unit:"share"`
}

type trafficName string

// Choices are in the order of ctm.Traffic.
func (trafficName) Choices() []string { return []string{"ctm", "free-flow", "bpr"} }

var networkDesignReader = plannerReader{
	slices.Concat(methodKeys, []string{
		"max_shelters", "contraflow", "period", "horizon", "zones", "traffic", "max_reversals", "inbound_lanes", "min_road_use", "min_shelter_use",
	}), (*reader).readNetworkDesign,
}

func (r *reader) readNetworkDesign() sim.Controller {
	p, d := &r.file.Planner, design.Defaults()
	d.Settings = r.readMethod("0.1%")
	d.Traffic = ctm.Traffic(max(slices.Index(p.Traffic.Choices(), string(orDefault(p.Section, "traffic", p.Traffic, "ctm", "ctm"))), 0))
	d.Zones = orDefault(p.Section, "zones", p.Zones, d.Zones, strconv.Itoa(d.Zones))
	d.MostShelters = orDefault(p.Section, "max_shelters", p.MostShelters, 0, "all")
	d.Period, d.Horizon = orDefault(p.Section, "period", p.Period, 0, "to suit the map"), orDefault(p.Section, "horizon", p.Horizon, 0, "enough for all")
	d.LeastOnRoad = orDefault(p.Section, "min_road_use", p.LeastOnRoad, 0, "0%")
	d.LeastInShelter = orDefault(p.Section, "min_shelter_use", p.LeastInShelter, 0, "0%")
	if d.Contraflow = orDefault(p.Section, "contraflow", p.Contraflow, d.Contraflow, "true"); d.Contraflow {
		d.MostReversals = orDefault(p.Section, "max_reversals", p.MostReversals, 0, "no limit")
		d.Contraflow = d.MostReversals > 0 || !p.Has("max_reversals")
		d.InboundLanes = orDefault(p.Section, "inbound_lanes", p.InboundLanes, d.InboundLanes, strconv.Itoa(d.InboundLanes))
	}
	if d.Period > d.Horizon && d.Horizon > 0 && p.Sound() {
		p.Fail("period", "is longer than the horizon; shorten it")
	}
	return d
}
