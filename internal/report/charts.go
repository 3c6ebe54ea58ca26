package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// charts share one axis of time.
type charts struct {
	Times      []float64 `json:"times"`
	OnRoad     []float64 `json:"onRoad"`               // for the replay's clock
	PulledOver []float64 `json:"pulledOver,omitempty"` // likewise, in a run with a fire
	AtStations []float64 `json:"atStations,omitempty"` // likewise, with stations
	Charts     []chart   `json:"charts"`
}

type chart struct {
	Title  string   `json:"title"`
	Note   string   `json:"-"`
	Unit   string   `json:"unit"`
	Series []series `json:"series"`
}

type series struct {
	Label  string    `json:"label"`
	Colour string    `json:"colour"` // a variable of the style sheet
	Values []float64 `json:"values"` // negative where there is none
}

func buildCharts(s *subject) any {
	samples := thin(s.run.Timeline)
	column := func(of func(*sim.Sample) float64) []float64 {
		values := make([]float64, len(samples))
		for i := range samples {
			values[i] = of(&samples[i])
		}
		return values
	}
	count := func(of func(*sim.Sample) int32) []float64 {
		return column(func(at *sim.Sample) float64 { return float64(of(at)) })
	}
	onRoad := count(func(at *sim.Sample) int32 { return at.OnRoad })
	all := charts{column(func(at *sim.Sample) float64 { return at.At.Seconds() }), onRoad, nil, s.awayAtStations(samples), []chart{
		{"Progress of the evacuation", "The gap between ready and departed is vehicles that wait at home to get onto the road.", "vehicles", []series{
			{"Ready", "series-5", count(func(at *sim.Sample) int32 { return at.Ready })},
			{"Departed", "series-2", count(func(at *sim.Sample) int32 { return at.Departed })},
			{"Arrived", "series-1", count(func(at *sim.Sample) int32 { return at.Arrived })},
		}},
		{"Arrivals at each shelter or exit", "A straight climb often means that the road to it is running at its capacity.", "vehicles", arrivalSeries(s, samples)},
		{"Vehicles on the road", "All that have left home and not yet arrived, and those of them at a standstill.", "vehicles", []series{
			{"On the road", "series-1", onRoad},
			{"Standing", "series-2", count(func(at *sim.Sample) int32 { return at.Standing })},
		}},
		{"Mean speed", "Of all on the road, standing ones included. It jumps when few are left.", "km/h", []series{{"Mean speed", "series-1", column(meanSpeed)}}},
		{"Gridlock", "Vehicles that have not moved at all for " + units.FormatDuration(sim.GridlockAfter.Seconds()) + " or more.", "vehicles", []series{
			{"Stuck", "stopped", count(func(at *sim.Sample) int32 { return at.Gridlocked })},
		}},
	}}
	if all.AtStations != nil {
		all.Charts[2].Note = "All that are driving or queueing on a road, and those of them at a standstill. Those within a station are counted apart."
		all.Charts[2].Series = append(all.Charts[2].Series, series{"At stations", "series-3", all.AtStations})
	}
	if s.summary.Charging.RanOut > 0 {
		all.Charts = append(all.Charts, chart{"Ran out", "Vehicles that have run out of fuel or charge so far.", "vehicles", []series{
			{"Ran out", "series-6", count(func(at *sim.Sample) int32 { return at.RanOut })},
		}})
	}
	if s.fire == nil {
		return s.noteOthersAtHome(all)
	}
	atHome, away := s.overrunSoFar(samples)
	all.Charts[0].Note = "The gap between ready and departed is vehicles that wait at home to get onto the road, or were overrun there."
	// With background traffic among those on the road, the difference would not be those who have pulled over.
	if len(s.run.Setup.Trips) == len(s.run.Vehicles) {
		all.PulledOver = count(func(at *sim.Sample) int32 { return at.Departed - at.Arrived - at.OnRoad })
		for i, there := range all.AtStations {
			all.PulledOver[i] -= there
		}
		for i := range away {
			all.PulledOver[i] = max(all.PulledOver[i]-away[i], 0)
		}
		roads := &all.Charts[2]
		roads.Note = "Those that have pulled over, to turn round or to wait, are counted apart."
		if s.summary.Charging.RanOut > 0 {
			roads.Note += " They include those that ran out and were pushed aside."
		}
		roads.Series = append(roads.Series, series{"Pulled over", "series-6", all.PulledOver})
	}
	all.Charts = slices.Insert(all.Charts, 1,
		chart{"Exposed", "Vehicles within " + s.fire.Exposure + " of the " + s.fire.Kind + " at each moment, at home or away.", "vehicles", []series{
			{"Exposed", "series-2", count(func(at *sim.Sample) int32 { return at.Exposed })},
		}},
		chart{"Overrun", "Vehicles that the " + s.fire.Kind + " has reached so far.", "vehicles", []series{
			{"At home", "series-6", atHome}, {"On the road", "series-2", away},
		}})
	return s.noteOthersAtHome(all)
}

func (s *subject) noteOthersAtHome(all charts) charts {
	if s.summary.Charging.RanOutAtHome > 0 {
		all.Charts[0].Note += " It includes those that had no fuel or charge to leave with."
	}
	if s.summary.Orders != nil {
		all.Charts[0].Note += " Any that orders hold back are in it too."
	}
	return all
}

func (s *subject) overrunSoFar(samples []sim.Sample) (atHome, onRoad []float64) {
	atHome, onRoad = make([]float64, len(samples)), make([]float64, len(samples))
	for _, v := range s.run.Vehicles {
		if v.Outcome == sim.Overrun && v.Depart == engine.Never {
			atHome[sampleAfter(samples, v.OverrunAt)]++
		} else if v.Outcome == sim.Overrun {
			onRoad[sampleAfter(samples, v.OverrunAt)]++
		}
	}
	accumulate(atHome)
	accumulate(onRoad)
	return atHome, onRoad
}

// sampleAfter is the index of the first sample that is not before a time, or else of the last.
func sampleAfter(samples []sim.Sample, t engine.Time) int {
	i, _ := slices.BinarySearchFunc(samples, t, func(at sim.Sample, t engine.Time) int { return cmp.Compare(at.At, t) })
	return min(i, len(samples)-1)
}

func accumulate(values []float64) {
	for i := 1; i < len(values); i++ {
		values[i] += values[i-1]
	}
}

func meanSpeed(at *sim.Sample) float64 {
	if at.OnRoad == 0 {
		return -1
	}
	return math.Round(at.MeanSpeed*36) / 10
}

// thin bounds the timeline of a very long run. It keeps every sample of one of 30 hours, and always the last.
func thin(timeline []sim.Sample) []sim.Sample {
	const most = 12_000
	var kept []sim.Sample
	for i, stride := 0, len(timeline)/most+1; i < len(timeline)-1; i += stride {
		kept = append(kept, timeline[i])
	}
	return append(kept, timeline[len(timeline)-1])
}

// arrivalSeries has a line for each of the busiest shelters, and one for the rest together.
func arrivalSeries(s *subject, samples []sim.Sample) []series {
	colours := []string{"series-1", "series-2", "series-3", "series-4", "series-5", "series-6"}
	var lines []series
	lineOf, ids := make([]int, len(s.run.Shelters)), s.sheltersByUse()
	for i, id := range ids {
		if lineOf[id] = min(i, len(colours)-1); i < len(colours) {
			lines = append(lines, series{s.run.Setup.Shelters[id].Name, colours[i], make([]float64, len(samples))})
		}
	}
	if len(ids) > len(colours) {
		lines[len(colours)-1].Label = units.Count(len(ids)-len(colours)+1, "other")
	}
	for _, v := range s.run.Vehicles {
		if v.Outcome == sim.Arrived {
			lines[lineOf[v.Shelter]].Values[sampleAfter(samples, v.Arrive)]++
		}
	}
	for _, line := range lines {
		accumulate(line.Values)
	}
	return lines
}
