package report

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/replay"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// mapFrame is what surrounds the layers: the first view, the clock, the legend and the credit.
type mapFrame struct {
	Bounds  [4]float64 `json:"bounds"` // west, south, east and north of the first view
	Begin   float64    `json:"begin"`  // later than 0 in a resumed run
	End     float64    `json:"end"`
	Opening float64    `json:"opening"` // the first moment shown
	StartAt *int       `json:"startAt"` // seconds after midnight; nil with no clock

	Attribution string   `json:"-"`
	Oriented    bool     `json:"-"` // north is up
	Paces       []string `json:"-"`
	Kept, Total int      `json:"-"`
	Background  int      `json:"-"` // of Total
	Coarse      bool     `json:"-"` // some traffic is mesoscopic
	Period      float64  `json:"-"`

	Stations         bool `json:"-"`
	Closed, Unopened bool `json:"-"` // some station is so at some time
	RanOut           bool `json:"-"`

	Radio     *radioKeys         `json:"-"` // nil with no radio
	Plan      *planKeys          `json:"-"` // likewise
	Reversals *results.Reversals `json:"-"`

	Fire       *fireWords `json:"-"`
	FirePasses bool       `json:"-"` // some ground stops burning during the run
	FireLimit  string     `json:"-"` // how far from the roads it is drawn, if it goes further
	FireCells  string     `json:"-"` // how coarsely, if it is too intricate to draw in full
}

func buildMap(s *subject) any {
	bound, moment := opening(s)
	m := mapFrame{
		Bounds: edgesOf(bound), Begin: s.From.Seconds(), End: s.run.End.Seconds(), Opening: moment, Fire: s.fire,
		Attribution: s.net.Attribution, Oriented: s.net.Projection != nil, Coarse: s.run.Setup.Mode != sim.Micro,
		Kept: s.Kept(), Total: len(s.run.Setup.Trips), Background: len(s.run.Setup.Trips) - len(s.run.Vehicles),
		Period: s.Congestion.Period().Seconds(), Stations: len(s.stations) > 0, RanOut: len(s.empties) > 0,
		Radio: s.radioKeys(), Plan: s.planKeys(), Reversals: s.summary.Reversals,
	}
	for _, use := range s.stations {
		m.Closed, m.Unopened = m.Closed || len(use.Station.Outages) > 0 || use.FireAt <= s.run.End, m.Unopened || use.Station.Opens > 0
	}
	for _, pace := range replay.Paces {
		m.Paces = append(m.Paces, formatShare(float64(pace)))
	}
	if start := s.scenario.Start; !start.IsZero() {
		m.StartAt = new(3600*start.Hour() + 60*start.Minute() + start.Second())
	}
	if s.fire == nil {
		return m
	}
	if m.FirePasses = s.ground().Passes; passesLimits(s) {
		m.FireLimit = units.FormatLength(drawnAround)
	}
	if s.ground().Coarsest > 0 {
		m.FireCells = formatMetres(s.ground().Coarsest)
	}
	return m
}

func edgesOf(b orb.Bound) [4]float64 { return [4]float64{b.Min[0], b.Min[1], b.Max[0], b.Max[1]} }

// roads is the network, with each link's traffic.
type roads struct {
	LeftHand  bool     `json:"leftHand"`
	LaneWidth float64  `json:"laneWidth"`
	Classes   []string `json:"classes"`
	Controls  []string `json:"controls"`
	Packed    []byte   `json:"packed"`
}

func buildRoads(s *subject) any {
	return roads{s.net.LeftHand, network.LaneWidth, network.RoadClassNames, findings.ControlNames, packNetwork(s.net, s.run.Links).Deflate()}
}
