package cli

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/units"
)

func printGuesses(w io.Writer, guesses []string) {
	if len(guesses) == 0 {
		return
	}
	say(w, "Guessed from the map:")
	for _, guess := range guesses {
		say(w, "  %s", guess)
	}
	say(w, "")
}

func shortfall(v results.Outcomes) string {
	return fmt.Sprintf("%s of %s did not get out", units.FormatCount(v.Total-v.Arrived), units.Count(v.Total, "vehicle"))
}

// printOutcome answers in plain words. Those who did not get out come first, since the times say nothing of them.
func printOutcome(w io.Writer, s *results.Summary, start time.Time) {
	v := s.Vehicles
	if s.Failed() {
		say(w, "The controller failed after %s and ended the run. These figures are incomplete.", units.FormatDuration(s.End))
	}
	if v.Arrived == v.Total {
		say(w, "%s: %s of %s got out.", s.Name, units.FormatCount(v.Arrived), units.Count(v.Total, "vehicle"))
	} else {
		say(w, "%s: %s.", s.Name, shortfall(v))
		printLosses(w, s)
	}
	after := func(label string, seconds *float64) {
		switch {
		case seconds == nil:
			say(w, "  %-14s not reached", label)
		case start.IsZero():
			say(w, "  %-14s %s", label, units.FormatDuration(*seconds))
		default:
			clock := start.Add(time.Duration(*seconds * float64(time.Second))).Round(time.Minute)
			say(w, "  %-14s %s (%s)", label, units.FormatDuration(*seconds), clock.Format("15:04 on 2 Jan"))
		}
	}
	after("90% out", s.ETE90)
	after("all out", s.ETE100)
	if s.ETE100 == nil && s.Clearance != nil {
		after("last arrival", s.Clearance)
	}
	if s.MeanEvacuation != nil {
		where := "on the road"
		if s.Charging.MaxQueue > 0 {
			where += " or in a station's queue"
		}
		say(w, "  %-14s %s from ready to arrival, with %s at a standstill %s", "mean trip",
			units.FormatDuration(*s.MeanEvacuation), units.FormatDuration(*s.MeanWaiting), where)
	}
	if s.Gridlock.Vehicles > 0 {
		say(w, "  %-14s %s stood for 5 min or more", "long stops", units.Count(s.Gridlock.Vehicles, "vehicle"))
	}
	printCharging(w, s)
	if s.Fire != nil {
		printFire(w, s)
	}
	if s.Comms.Present {
		printRadio(w, &s.Comms)
	}
	if s.Orders != nil {
		printOrders(w, s)
	}
	if r := s.Reversals; r != nil {
		line := fmt.Sprintf("%s of %s ordered came into force", units.FormatCount(r.InForce), units.FormatCount(r.Ordered))
		if r.MaxWait != nil && *r.MaxWait >= 0.5 {
			line += ", after at most " + units.FormatDuration(*r.MaxWait) + " of clearing"
		}
		say(w, "  %-14s %s", "reversals", line)
	}
}

func printRadio(w io.Writer, c *results.Comms) {
	line := units.Count(c.Connected, "vehicle") + " connected; "
	if c.Sent == 0 {
		line += "no beacon sent"
	} else {
		line += fmt.Sprintf("%s of %s delivered", units.FormatCount(c.Delivered), units.Count(c.Sent, "beacon"))
	}
	if worst := c.Lost.Worst(); worst.Count > 0 {
		line += ", " + units.FormatCount(worst.Count) + " lost " + worst.Words
	}
	if c.UnitsLost > 0 {
		line += fmt.Sprintf("; %s of %s failed", units.FormatCount(c.UnitsLost), units.Count(c.Units, "unit"))
	}
	say(w, "  %-14s %s", "radio", line)
}

func printOrders(w io.Writer, s *results.Summary) {
	o, c := s.Orders, &s.Comms
	parts := []string{units.FormatCount(o.Given) + " given"}
	add := func(count int, what string) {
		if count > 0 {
			parts = append(parts, units.FormatCount(count)+" "+what)
		}
	}
	add(c.OrdersSent, "sent by radio, of which "+units.FormatCount(c.OrdersDelivered)+" arrived")
	add(o.Refused, "refused")
	add(o.Ignored, "ignored")
	add(o.Dropped, "dropped on the way")
	say(w, "  %-14s %s", "orders", strings.Join(parts, "; "))
}

func printCharging(w io.Writer, s *results.Summary) {
	c := s.Charging
	if c.Sessions > 0 {
		waits := "with no wait"
		if c.MaxWait >= 0.5 {
			waits = fmt.Sprintf("after a wait of %s on average and %s at most", units.FormatDuration(c.MeanWait), units.FormatDuration(c.MaxWait))
		}
		say(w, "  %-14s %s charged or refuelled, %s", "stations", units.Count(c.Vehicles, "vehicle"), waits)
	}
	var queues []string
	if c.Overwhelmed == 1 {
		queues = append(queues, c.Worst+" was overwhelmed")
	} else if c.Overwhelmed > 1 {
		queues = append(queues, units.Count(c.Overwhelmed, "station")+" were overwhelmed, the worst being "+c.Worst)
	}
	if c.GaveUp > 0 {
		queues = append(queues, "drivers gave up "+units.Count(c.GaveUp, "time"))
	}
	if c.StillWaiting > 0 {
		queues = append(queues, units.FormatCount(c.StillWaiting)+" still waiting at the end")
	}
	if queues != nil {
		say(w, "  %-14s %s", "queues", strings.Join(queues, "; "))
	}
	if overrun := c.RanOut - s.Vehicles.Stranded; overrun > 0 {
		say(w, "  %-14s %s, of which %s ended overrun", "ran out", units.Count(c.RanOut, "vehicle"), units.FormatCount(overrun))
	}
}

func printFire(w io.Writer, s *results.Summary) {
	line := fmt.Sprintf("%s came within %s of the %s", units.Count(s.Exposure.Vehicles, "vehicle"), units.FormatLength(s.Fire.ExposureDistance), s.Fire.Kind)
	if s.Exposure.Vehicles > 0 {
		line += ", for " + units.FormatDuration(60*s.Exposure.VehicleMinutes/float64(s.Exposure.Vehicles)) + " on average"
	}
	say(w, "  %-14s %s", "exposed", line)
	if s.Fire.NotOutByThen > 0 {
		say(w, "  %-14s the fire stops growing after %s, with %s not yet out", "file ends",
			units.FormatDuration(*s.Fire.FileEnds), units.Count(s.Fire.NotOutByThen, "vehicle"))
	}
	for _, shelter := range s.Fire.SheltersReached {
		say(w, "  %-14s the %s reaches %s after %s; its %s count as out", "unsafe shelter",
			s.Fire.Kind, shelter.Name, units.FormatDuration(shelter.Time), units.Count(shelter.Vehicles, "vehicle"))
	}
}

func printLosses(w io.Writer, s *results.Summary) {
	v, stop := s.Vehicles, "the time limit of "+units.FormatDuration(s.End)+"; --until sets it"
	if s.Failed() {
		stop = "the controller's failure, " + units.FormatDuration(s.End) + " in"
	} else if s.Interrupted {
		stop = "the interruption, " + units.FormatDuration(s.End) + " in"
	}
	var overrun, unthreatened string
	neverOrdered, noRoute := 0, "no open route to a shelter with room"
	if f := s.Fire; f != nil {
		noRoute = "cut off by the " + f.Kind + ", or else with " + noRoute
		neverOrdered, unthreatened = f.NeverOrdered, "never ordered out, since the "+f.Kind+" did not set off their trigger"
		overrun = fmt.Sprintf("reached by the %s, %s at home and %s on the road", f.Kind, units.FormatCount(f.OverrunAtHome), units.FormatCount(f.OverrunOnRoad))
	}
	empty, where := "out of fuel or charge", "at home or on the road"
	if c := s.Charging; c.RanOutAtHome > 0 && c.RanOut == v.Stranded {
		empty += ", " + units.FormatCount(c.RanOutAtHome) + " of them at home"
	}
	if s.Charging.Sessions+s.Charging.StillWaiting > 0 {
		where = "at home, on the road or at a station"
	}
	for _, loss := range []struct {
		count        int
		outcome, why string
	}{
		{v.Overrun, "overrun", overrun},
		{v.Stranded, "stranded", empty},
		{v.Gridlocked, "gridlocked", "blocked for good"},
		{v.Unreachable, "unreachable", noRoute},
		{v.Unfinished - neverOrdered, "unfinished", "still " + where + " at " + stop},
		{neverOrdered, "unfinished", unthreatened},
	} {
		if loss.count > 0 {
			say(w, "  %-14s %s: %s", loss.outcome, units.FormatCount(loss.count), loss.why)
		}
	}
	for _, ring := range s.Gridlock.Rings {
		say(w, "  %-14s %s", "gridlock ring", strings.Join(ring.Streets, ", "))
	}
}
