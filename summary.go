package evacsim

import "time"

// Summary holds the main figures of summary.json. Later versions may add fields.
type Summary struct {
	_ growable
	// Total is the number of vehicles, and the sum of the six outcomes that follow it.
	Total, Arrived, Stranded, Overrun, Gridlocked, Unreachable, Unfinished int
	// Clearance is the last arrival; ETE90 and ETE100 are when 90% and 100% of all vehicles had arrived.
	// They count from the scenario's start, and are nil if that never happened.
	Clearance, ETE90, ETE100 *time.Duration
	// MeanEvacuation runs from being ready until arrival, and MeanTravel from entering the road.
	// They are over the vehicles that arrived, and are nil if none did.
	MeanEvacuation, MeanTravel *time.Duration

	// OrdersGiven counts those of the scenario's planner too. Of them, OrdersRefused were impossible and OrdersIgnored
	// went to drivers who do not comply. RoutesDropped were ordered and then left. All are 0 with no plan or controller.
	OrdersGiven, OrdersRefused, OrdersIgnored, RoutesDropped int

	// ChargingSessions and MaxStationQueue cover stations of every fuel, and ChargedKWh only electricity.
	ChargingSessions, MaxStationQueue int
	ChargedKWh                        float64
	// MeanStationWait leaves out those who never got a port. It is nil with no session.
	MeanStationWait *time.Duration

	// These count what the radio carried, and are 0 without one.
	BeaconsSent, BeaconsDelivered, OrdersSent, OrdersDelivered int
	// MeanBeaconDelay is nil if none was delivered.
	MeanBeaconDelay *time.Duration
}

// Summary returns the run's main figures.
func (r *Result) Summary() Summary {
	duration := func(seconds *float64) *time.Duration {
		if seconds == nil {
			return nil
		}
		return new(durationOf(*seconds).Round(time.Millisecond))
	}
	s, v, charging, radio := &r.summary, r.summary.Vehicles, &r.summary.Charging, &r.summary.Comms
	summary := Summary{
		Total: v.Total, Arrived: v.Arrived, Stranded: v.Stranded, Overrun: v.Overrun,
		Gridlocked: v.Gridlocked, Unreachable: v.Unreachable, Unfinished: v.Unfinished,
		Clearance: duration(s.Clearance), ETE90: duration(s.ETE90), ETE100: duration(s.ETE100),
		MeanEvacuation: duration(s.MeanEvacuation), MeanTravel: duration(s.MeanTravel),
		ChargingSessions: charging.Sessions, MaxStationQueue: charging.MaxQueue, ChargedKWh: charging.Energy,
		BeaconsSent: radio.Sent, BeaconsDelivered: radio.Delivered, OrdersSent: radio.OrdersSent, OrdersDelivered: radio.OrdersDelivered,
	}
	if o := s.Orders; o != nil {
		summary.OrdersGiven, summary.OrdersRefused, summary.OrdersIgnored, summary.RoutesDropped = o.Given, o.Refused, o.Ignored, o.Dropped
	}
	if charging.Sessions > 0 {
		summary.MeanStationWait = duration(&charging.MeanWait)
	}
	if radio.Delivered > 0 {
		summary.MeanBeaconDelay = new(durationOf(radio.MeanDelay / 1000).Round(time.Microsecond))
	}
	return summary
}

func durationOf(seconds float64) time.Duration {
	const longest = 9e9 // within a Duration's range
	return time.Duration(min(seconds, longest) * float64(time.Second))
}
