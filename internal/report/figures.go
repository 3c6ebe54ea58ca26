package report

import (
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/units"
)

// figure is one number of summary.json: in words, and exactly as that file has it.
type figure struct{ Label, Value, Key, Exact string }

type figureGroup struct {
	Title   string
	Figures []figure
}

func measure(label, key string, value *float64, format func(float64) string) figure {
	if value == nil {
		return figure{label, "none", key, "null"}
	}
	return figure{label, format(*value), key, strconv.FormatFloat(*value, 'f', -1, 64)}
}

func count(label, key string, n int) figure {
	return measure(label, key, new(float64(n)), formatRounded)
}

func buildFigures(s *subject) any {
	duration := func(label, key string, seconds *float64) figure {
		return measure(label, key, seconds, units.FormatDuration)
	}
	summary, v, gridlock := &s.summary, &s.summary.Vehicles, &s.summary.Gridlock
	overrun := "Reached by fire"
	if s.fire != nil {
		overrun = "Overrun by the " + s.fire.Kind
	}
	standstill := "At a standstill on the road"
	if summary.Charging.MaxQueue > 0 {
		standstill += " or in a station's queue"
	}
	groups := []figureGroup{
		{"Vehicles", []figure{
			count("In all", "vehicles.total", v.Total),
			count("Got out", "vehicles.arrived", v.Arrived),
			count("Out of fuel or charge", "vehicles.stranded", v.Stranded),
			count(overrun, "vehicles.overrun", v.Overrun),
			count("Blocked for good", "vehicles.gridlocked", v.Gridlocked),
			count("No route or no room", "vehicles.unreachable", v.Unreachable),
			count("Not finished", "vehicles.unfinished", v.Unfinished),
		}},
		{"Means, of those that got out", []figure{
			duration("From ready to arrival", "mean_evacuation_s", summary.MeanEvacuation),
			duration("On the road", "mean_travel_s", summary.MeanTravel),
			duration(standstill, "mean_waiting_s", summary.MeanWaiting),
			measure("Speed", "mean_speed_mps", summary.MeanSpeed, formatSpeed),
			duration("Behind the quickest with the same origin and shelter", "atd_s", summary.ATD),
			duration("Behind the quickest with the same origin", "aetd_s", summary.AETD),
		}},
		{"Times from the start", []figure{
			duration("90% of all vehicles out", "ete90_s", summary.ETE90),
			duration("All out", "ete100_s", summary.ETE100),
			duration("Last arrival", "clearance_s", summary.Clearance),
			duration("End of the run", "end_s", &summary.End),
		}},
		{"Stops of 5 min or more", []figure{
			count("Vehicles", "gridlock.vehicles", gridlock.Vehicles),
			measure("Share of all vehicles", "gridlock.rate", &gridlock.Rate, formatShare),
			count("Most at one time", "gridlock.peak", gridlock.Peak),
			duration("Mean time in such stops", "gridlock.mean_s", &gridlock.Mean),
		}},
	}
	if charging := &summary.Charging; s.run.Energy != nil || len(s.stations) > 0 {
		kilowattHours := func(value float64) string { return formatRounded(value) + " kWh" }
		groups = append(groups, figureGroup{"At stations", []figure{
			count("Vehicles that charged or refuelled", "charging.vehicles", charging.Vehicles),
			count("Sessions", "charging.sessions", charging.Sessions),
			duration("Mean wait for a session", "charging.mean_wait_s", &charging.MeanWait),
			duration("Longest wait for a session", "charging.max_wait_s", &charging.MaxWait),
			count("Longest queue", "charging.max_queue", charging.MaxQueue),
			count("Times that a driver gave up", "charging.gave_up", charging.GaveUp),
			count("Still waiting at the end", "charging.still_waiting", charging.StillWaiting),
			count("Stations overwhelmed", "charging.overwhelmed", charging.Overwhelmed),
		}}, figureGroup{"Fuel and charge", []figure{
			count("Ran out, even if overrun later", "charging.ran_out", charging.RanOut),
			count("Of those, at home", "charging.ran_out_at_home", charging.RanOutAtHome),
			measure("Electricity used", "charging.used_kwh", &charging.Used, kilowattHours),
			measure("Electricity delivered", "charging.energy_kwh", &charging.Energy, kilowattHours),
		}})
	}
	if groups = append(groups, controlFigures(summary)...); s.fire == nil {
		return groups
	}
	exposure, fire := &summary.Exposure, summary.Fire
	return append(groups, figureGroup{"Exposed to the " + s.fire.Kind, []figure{
		count("Vehicles", "exposure.vehicles", exposure.Vehicles),
		measure("Share of all vehicles", "exposure.rate", &exposure.Rate, formatShare),
		count("Most at one time", "exposure.peak", exposure.Peak),
		measure("Vehicle-minutes", "exposure.vehicle_minutes", &exposure.VehicleMinutes, formatRounded),
		measure("Counted within", "fire.exposure_distance_m", &fire.ExposureDistance, formatMetres),
	}}, figureGroup{"Left behind", []figure{
		count("Overrun at home", "fire.overrun_at_home", fire.OverrunAtHome),
		count("Overrun on the road", "fire.overrun_on_road", fire.OverrunOnRoad),
		count("Never told to leave, and not overrun", "fire.never_ordered", fire.NeverOrdered),
		measure("The fire's file ends after", "fire.file_ends_s", fire.FileEnds, units.FormatDuration),
		count("Not yet out then", "fire.not_out_when_file_ends", fire.NotOutByThen),
	}})
}

func controlFigures(summary *results.Summary) (groups []figureGroup) {
	losses := func(key string, lost results.Losses) (figures []figure) {
		for _, loss := range lost.List() {
			figures = append(figures, count("Lost "+loss.Words, key+loss.Key, loss.Count))
		}
		return figures
	}
	if c := &summary.Comms; c.Present {
		groups = append(groups, figureGroup{"Beacons", append([]figure{
			count("Sent", "comms.sent", c.Sent),
			count("Delivered", "comms.delivered", c.Delivered),
			measure("Share delivered", "comms.pdr", &c.PDR, formatShare),
			measure("Mean delay", "comms.mean_delay_ms", &c.MeanDelay, formatDelay),
			measure("95th percentile of delay", "comms.p95_delay_ms", &c.P95Delay, formatDelay),
			count("Under way at the end", "comms.under_way", c.UnderWay),
		}, losses("comms.lost.", c.Lost)...)}, figureGroup{"Orders by radio", append([]figure{
			count("Sent", "comms.orders_sent", c.OrdersSent),
			count("Delivered", "comms.orders_delivered", c.OrdersDelivered),
			measure("Mean delay", "comms.orders_mean_delay_ms", &c.OrdersMeanDelay, formatDelay),
			measure("95th percentile of delay", "comms.orders_p95_delay_ms", &c.OrdersP95Delay, formatDelay),
			count("Under way at the end", "comms.orders_under_way", c.OrdersUnderWay),
		}, losses("comms.orders_lost.", c.OrdersLost)...)}, figureGroup{"The radio network", []figure{
			count("Connected vehicles", "comms.connected", c.Connected),
			count("Roadside units", "comms.units", c.Units),
			count("Units that failed", "comms.units_lost", c.UnitsLost),
			count("Frames on the air", "comms.frames", c.Frames),
		}})
	}
	if o := summary.Orders; o != nil {
		groups = append(groups, figureGroup{"All orders", []figure{
			count("Given, before and during the run", "orders.given", o.Given),
			count("Refused as impossible", "orders.refused", o.Refused),
			count("Ignored by drivers", "orders.ignored", o.Ignored),
			count("Routes that drivers left", "orders.dropped", o.Dropped),
		}})
	}
	if r := summary.Reversals; r != nil {
		groups = append(groups, figureGroup{"Reversals, one for each link", []figure{
			count("Ordered", "reversals.ordered", r.Ordered),
			count("Came into force", "reversals.in_force", r.InForce),
			count("Ended by an order", "reversals.ended", r.Ended),
			measure("Longest wait for lanes to clear", "reversals.max_wait_s", r.MaxWait, units.FormatDuration),
			count("Vehicles carried by the busiest", "reversals.max_vehicles", r.MaxVehicles),
		}})
	}
	return groups
}

type assumptions struct {
	Version, Mode             string
	Seed                      uint64
	Inputs, Guesses, Warnings []string
	Settings                  []scenarios.Assumption
	Notes                     []network.Note
}

func buildAssumptions(s *subject) any {
	return assumptions{
		Version: s.summary.Run.Version, Mode: s.summary.Mode, Seed: s.summary.Seed, Inputs: s.scenario.Inputs,
		Guesses: foldIndented(s.scenario.Guesses), Warnings: s.scenario.Warnings, Settings: s.scenario.Assumptions, Notes: s.net.Notes,
	}
}

// foldIndented joins each indented line to the one that it follows.
func foldIndented(lines []string) []string {
	var folded []string
	for _, line := range lines {
		switch last := len(folded) - 1; {
		case last < 0 || !strings.HasPrefix(line, " "):
			folded = append(folded, line)
		case strings.HasSuffix(folded[last], ":"):
			folded[last] += " " + strings.TrimSpace(line)
		default:
			folded[last] += "; " + strings.TrimSpace(line)
		}
	}
	return folded
}
