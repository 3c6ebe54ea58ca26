package sim

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func (s *Simulation) takeSample(now engine.Time) {
	census := s.traffic.Survey(now-s.lastSample, now)
	s.lastSample = now
	taken := Sample{
		At: now, Ready: s.ready, Departed: s.departed, Arrived: s.arrived, Overrun: s.overrun, RanOut: s.energy.ranOut,
		OnRoad: census.OnRoad, Standing: census.Standing, MeanSpeed: census.MeanSpeed(),
	}
	if last := len(s.result.Timeline) - 1; last >= 0 && s.result.Timeline[last].At == now {
		s.result.Timeline = s.result.Timeline[:last]
	}
	s.result.Timeline = append(s.result.Timeline, taken)
	if s.options.Progress != nil {
		s.options.Progress(taken)
	}
}

// finish gives an outcome to every vehicle that has not arrived.
func (s *Simulation) finish(ending Ending, end engine.Time) *Result {
	s.takeSample(end)
	result := &Result{Setup: s.setup, Ending: ending, End: end, Vehicles: s.result.Vehicles[:s.evacuees], VehicleUpdates: s.traffic.Updates()}
	s.finishGates(end)
	if s.finishEnergy(result); s.traffic.Busy() {
		result.Rings = s.findGridlock(end)
	}
	for i := range result.Vehicles {
		id, record := vehicles.ID(i), &result.Vehicles[i]
		if record.Outcome == Arrived || record.Outcome == Unreachable || record.Outcome == Overrun {
			continue
		}
		if at, onRoad := s.traffic.Where(id, end); onRoad {
			s.recordStint(id, end)
			s.follow(at, end)
		} else if record.Depart != engine.Never {
			s.recordWaitOnVerge(id, end)
		}
		awaitsFire := s.setup.Fire != nil && s.fire.vehicles[id].burnsAt != engine.Never
		s.endStay(id, end+1) // so that it counts in the last sample
		if s.hasRunOut(id) {
			record.Outcome = Stranded
		} else if s.drivers[id].parked && !awaitsFire {
			record.Outcome = s.outcomeOfParked(id)
		} else if ending == Settled && s.setup.Trips[id].Ready != engine.Never && !s.isHeld(id) {
			record.Outcome = Gridlocked
		}
	}

	result.Timeline, result.Shelters = s.result.Timeline, s.result.Shelters
	result.Shelters = result.Shelters[:len(s.View().Shelters())]
	result.Orders, result.Comms, result.Failure = s.control.result, s.finishRadio(), s.failure
	result.Reversals = s.finishReversals()
	result.PeakGridlocked = s.result.stood.fill(result.Timeline, func(s *Sample) *int32 { return &s.Gridlocked })
	result.PeakExposed = s.result.exposed.fill(result.Timeline, func(s *Sample) *int32 { return &s.Exposed })
	s.traffic.BookUnfinished(end)
	result.Links = make([]LinkResult, len(s.net.Links))
	for i := range result.Links {
		result.Links[i] = LinkResult(s.traffic.Totals(network.LinkID(i)))
	}
	return result
}

// outcomeOfParked tells a driver who waits for a road to reopen from one who has no way out at all.
func (s *Simulation) outcomeOfParked(id vehicles.ID) Outcome {
	d := s.drivers[id]
	lasting := Knowledge(0)
	for _, f := range s.guide.knowledge[d.knows] {
		if closure := int(f - s.guide.closureFact(0)); closure < 0 || closure >= len(s.guide.closures) || s.guide.closures[closure].Until == engine.Never {
			lasting = s.guide.learn(lasting, f)
		}
	}
	tree := s.guide.tree(none, lasting, engine.Never-1)
	if _, found := s.wayBack(&d, tree); found || fromPlace(tree, d.place).Exists() || d.place.OnMap() && s.lanesWillTurn() {
		return Unfinished
	}
	return Unreachable
}
