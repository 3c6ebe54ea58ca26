// Package outline turns a scenario into the problem of network design. A planning network of the paper's size is taken whole,
// with the paper's cells. Any other map is reduced to the roads that are likely to be of use.
package outline

import (
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/ctm"
	"github.com/evacsim/evacsim/internal/planners/roads"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

const none = network.None

// The paper's traffic (5.1.2) and time step (5.2).
const (
	jamDensity  = 180 / 1609.344 // vehicles a metre and lane
	waveRatio   = 0.3
	paperPeriod = 18 * engine.Second
)

// Limits are the settings that shape the problem. A count of 0 is no limit, and a time of 0 is chosen to suit.
type Limits struct {
	MostShelters, MostReversals int
	Contraflow                  bool
	InboundLanes                int // that a reversed road keeps
	// LeastOnRoad and LeastInShelter are shares of all vehicles.
	LeastOnRoad, LeastInShelter float64
	Period, Horizon             engine.Time
}

// Site is a map with the zones that are to leave it.
type Site struct {
	Limits
	Setup   *sim.Setup
	Graph   *roads.Graph
	Zones   []zoning.Zone
	Fire    *sim.Fire // nil unless it is foreseen
	Threats Threats
	// KeptTwoWay lists the links that may not give their last lane.
	KeptTwoWay []network.LinkID
	// Size is the number of links times periods to aim for, or 0 for the usual.
	Size int
	// IsReduced rules out taking the map whole.
	IsReduced bool

	survey *survey
}

// Outline is a Problem with what its indexes stand for. Its sources are the Site's zones.
type Outline struct {
	*Site
	Problem       *ctm.Problem
	Arcs          [][]roads.ArcID // by link; none for a turn
	Shelters      []sim.ShelterID
	Start, Period engine.Time // of its first period
	IsWhole       bool

	isChosen      []bool // by arc
	beginningWith []int  // by arc, the link or None
}

// End is when its last period is over.
func (o *Outline) End() engine.Time { return o.Start + engine.Time(o.Problem.Periods)*o.Period }

// Outline takes the factor by which to lengthen a horizon that is not given.
func (s *Site) Outline(stretch float64) (*Outline, error) {
	const usualSize, largestSize = 120_000, 3_000_000
	if s.survey == nil {
		s.survey = s.newSurvey()
	}
	first, last := s.readiness()
	end := s.Horizon
	if end == 0 {
		end = last + engine.Seconds((stretch-1)*s.survey.seconds+max(s.survey.seconds-(last-first).Seconds(), s.survey.tail))
		end = max(end, engine.Seconds(min(s.survey.reopens+s.survey.tail, (2*end-first).Seconds())))
	} else if end <= last {
		return nil, fmt.Errorf("the last driver sets off after %s, beyond the horizon of %s; lengthen planner.horizon, or remove it", format(last), format(end))
	}
	size, o := s.Size, &Outline{Site: s, Period: s.Period}
	if size == 0 {
		size = usualSize
	}
	sizeAt := func(links int, period engine.Time) int { return links * int((end-first)/period+1) }
	if o.IsWhole = !s.IsReduced && s.Setup.Network.IsPlanning() && (s.Period > 0 || sizeAt(len(s.Graph.Arcs), paperPeriod) <= 2*size); o.IsWhole {
		o.isChosen = slices.Repeat([]bool{true}, len(s.Graph.Arcs))
	} else {
		o.isChosen = s.survey.isUseful
	}
	o.Problem = &ctm.Problem{Wave: waveRatio}
	o.addRoads()
	if links := len(o.Problem.Links) + len(s.Zones); s.Period == 0 && o.IsWhole {
		o.Period = paperPeriod
	} else if s.Period == 0 {
		for o.Period = 30 * engine.Second; sizeAt(links, o.Period) > size && o.Period < (end-first)/30; {
			o.Period = max(o.Period*5/4, o.Period+1).RoundUp(30 * engine.Second)
		}
	} else if sizeAt(links, s.Period) > largestSize {
		return nil, fmt.Errorf("%s over %s in periods of %s are too many to plan; lengthen planner.period, or remove it",
			units.Count(len(o.Problem.Links), "link"), format(end-first), format(s.Period))
	}
	o.Start = first / o.Period * o.Period
	o.Problem.Periods, o.Problem.Hours = int((end-o.Start-1)/o.Period+1), o.Period.Seconds()/3600
	o.measure()
	o.addDemand()
	if s.Fire != nil {
		o.addFire()
	}
	return o, nil
}

func format(t engine.Time) string { return units.FormatDuration(t.Seconds()) }

// readiness is when the first and the last vehicle can be at the outlet of its zone.
func (s *Site) readiness() (first, last engine.Time) {
	first = engine.Never
	for _, z := range s.Zones {
		first, last = min(first, z.Ready[0]+engine.Seconds(z.Mean)), max(last, z.Ready[len(z.Ready)-1]+engine.Seconds(z.Mean))
	}
	return first, last
}

func (o *Outline) addDemand() {
	p := o.Problem
	for i, z := range o.Zones {
		p.Sources[i].Ready = make([]float64, p.Periods)
		for _, ready := range z.Ready {
			p.Sources[i].Ready[(ready+engine.Seconds(z.Mean)-o.Start)/o.Period]++
		}
	}
	for d, id := range o.Shelters {
		given, s := &o.Setup.Shelters[id], &p.Shelters[d]
		if s.Capacity, s.Gate, s.Closes = math.Inf(1), math.Inf(1), p.Periods; given.Capacity != sim.Unlimited {
			s.Capacity = float64(given.Capacity)
		}
		if given.Interval > 0 {
			s.Gate = float64(o.Period) / float64(given.Interval)
		}
	}
	p.LeastOnLink, p.LeastInShelter = o.LeastOnRoad*p.Vehicles(), o.LeastInShelter*p.Vehicles()
	if p.MostShelters, p.MostWidened = len(p.Shelters), len(p.Links); o.MostShelters > 0 {
		p.MostShelters = min(p.MostShelters, o.MostShelters)
	}
	if o.MostReversals > 0 {
		p.MostWidened = min(p.MostWidened, o.MostReversals)
	}
}

// usableShelters lists those that are on the map and have room.
func (s *Site) usableShelters() (ids []sim.ShelterID) {
	for id, node := range s.Graph.Shelters {
		if node != none && s.Setup.Shelters[id].Capacity != 0 {
			ids = append(ids, sim.ShelterID(id))
		}
	}
	return ids
}
