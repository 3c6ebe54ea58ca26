package report

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// emptyTable is the section on where vehicles ran out, and what script/layers/empties.js draws.
type emptyTable struct {
	fireTable[emptyRow]
	Packed    []byte  `json:"packed,omitempty"`
	PushAside float64 `json:"-"`
}

type emptyRow struct {
	findings.Empties
	From, Until moment
}

func buildEmpties(s *subject) any {
	table := emptyTable{PushAside: s.run.Setup.Energy.PushAside.Seconds()}
	if len(s.empties) == 0 {
		return table
	}
	table.Fire, table.Others, table.Packed = s.fire, max(len(s.empties)-mostFireRows, 0), packEmpties(s.run.Result).Deflate()
	for _, place := range s.empties[:len(s.empties)-table.Others] {
		row := emptyRow{place, s.moment(place.First.Seconds()), s.moment(place.Last.Seconds())}
		table.Rows, table.Marks = append(table.Rows, row), append(table.Marks, mark{
			Title: place.Name, Kind: "Vehicles that ran out here", Point: place.Point, Links: place.Links, Time: (place.Last + engine.Second).Seconds(),
			Facts: []fact{
				{"On the road", units.FormatCount(place.OnRoad)}, {"At home", units.FormatCount(place.AtHome)},
				{"The first", row.From.String()}, {"The last", row.Until.String()},
			},
		})
	}
	return table
}

// packEmpties writes every vehicle that ran out, in the replay's sample or not, in order of time.
func packEmpties(r *sim.Result) packed.Stream {
	ids := inOrderOf(r, results.EmptyAt)
	var out packed.Stream
	var names packed.Words
	var last engine.Time
	out.Uint(len(ids))
	for _, id := range ids {
		v, e, trip := &r.Vehicles[id], &r.Energy[id], &r.Setup.Trips[id]
		start, _, _ := results.Charges(r, id)
		out.Block([]byte(results.VehicleName(r.Setup, vehicles.ID(id))))
		out.Uint(names.Index(r.Setup.Types[trip.Type].Name))
		out.Uint(names.Index(r.Setup.Origins[trip.Origin].Name))
		out.Uint(int(e.EmptyAt/engine.Millisecond - last/engine.Millisecond))
		packPoint(&out, e.EmptyPoint)
		out.Flag(v.Depart == engine.Never)
		out.Uint(names.Index(formatShare(start)))
		out.Round(v.Distance)
		out.Uint(int(e.Sessions))
		out.Optional(v.Outcome == sim.Overrun, v.OverrunAt.Seconds())
		last = e.EmptyAt
	}
	return names.Before(out)
}

// energyAnswer is the part of the first screen on fuel and charge.
type energyAnswer struct {
	results.Charging
	Overrun  int // after running out
	Stations int
	Worst    shortlist[results.StationUse] // the overwhelmed
	Place    *findings.Empties             // where the most ran out
	There    int
}

func (s *subject) energyAnswer() *energyAnswer {
	if s.run.Energy == nil {
		return nil
	}
	c := s.summary.Charging
	a := &energyAnswer{Charging: c, Overrun: c.RanOut - s.summary.Vehicles.Stranded, Stations: len(s.stations), Worst: shorten(s.stations[:c.Overwhelmed])}
	if len(s.empties) > 0 {
		a.Place, a.There = &s.empties[0], s.empties[0].AtHome+s.empties[0].OnRoad
	}
	return a
}
