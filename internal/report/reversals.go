package report

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// reversalTable is the section on reversed lanes, and what script/layers/reversals.js draws.
type reversalTable struct {
	marked[reversedRoad]
	Packed []byte `json:"packed,omitempty"`

	Sum    *results.Reversals `json:"-"`
	Never  int                `json:"-"` // came into force
	Others int                `json:"-"` // rows too many to list
}

// reversedRoad is the links of one street that were ordered to reverse at one time.
type reversedRoad struct {
	Name, Length            string
	Ordered, InForce, Ended string
	Never, Vehicles         int // links that never came into force, and the traffic of the busiest
}

func buildReversals(s *subject) any {
	const mostRows = 50
	table := reversalTable{Sum: s.summary.Reversals}
	if table.Sum == nil {
		return table
	}
	table.Packed, table.Never = packReversals(s.run.Result).Deflate(), table.Sum.Ordered-table.Sum.InForce
	roads := s.reversalsByRoad()
	table.Others = max(len(roads)-mostRows, 0)
	for _, road := range roads[:len(roads)-table.Others] {
		row, m := s.describeReversal(road)
		table.Rows, table.Marks = append(table.Rows, row), append(table.Marks, m)
	}
	return table
}

// reversalsByRoad returns the busiest first.
func (s *subject) reversalsByRoad() (roads [][]sim.Reversal) {
	type key struct {
		name    string
		ordered engine.Time
	}
	index, busiest := map[key]int{}, slices.Clone(s.run.Reversals)
	slices.SortStableFunc(busiest, func(a, b sim.Reversal) int { return cmp.Compare(b.Vehicles, a.Vehicles) })
	for _, r := range busiest {
		k := key{results.StreetName(&s.net.Links[r.Link]), r.Ordered}
		if _, known := index[k]; !known {
			index[k], roads = len(roads), append(roads, nil)
		}
		roads[index[k]] = append(roads[index[k]], r)
	}
	return roads
}

func (s *subject) describeReversal(road []sim.Reversal) (reversedRoad, mark) {
	first := road[0]
	row := reversedRoad{
		Name: results.StreetName(&s.net.Links[first.Link]), Vehicles: int(first.Vehicles), Ordered: s.moment(first.Ordered.Seconds()).Brief(), InForce: "never", Ended: "–",
	}
	m := mark{Title: row.Name, Kind: "Reversed lanes", Point: s.net.PlacePoint(network.Beside(network.Spot{Link: first.Link, Pos: s.net.Links[first.Link].Length / 2}))}
	var metres float64
	inForce, ended := first.Ordered, first.Ordered
	for _, r := range road {
		m.Links, metres, ended = append(m.Links, r.Link), metres+float64(s.net.Links[r.Link].Length), max(ended, r.Ended)
		if r.InForce == engine.Never {
			row.Never++
		} else {
			inForce = max(inForce, r.InForce)
		}
	}
	if row.Length = units.FormatLength(metres); row.Never < len(road) {
		row.InForce = s.moment(inForce.Seconds()).Brief()
	}
	if ended != engine.Never {
		row.Ended = s.moment(ended.Seconds()).Brief()
	}
	m.Time, m.Facts = float64(max(wholeSeconds(inForce), 1)), []fact{
		{"Length", row.Length}, {"Ordered", row.Ordered}, {"In force", row.InForce}, {"Ended", row.Ended}, {"Vehicles carried", units.FormatCount(row.Vehicles)},
	}
	return row, m
}

func packReversals(r *sim.Result) (out packed.Stream) {
	out.Uint(len(r.Reversals))
	for _, reversal := range r.Reversals {
		for _, n := range [...]int{
			int(reversal.Link), int(results.Receiver(r.Setup.Network, &reversal)), int(reversal.Lanes), int(reversal.Vehicles), wholeSeconds(reversal.Ordered),
		} {
			out.Uint(n)
		}
		packMoment(&out, reversal.InForce)
		packMoment(&out, reversal.Ended)
	}
	return out
}
