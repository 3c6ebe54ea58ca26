package results

import (
	"bufio"
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// StationState is a station's load, and how many of its ports work, from some time on.
type StationState struct {
	stations.Load
	Ports int
}

// StationStates merges a station's loads with its opening, its outages and the fire, from 0 to the run's end.
func StationStates(r *sim.Result, id int) []StationState {
	station, result := &r.Setup.Energy.Stations[id], &r.Stations[id]
	times := []engine.Time{0, station.Opens, result.FireAt}
	for _, outage := range station.Outages {
		times = append(times, outage.From, outage.Until)
	}
	for _, load := range result.History {
		times = append(times, load.At)
	}
	slices.Sort(times)
	var states []StationState
	var state StationState
	history := result.History
	for _, t := range slices.Compact(times) {
		if t > r.End {
			break
		}
		for ; len(history) > 0 && history[0].At <= t; history = history[1:] {
			state.Load = history[0]
		}
		if state.At, state.Ports = t, station.PortsAt(t); t >= result.FireAt {
			state.Ports = 0
		}
		states = append(states, state)
	}
	return states
}

// StationUse is what follows from a station's record. Its spans of time are in seconds.
type StationUse struct {
	*sim.StationResult
	Station *stations.Station
	ID      int
	Title   string // its name, for people
	// First and Last bound the time in which it had vehicles. They are Never if it had none.
	First, Last engine.Time
	Peak        engine.Time // when its queue was first at its longest
	// Utilization covers First to Last, since the whole run would let one straggler make every station look idle.
	Utilization           *float64
	MeanWait              *float64
	Full, Spilled         float64 // with every working port taken, and with a queue on the road
	QueueTime, OnRoadTime float64 // of all vehicles together
	MaxOnRoad             int
	StillWaiting          int
}

// StationUses returns the use of each station.
func StationUses(r *sim.Result) []StationUse {
	uses := make([]StationUse, len(r.Stations))
	for id := range uses {
		uses[id] = measureStation(r, id)
	}
	return uses
}

func measureStation(r *sim.Result, id int) StationUse {
	u := StationUse{StationResult: &r.Stations[id], Station: &r.Setup.Energy.Stations[id], ID: id, First: engine.Never, Last: engine.Never}
	// A node's number alone would pass for a count.
	if u.Title = u.Station.Name; !strings.ContainsFunc(u.Title, unicode.IsLetter) {
		u.Title = "Station " + u.Title
	}
	var working, workingToLast float64
	var longest int32
	states := StationStates(r, id)
	for i, state := range states {
		until := r.End
		if i+1 < len(states) {
			until = states[i+1].At
		}
		seconds, occupied := (until - state.At).Seconds(), state.Charging+state.Queued > 0
		if occupied || u.First != engine.Never {
			working += float64(state.Ports) * seconds
		}
		if occupied {
			u.First, u.Last, workingToLast = min(u.First, state.At), until, working
		}
		if state.Ports > 0 && int(state.Charging) >= state.Ports {
			u.Full += seconds
		}
		if state.OnRoad > 0 {
			u.Spilled += seconds
		}
		if state.Queued > longest || state.At == u.First {
			longest, u.Peak = state.Queued, state.At
		}
		u.QueueTime, u.OnRoadTime = u.QueueTime+float64(state.Queued)*seconds, u.OnRoadTime+float64(state.OnRoad)*seconds
		u.MaxOnRoad, u.StillWaiting = max(u.MaxOnRoad, int(state.OnRoad)), int(state.Queued)
	}
	u.Utilization, u.MeanWait = ratio(u.Busy, workingToLast), ratio(u.Wait.Seconds(), float64(u.Sessions))
	return u
}

// Used reports whether any driver came, if only to leave again.
func (u *StationUse) Used() bool { return u.First != engine.Never || u.Sessions+u.GaveUp > 0 }

// LongWait is the wait from which a station counts as overwhelmed.
const LongWait = 15 * engine.Minute

// Overwhelmed reports whether somebody waited long, or the queue reached the road.
func (u *StationUse) Overwhelmed() bool {
	// MaxWait knows only those who got a port. The mean of all who queued tells of the others.
	mean := u.QueueTime / float64(max(u.Sessions+u.GaveUp+u.StillWaiting, 1))
	return u.MaxOnRoad > 0 || math.Round(max(u.MaxWait.Seconds(), mean)) >= LongWait.Seconds()
}

// RankStations returns the overwhelmed stations first, and within each kind those with the most time spent queueing.
func RankStations(r *sim.Result) (ranked []StationUse, overwhelmed int) {
	var others []StationUse
	for _, u := range StationUses(r) {
		if u.Overwhelmed() {
			ranked = append(ranked, u)
		} else {
			others = append(others, u)
		}
	}
	worstFirst := func(a, b StationUse) int {
		return cmp.Or(cmp.Compare(b.QueueTime, a.QueueTime), cmp.Compare(b.Sessions, a.Sessions), cmp.Compare(b.GaveUp, a.GaveUp))
	}
	slices.SortStableFunc(ranked, worstFirst)
	slices.SortStableFunc(others, worstFirst)
	return append(ranked, others...), len(ranked)
}

// SumLoads returns the load of some stations together at the time of each sample.
func SumLoads(of []sim.StationResult, samples []sim.Sample) []stations.Load {
	sums := make([]stations.Load, len(samples))
	add := func(to *stations.Load, load stations.Load, sign int32) {
		to.Charging, to.Queued, to.OnRoad = to.Charging+sign*load.Charging, to.Queued+sign*load.Queued, to.OnRoad+sign*load.OnRoad
	}
	for _, station := range of {
		var before stations.Load
		for _, load := range station.History {
			i, _ := slices.BinarySearchFunc(samples, load.At, func(at sim.Sample, t engine.Time) int { return cmp.Compare(at.At, t) })
			if i < len(samples) {
				add(&sums[i], load, 1)
				add(&sums[i], before, -1)
			}
			before = load
		}
	}
	for i := range sums {
		if sums[i].At = samples[i].At; i > 0 {
			add(&sums[i], sums[i-1], 1)
		}
	}
	return sums
}

func writeStations(w *bufio.Writer, run *Run) error {
	line := row(nil).cell("name,lat,lon,fuel,ports,sessions,energy_kwh,range_m,mean_wait_s,max_wait_s,queue_s,max_queue,max_on_road," +
		"first_use_s,last_use_s,utilization,full_s,busy_s,working_s,peak_kw,interrupted,gave_up,still_waiting,fire_s").end(w)
	for _, u := range StationUses(run.Result) {
		maxWait := u.MaxWait
		if u.Sessions == 0 {
			maxWait = engine.Never
		}
		line = line.cell(encodeText(u.Station.Name)).point(run.Setup.Network, u.Station.Point, true).cell(encodeText(u.Station.Fuel)).
			count(u.Station.Ports).count(u.Sessions).number(u.Energy/energy.KilowattHour, 3).number(u.Range, 0).
			optional(u.MeanWait).time(maxWait).number(u.QueueTime, 3).count(u.MaxQueue).count(u.MaxOnRoad).
			time(u.First).time(u.Last).optional(u.Utilization).number(u.Full, 3).number(u.Busy, 3).number(u.PortTime, 3).
			number(u.PeakPower/1000, 1).count(u.Interrupted).count(u.GaveUp).count(u.StillWaiting).time(u.FireAt).end(w)
	}
	return nil
}
