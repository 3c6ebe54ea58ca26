package report

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/report/replay"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// traffic is the recording.
type traffic struct {
	Tick       float64   `json:"tick"`
	Period     float64   `json:"period"`
	Paces      []float32 `json:"paces"`
	Sampled    bool      `json:"sampled"`
	Outcomes   []string  `json:"outcomes"`
	Trips      []byte    `json:"trips"`
	Congestion []byte    `json:"congestion"`
}

func buildTraffic(s *subject) any {
	return traffic{
		Tick: s.Interval().Seconds(), Period: s.Congestion.Period().Seconds(), Paces: replay.Paces[:], Outcomes: outcomeWords,
		Sampled: s.Kept() < len(s.run.Setup.Trips), Trips: packTrips(s).Deflate(), Congestion: s.Congestion.Frames().Deflate(),
	}
}

// packTrips writes what script/trips.js reads.
func packTrips(s *subject) packed.Stream {
	const bytesPerVehicle = 48
	out := make(packed.Stream, 0, s.Bytes()+bytesPerVehicle*s.Kept())
	var names packed.Words
	setup := s.run.Setup
	for id := range setup.Trips {
		stints, _ := s.Trip(vehicles.ID(id))
		if len(stints) == 0 {
			continue
		}
		trip, shelter := &setup.Trips[id], ""
		v := sim.VehicleResult{Shelter: trip.Shelter, Arrive: engine.Never} // a run has no result for background traffic
		if !trip.Background {
			v = s.run.Vehicles[id]
		}
		if v.Shelter != network.None {
			shelter = setup.Shelters[v.Shelter].Name
		}
		out.Block([]byte(results.VehicleName(setup, vehicles.ID(id))))
		out.Uint(names.Index(setup.Types[trip.Type].Name))
		out.Uint(names.Index(setup.Origins[trip.Origin].Name))
		out.Uint(names.Index(shelter))
		out.Uint(replay.Decimetres(setup.Types[trip.Type].Length))
		out.Flag(trip.Background)
		out.Uint(int(v.Outcome))
		out.Round(v.Distance)
		out.Optional(trip.Ready != engine.Never, trip.Ready.Seconds())
		out.Round(v.Depart.Seconds())
		out.Round(v.Waiting.Seconds())
		out.Optional(v.Arrive != engine.Never, v.Arrive.Seconds())
		out.Optional(setup.Fire != nil && !trip.Background, v.Exposed.Seconds())
		out.Optional(v.Outcome == sim.Overrun, v.OverrunAt.Seconds())
		packEnergy(&out, &names, s.run.Result, id)
		out.Block(stints)
	}
	return names.Before(out)
}

func packEnergy(out *packed.Stream, names *packed.Words, r *sim.Result, id int) {
	if r.Setup.Trips[id].Background {
		out.Flag(false)
		return
	}
	start, end, simulated := results.Charges(r, id)
	if out.Flag(simulated); simulated {
		e := &r.Energy[id]
		out.Uint(names.Index(formatShare(start)))
		out.Uint(names.Index(formatShare(end)))
		out.Round(e.Wait.Seconds())
		out.Round(e.AtPort.Seconds())
		out.Optional(e.EmptyAt != engine.Never, e.EmptyAt.Seconds())
	}
}
