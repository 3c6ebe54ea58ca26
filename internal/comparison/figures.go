package comparison

import "github.com/evacsim/evacsim/internal/results"

// Figure is a number by which runs are compared.
type Figure struct {
	Key, Label string
	Main       bool // it belongs in a short table
	// OfArrived marks a figure that covers only the vehicles that arrived, and so can improve when more are left behind.
	OfArrived    bool
	MoreIsBetter bool
	unit         unit
	absent       string // why a run may lack it
	of           func(*summary) *float64
}

type summary = results.Summary

func lost(s *summary) int { return s.Vehicles.Total - s.Vehicles.Arrived }

func whole(n int) *float64 { return new(float64(n)) }

func given(defined bool, value float64) *float64 {
	if !defined {
		return nil
	}
	return &value
}

func shelteredInPath(s *summary) *float64 {
	vehicles := 0
	if s.Fire != nil {
		for _, shelter := range s.Fire.SheltersReached {
			vehicles += shelter.Vehicles
		}
	}
	return whole(vehicles)
}

// The places in Figures of those that every comparison shows.
const lostFigure, timeFigure = 0, 5

const noneOut = "none out"

// Figures are in the order of their weight: who is lost, then who is in danger, and only then the times.
var Figures = [...]Figure{
	lostFigure: {Key: "lost", Label: "Vehicles that did not get out", Main: true, of: func(s *summary) *float64 { return whole(lost(s)) }},
	{Key: "vehicles.overrun", Label: "Vehicles overrun", Main: true, of: func(s *summary) *float64 { return whole(s.Vehicles.Overrun) }},
	{Key: "sheltered_in_path", Label: "Vehicles at a shelter that the fire reaches, which count as out", Main: true, of: shelteredInPath},
	{Key: "exposure.vehicles", Label: "Vehicles exposed", of: func(s *summary) *float64 { return whole(s.Exposure.Vehicles) }},
	{Key: "exposure.vehicle_minutes", Label: "Exposure, in vehicle-minutes", Main: true, of: func(s *summary) *float64 { return &s.Exposure.VehicleMinutes }},
	timeFigure: {Key: "ete90_s", Label: "Time until 90% are out", Main: true, unit: seconds, absent: "not reached", of: func(s *summary) *float64 { return s.ETE90 }},
	{Key: "ete100_s", Label: "Time until all are out", unit: seconds, absent: "not reached", of: func(s *summary) *float64 { return s.ETE100 }},
	{Key: "clearance_s", Label: "Last arrival", Main: true, OfArrived: true, unit: seconds, absent: noneOut, of: func(s *summary) *float64 { return s.Clearance }},
	{Key: "mean_evacuation_s", Label: "Mean time from ready to out", Main: true, OfArrived: true, unit: seconds, absent: noneOut,
		of: func(s *summary) *float64 { return s.MeanEvacuation }},
	{Key: "mean_travel_s", Label: "Mean time on the road", OfArrived: true, unit: seconds, absent: noneOut, of: func(s *summary) *float64 { return s.MeanTravel }},
	{Key: "mean_waiting_s", Label: "Mean time standing", OfArrived: true, unit: seconds, absent: noneOut, of: func(s *summary) *float64 { return s.MeanWaiting }},
	{Key: "mean_speed_mps", Label: "Mean speed", OfArrived: true, MoreIsBetter: true, unit: speed, absent: noneOut, of: func(s *summary) *float64 { return s.MeanSpeed }},
	{Key: "atd_s", Label: "Mean delay over the quickest of the same origin and shelter", OfArrived: true, unit: seconds, absent: noneOut,
		of: func(s *summary) *float64 { return s.ATD }},
	{Key: "aetd_s", Label: "Mean delay over the quickest of the same origin", OfArrived: true, unit: seconds, absent: noneOut,
		of: func(s *summary) *float64 { return s.AETD }},
	{Key: "gridlock.vehicles", Label: "Vehicles that stood for 5 min or more", of: func(s *summary) *float64 { return whole(s.Gridlock.Vehicles) }},
	{Key: "charging.ran_out", Label: "Vehicles that ran out", of: func(s *summary) *float64 { return whole(s.Charging.RanOut) }},
	{Key: "comms.pdr", Label: "Beacons delivered", MoreIsBetter: true, unit: share, absent: "none sent",
		of: func(s *summary) *float64 { return given(s.Comms.Sent > 0, s.Comms.PDR) }},
	{Key: "comms.mean_delay_ms", Label: "Mean delay of a beacon", unit: milliseconds, absent: "none heard",
		of: func(s *summary) *float64 { return given(s.Comms.Delivered > 0, s.Comms.MeanDelay) }},
}

// Of is the figure of a run, or nil if it lacks it.
func (f *Figure) Of(s *results.Summary) *float64 { return f.of(s) }

// Format words a value that is not negative.
func (f *Figure) Format(value float64) string { return f.unit.format(value) }

// Absent says why a run may lack the figure.
func (f *Figure) Absent() string { return f.absent }

// IsAlwaysShown is true of the two figures that lead any answer: who is lost, and the time for 90%.
func (f *Figure) IsAlwaysShown() bool { return f == &Figures[lostFigure] || f == &Figures[timeFigure] }
