package handout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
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
