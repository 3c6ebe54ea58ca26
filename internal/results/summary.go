// Package results turns what a simulation measured into the figures and files that users read.
package results

import (
	"math"
	"slices"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Run is a finished simulation.
type Run struct {
	*sim.Result
	Name, Mode string
	Wall       time.Duration
}

// Summary is summary.json. A nil figure is undefined, such as a mean over no vehicles.
type Summary struct {
	Format         int        `json:"format"`
	Name           string     `json:"name"`
	Seed           uint64     `json:"seed"`
	Mode           string     `json:"mode"`
	Ended          string     `json:"ended"`
	Interrupted    bool       `json:"interrupted"`
	Failure        string     `json:"failure,omitempty"`
	End            float64    `json:"end_s"`
	Vehicles       Outcomes   `json:"vehicles"`
	Clearance      *float64   `json:"clearance_s"`
	ETE90          *float64   `json:"ete90_s"`
	ETE100         *float64   `json:"ete100_s"`
	MeanEvacuation *float64   `json:"mean_evacuation_s"`
	MeanTravel     *float64   `json:"mean_travel_s"`
	MeanWaiting    *float64   `json:"mean_waiting_s"`
	MeanSpeed      *float64   `json:"mean_speed_mps"`
	ATD            *float64   `json:"atd_s"`
	AETD           *float64   `json:"aetd_s"`
	Gridlock       Gridlock   `json:"gridlock"`
	Exposure       Exposure   `json:"exposure"`
	Fire           *Fire      `json:"fire,omitempty"`
	Charging       Charging   `json:"charging"`
	Comms          Comms      `json:"comms"`
	Orders         *Orders    `json:"orders,omitempty"`
	Reversals      *Reversals `json:"reversals,omitempty"`
	Run            Process    `json:"run"`
}

// Outcomes counts vehicles by how their run ended.
type Outcomes struct {
	Total       int `json:"total"`
	Arrived     int `json:"arrived"`
	Stranded    int `json:"stranded"`
	Overrun     int `json:"overrun"`
	Gridlocked  int `json:"gridlocked"`
	Unreachable int `json:"unreachable"`
	Unfinished  int `json:"unfinished"`
}

// Process is the part of a Summary that may differ between two runs of one scenario and seed.
type Process struct {
	Version        string   `json:"version"`
	Wall           float64  `json:"wall_s"`
	VehicleUpdates int64    `json:"vehicle_updates"`
	Files          []string `json:"files"` // lets the next run tell stale results from users' own files
}

// Summarize computes a run's figures.
func Summarize(run *Run) Summary {
	s := Summary{
		Format: 1, Name: run.Name, Seed: run.Setup.Seed, Mode: run.Mode,
		Ended:       [...]string{sim.Settled: "complete", sim.TimeLimit: "until", sim.Interrupted: "interrupted", sim.Failed: endedByFailure}[run.Ending],
		Interrupted: run.Ending >= sim.Interrupted, End: round(run.End.Seconds(), 3),
		Vehicles: countOutcomes(run.Vehicles), Gridlock: measureGridlock(run.Result), Exposure: measureExposure(run.Result), Fire: measureFire(run.Result),
		Charging: measureCharging(run.Result), Comms: measureComms(run.Result), Orders: measureOrders(run.Result),
		Reversals: measureReversals(run.Result),
		Run:       Process{Version: Version(), Wall: round(run.Wall.Seconds(), 3), VehicleUpdates: run.VehicleUpdates},
	}
	if run.Ending == sim.Failed {
		s.Failure = run.Failure.Error()
	}
	if s.Vehicles.Arrived > 0 {
		s.measureArrivals(run.Result)
		s.ATD = meanDelay(run.Result, func(v *sim.VehicleResult) sim.ShelterID { return v.Shelter })
		s.AETD = meanDelay(run.Result, func(*sim.VehicleResult) sim.ShelterID { return network.None })
	}
	return s
}

const endedByFailure = "controller_failed"

// Failed reports whether a controller's failure ended the run.
func (s *Summary) Failed() bool { return s.Ended == endedByFailure }

func countOutcomes(vehicles []sim.VehicleResult) (o Outcomes) {
	for i := range vehicles {
		o.add(vehicles[i].Outcome)
	}
	return o
}

func (o *Outcomes) add(outcome sim.Outcome) {
	o.Total++
	*[...]*int{
		sim.Arrived: &o.Arrived, sim.Stranded: &o.Stranded, sim.Overrun: &o.Overrun,
		sim.Gridlocked: &o.Gridlocked, sim.Unreachable: &o.Unreachable, sim.Unfinished: &o.Unfinished,
	}[outcome]++
}

func (s *Summary) measureArrivals(r *sim.Result) {
	arrivals := make([]engine.Time, 0, s.Vehicles.Arrived)
	var evacuation, travel, waiting, metres float64
	for id, v := range r.Vehicles {
		if v.Outcome == sim.Arrived {
			arrivals = append(arrivals, v.Arrive)
			evacuation += (v.Arrive - r.Setup.Trips[id].Ready).Seconds()
			travel += (v.Arrive - v.Depart).Seconds()
			waiting += v.Waiting.Seconds()
			metres += v.Distance
		}
	}
	slices.Sort(arrivals)
	arrivalOf := func(rank int) *float64 {
		if rank > len(arrivals) {
			return nil
		}
		return ratio(arrivals[rank-1].Seconds(), 1)
	}
	total, count := s.Vehicles.Total, float64(len(arrivals))
	s.Clearance, s.ETE90, s.ETE100 = arrivalOf(len(arrivals)), arrivalOf((9*total+9)/10), arrivalOf(total)
	s.MeanEvacuation, s.MeanTravel, s.MeanWaiting = ratio(evacuation, count), ratio(travel, count), ratio(waiting, count)
	s.MeanSpeed = ratio(metres, travel)
}

// meanDelay is the mean travel time over that of the quickest vehicle with the same origin and goal.
func meanDelay(r *sim.Result, goal func(*sim.VehicleResult) sim.ShelterID) *float64 {
	type pair struct {
		origin sim.OriginID
		goal   sim.ShelterID
	}
	each := func(visit func(pair, engine.Time)) {
		for id := range r.Vehicles {
			if v := &r.Vehicles[id]; v.Outcome == sim.Arrived {
				visit(pair{r.Setup.Trips[id].Origin, goal(v)}, v.Arrive-v.Depart)
			}
		}
	}
	quickest := map[pair]engine.Time{}
	each(func(key pair, travel engine.Time) {
		if best, known := quickest[key]; !known || travel < best {
			quickest[key] = travel
		}
	})
	var delay, count float64
	each(func(key pair, travel engine.Time) { delay, count = delay+(travel-quickest[key]).Seconds(), count+1 })
	return ratio(delay, count)
}

func ratio(sum, count float64) *float64 {
	if count == 0 {
		return nil
	}
	return new(round(sum/count, 3))
}

func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}
