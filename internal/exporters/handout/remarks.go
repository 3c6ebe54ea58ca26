package handout

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/units"
)

// addContext says what the scenario has for a zone, where that bears on its timetable.
func (s *subject) addContext(page *sheet, letters map[int]string) {
	z := page.Zone
	switch {
	case z.Told.To == engine.Never:
		page.Warnings = append(page.Warnings, "In the scenario, some or all of this zone is never told to leave.")
	case z.Told.To > 0:
		page.Notes = append(page.Notes, "The scenario gives the order to leave at "+s.span(z.Told)+".")
	}
	if note := s.holdNote(z); note != "" {
		page.Notes = append(page.Notes, note)
	}
	if floor := s.Floor(z); floor > 0 {
		page.Warnings = append(page.Warnings, "The plan has no route for some vehicles that are under "+percent(floor)+" full.")
	}
	if z.ChargesDiffer {
		page.Notes = append(page.Notes, "Each charge is the highest that any of these streets needs.")
	}
	for i, line := range page.Lines {
		if slices.ContainsFunc(page.Lines[:i], func(other orderLine) bool { return other.Who == line.Who }) {
			page.Notes = append(page.Notes, "Drivers who fit several lines are divided between them in those numbers.")
			break
		}
	}
	if z.Astray > 0 {
		page.Warnings = append(page.Warnings, fmt.Sprintf("From %d of its %d places no road leads onto the route, and drivers must find their own way.", z.Astray, len(z.Origins)))
	}
	if warning := s.fireWarning(z, letters); warning != "" {
		page.Warnings = append(page.Warnings, warning)
	}
}

// holdNote says who waits and for how long, where the timetable sums them with those who do not.
// An order counts even if it expects nobody, since it binds whoever is ready then.
func (s *subject) holdNote(z *briefing.Zone) string {
	const mostNamed = 6
	held, until := 0, map[string]engine.Time{}
	for _, o := range z.Orders {
		for _, i := range o.Groups {
			if g := &s.Plan.Groups[i]; o.Varies && o.Due.From == 0 && briefing.LastDue(g) > g.Ready {
				street := g.Origin
				if home := s.Setup.Origins[g.Origins[0]].Place; len(g.Origins) == 1 && home.Junction == none && home.OnMap() {
					street = cmp.Or(s.net.Links[home.Link].Name, s.JunctionName(s.net.Links[home.Link].From))
				}
				held, until[street] = held+g.Vehicles, max(until[street], briefing.LastDue(g))
			}
		}
	}
	if len(until) == 0 {
		return ""
	}
	streets := slices.SortedFunc(maps.Keys(until), func(x, y string) int { return cmp.Or(cmp.Compare(until[y], until[x]), cmp.Compare(x, y)) })
	var parts []string
	for _, street := range streets[:min(len(streets), mostNamed)] {
		parts = append(parts, street+", up to "+s.moment(until[street]))
	}
	if others := len(streets) - mostNamed; others > 0 {
		parts = append(parts, units.Count(others, "other street"))
	}
	return fmt.Sprintf("Orders to wait, which the plan expects to hold %s: %s.", units.Count(held, "vehicle"), strings.Join(parts, "; "))
}

// fireWarning says when the fire first comes to a zone, and to each of some of its routes.
func (s *subject) fireWarning(z *briefing.Zone, letters map[int]string) string {
	fire := s.Setup.Fire
	if fire == nil {
		return ""
	}
	var parts []string
	reached := engine.Never
	for _, id := range z.Origins {
		if home, known := s.Setup.OriginPoint(id); known {
			reached = min(reached, fire.Reaches(home))
		}
	}
	if reached != engine.Never {
		parts = append(parts, "a home here at "+s.moment(max(reached, 0)))
	}
	for i, route := range z.Routes {
		first, where := math.Inf(1), ""
		for _, id := range route.Links {
			// The fire may have been laid before any dormant link was, so it is asked of the road.
			if seconds, ever := fire.ReachesLink(s.Road(id)); ever && seconds < first {
				first, where = seconds, cmp.Or(s.net.Links[id].Name, "near "+s.JunctionName(s.net.Links[id].To))
			}
		}
		if letters[i] != "" && first < s.Setup.Until.Seconds() {
			parts = append(parts, fmt.Sprintf("route %s at %s (%s)", letters[i], s.moment(engine.Seconds(max(first, 0))), where))
		}
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("In the scenario, the %s first reaches %s. A real one may come sooner.", cmp.Or(fire.Kind, "fire"), strings.Join(parts, ", and "))
}
