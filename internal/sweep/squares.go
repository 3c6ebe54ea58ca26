package sweep

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/paulmach/orb"
)

// SquareSide is in metres.
const SquareSide = 250

// Square is the ground of a neighbourhood. The squares are fixed to the Earth, or else to the map's plane,
// so they are the same in settings that differ in their homes, their roads or their very map.
type Square struct {
	Row      int32 `json:"row"`
	Column   int32 `json:"column"`
	OffEarth bool  `json:"off_earth,omitempty"`
}

// nowhere holds those whose homes are not on the map.
var nowhere = Square{Row: math.MinInt32}

func (q Square) compare(other Square) int {
	return cmp.Or(cmp.Compare(other.Row, q.Row), cmp.Compare(q.Column, other.Column))
}

// size is in degrees or metres. Going by the nearest whole latitude keeps the rows of a town in line.
func (q Square) size() (width, height float64) {
	if q.OffEarth {
		return SquareSide, SquareSide
	}
	height = SquareSide / 111_195.0
	return height / math.Cos(min(math.Abs(math.Round(float64(q.Row)*height)), 85)*math.Pi/180), height
}

// Bound is in longitude and latitude, unless it is OffEarth.
func (q Square) Bound() orb.Bound {
	width, height := q.size()
	return orb.Bound{Min: orb.Point{float64(q.Column) * width, float64(q.Row) * height}, Max: orb.Point{float64(q.Column+1) * width, float64(q.Row+1) * height}}
}

func squareAt(net *network.Network, p orb.Point) Square {
	q := Square{OffEarth: net.Projection == nil}
	if !q.OffEarth {
		p = net.Projection.ToLonLat(p)
	}
	_, height := q.size()
	q.Row = int32(math.Floor(p[1] / height))
	width, _ := q.size()
	q.Column = int32(math.Floor(p[0] / width))
	return q
}

// homes are those of one square in one setting.
type homes struct {
	Square
	Name     string      `json:"name"`
	Vehicles int         `json:"vehicles"`
	FireAt   engine.Time `json:"fire_ns"` // when it first gets to one of them, or engine.Never
}

// loss counts the vehicles from a square that were overrun, at home or on their way.
type loss struct {
	Square
	Vehicles int `json:"vehicles"`
}

var demandName = regexp.MustCompile(`^demand\.\d+\.name$`)

// surveyHomes names each square by the entry of the demand, or else the street, that has most of its vehicles.
func surveyHomes(scenario *scenarios.Scenario) (all []homes, byEvacuee []Square) {
	setup := scenario.Setup(scenario.Seed)
	if setup.Fire == nil {
		return nil, nil
	}
	chosenNames := map[string]bool{}
	for _, a := range scenario.Assumptions {
		if a.Basis == scenarios.Given && demandName.MatchString(a.Key) {
			chosenNames[a.Value] = true
		}
	}
	type label struct {
		Square
		name string
	}
	net, found, votes := setup.Network, map[Square]homes{}, map[label]int{}
	for _, trip := range setup.Trips[:scenarios.Evacuees(setup)] {
		origin := &setup.Origins[trip.Origin]
		at, known := origin.HomePoint(net, trip.Home)
		if !known {
			byEvacuee = append(byEvacuee, nowhere)
			continue
		}
		q, name := squareAt(net, at), ""
		if chosenNames[origin.Name] {
			name = origin.Name
		} else if trip.Home.Link != network.None {
			name = net.Links[trip.Home.Link].Name
		}
		h, seen := found[q]
		if !seen {
			h = homes{Square: q, Name: origin.Name, FireAt: engine.Never}
		}
		if votes[label{q, name}]++; name != "" && votes[label{q, name}] > votes[label{q, h.Name}] {
			h.Name = name
		}
		found[q], byEvacuee = homes{q, h.Name, h.Vehicles + 1, min(h.FireAt, setup.Fire.Reaches(at))}, append(byEvacuee, q)
	}
	return slices.SortedFunc(maps.Values(found), func(a, b homes) int { return a.compare(b.Square) }), byEvacuee
}

func countLosses(result *sim.Result, byEvacuee []Square) []loss {
	found := map[Square]loss{}
	for id, q := range byEvacuee {
		if result.Vehicles[id].Outcome == sim.Overrun && q != nowhere {
			found[q] = loss{q, found[q].Vehicles + 1}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b loss) int { return a.compare(b.Square) })
}
