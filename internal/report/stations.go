package report

import (
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// stationTable is the section on stations, and what script/stations.js reads.
type stationTable struct {
	Charts []chart `json:"charts"`
	Packed []byte  `json:"packed"`

	Rows        []stationRow      `json:"-"`
	Total, Used int               `json:"-"`
	Others      int               `json:"-"` // used, and too many to list
	Charging    *results.Charging `json:"-"`
	LongWait    float64           `json:"-"`
}

type stationRow struct {
	results.StationUse
	Trouble string
}

func buildStations(s *subject) any {
	const mostRows = 50
	if len(s.stations) == 0 {
		return nil
	}
	table := stationTable{Total: len(s.stations), Charging: &s.summary.Charging, LongWait: results.LongWait.Seconds(), Packed: packStations(s).Deflate()}
	for _, use := range s.stations {
		if !use.Used() {
			continue
		}
		if table.Used++; len(table.Rows) < mostRows {
			table.Rows = append(table.Rows, stationRow{use, s.stationTrouble(&use)})
		}
	}
	if table.Others = table.Used - len(table.Rows); table.Used > 0 {
		table.Charts = s.stationCharts()
	}
	return table
}

// stationTrouble is what the table's columns do not show.
func (s *subject) stationTrouble(use *results.StationUse) (text string) {
	if use.StillWaiting > 0 {
		text += " · " + units.FormatCount(use.StillWaiting) + " still waiting at the end"
	}
	if use.Interrupted > 0 {
		text += " · " + units.Count(use.Interrupted, "session") + " cut short"
	}
	if use.FireAt <= s.run.End {
		text += " · closed by the " + s.fire.Kind + " " + s.moment(use.FireAt.Seconds()).String()
	}
	return text
}

func (s *subject) stationCharts() []chart {
	samples := thin(s.run.Timeline)
	column := func(loads []stations.Load, of func(stations.Load) int32) []float64 {
		values := make([]float64, len(loads))
		for i, load := range loads {
			values[i] = float64(of(load))
		}
		return values
	}
	queued, total := func(l stations.Load) int32 { return l.Queued }, results.SumLoads(s.run.Stations, samples)
	all := []chart{{"Vehicles at all stations", "Those waiting include those that stand on the road, where they block a lane.", "vehicles", []series{
		{"At a port", "series-1", column(total, func(l stations.Load) int32 { return l.Charging })},
		{"Waiting", "series-2", column(total, queued)},
		{"Waiting on the road", "series-4", column(total, func(l stations.Load) int32 { return l.OnRoad })},
	}}}
	worst := chart{"The worst queues", "Vehicles waiting at the first stations of the table.", "vehicles", nil}
	for i, colour := range []string{"series-4", "series-2", "series-1", "series-3", "series-6"} {
		if i < len(s.stations) && s.stations[i].QueueTime > 0 {
			loads := results.SumLoads([]sim.StationResult{*s.stations[i].StationResult}, samples)
			worst.Series = append(worst.Series, series{s.stations[i].Title, colour, column(loads, queued)})
		}
	}
	if worst.Series == nil {
		return all
	}
	return append(all, worst)
}

// packStations writes every station, in the order of the table.
func packStations(s *subject) packed.Stream {
	var out packed.Stream
	var names packed.Words
	grain := stateGrain(s.run.Result)
	out.Uint(len(s.stations))
	for _, use := range s.stations {
		station := use.Station
		out.Block([]byte(use.Title))
		out.Uint(names.Index(station.Fuel))
		packPoint(&out, station.Point)
		packPoint(&out, s.net.PlacePoint(station.Place))
		out.Uint(station.Ports)
		out.Uint(wholeSeconds(min(station.Opens, s.run.End+engine.Second)))
		packMoment(&out, use.FireAt)
		out.Flag(use.Used())
		out.Flag(use.Overwhelmed())
		out.Uint(use.Sessions)
		out.Optional(station.Fuel == energy.Electric, use.Energy/energy.KilowattHour)
		out.Round(use.Wait.Seconds() / float64(max(use.Sessions, 1)))
		out.Round(use.MaxWait.Seconds())
		out.Uint(use.MaxQueue)
		out.Uint(use.GaveUp)
		out.Uint(wholeSeconds(use.Peak))
		packStates(&out, results.StationStates(s.run.Result, use.ID), grain)
	}
	return names.Before(out)
}

// wholeSeconds rounds up, so that the replay shows nothing before it happened.
func wholeSeconds(t engine.Time) int { return int(math.Ceil(max(t, 0).Seconds())) }

// stateGrain is the seconds within which only a station's last state is kept. It holds all of them to about 2 MB.
func stateGrain(r *sim.Result) int {
	const most = 400_000
	for grain := 1; ; grain *= 2 {
		kept, spans := 0, wholeSeconds(r.End)/grain
		for _, station := range r.Stations {
			kept += min(len(station.History), spans)
		}
		if kept <= most {
			return grain
		}
	}
}

func packStates(out *packed.Stream, states []results.StationState, grain int) {
	span := func(state results.StationState) int { return (wholeSeconds(state.At) + grain - 1) / grain }
	var kept []results.StationState
	for i, state := range states {
		if i+1 == len(states) || span(states[i+1]) > span(state) {
			kept = append(kept, state)
		}
	}
	out.Uint(len(kept))
	last := 0
	for _, state := range kept {
		for _, n := range [...]int{wholeSeconds(state.At) - last, state.Ports, int(state.Charging), int(state.Queued), int(state.OnRoad)} {
			out.Uint(n)
		}
		last = wholeSeconds(state.At)
	}
}

// awayAtStations counts those at each sample that have left the road for a station. It is nil in a run with none.
func (s *subject) awayAtStations(samples []sim.Sample) (away []float64) {
	if len(s.stations) == 0 {
		return nil
	}
	for _, load := range results.SumLoads(s.run.Stations, samples) {
		away = append(away, float64(load.Charging+load.Queued-load.OnRoad))
	}
	return away
}
