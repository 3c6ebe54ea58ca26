package handout

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

const none = network.None

// moment is a time of day, with the date if that is not the first. With no clock, it is the time since the start.
func (s *subject) moment(t engine.Time) string {
	if s.start.IsZero() {
		return "T+" + strings.ReplaceAll(units.FormatDuration(t.Seconds()), " ", "\u00a0")
	}
	at := s.start.Add(time.Duration(t)).Round(time.Minute)
	if at.Format(time.DateOnly) != s.start.Format(time.DateOnly) {
		return at.Format("15:04 on 2\u00a0Jan")
	}
	return at.Format("15:04")
}

func (s *subject) span(span briefing.Span) string {
	if from, to := s.moment(span.From), s.moment(span.To); from != to {
		return from + " to " + to
	}
	return s.moment(span.From)
}

// when says when those of an order leave.
func (s *subject) when(o *briefing.Order) string {
	switch {
	case o.Due.To == 0 && o.Rate == 0:
		return "As soon as ready"
	case o.Varies && o.Due.From == 0:
		return "When ready, or held up to " + s.moment(o.Due.To)
	case o.Varies:
		return "Times differ, " + s.span(o.Due)
	case o.Rate == 0:
		return "At " + s.moment(o.Due.From) + ", not before"
	}
	return s.span(o.Due)
}

// pace gives a rate in the terms of someone who waves vehicles through, too.
func pace(o *briefing.Order) string {
	switch {
	case o.Varies:
		return "–"
	case o.Rate == 0:
		return "no limit"
	case o.Rate > 1200:
		return fmt.Sprintf("%s an hour: %s a minute", figure(o.Rate), figure(o.Rate/60))
	case o.Rate > 60:
		return fmt.Sprintf("%s an hour: one every %s s", figure(o.Rate), figure(3600/o.Rate))
	}
	return fmt.Sprintf("%s an hour: one every %s", figure(o.Rate), units.FormatDuration(min(3600/o.Rate, 1e9)))
}

// figure is whole from 100, and has three digits at most below that.
func figure(value float64) string {
	if value >= 100 {
		return units.FormatCount(int(math.Round(min(value, 1e15))))
	}
	return fmt.Sprintf("%.3g", value)
}

// who is empty for an order that is for everyone.
func (s *subject) who(a briefing.Audience) string {
	var parts []string
	if a.Type != none {
		parts = append(parts, "type “"+s.Setup.Types[a.Type].Name+"”")
	}
	switch {
	case a.MinCharge > 0 && a.Below > 0:
		parts = append(parts, "from "+percent(a.MinCharge)+" to under "+percent(a.Below)+" full")
	case a.MinCharge > 0:
		parts = append(parts, "at least "+percent(a.MinCharge)+" full")
	case a.Below > 0:
		parts = append(parts, "under "+percent(a.Below)+" full")
	}
	switch ready := a.Ready; {
	case ready.From > 0 && ready.To != engine.Never:
		parts = append(parts, "ready "+s.span(ready))
	case ready.From > 0:
		parts = append(parts, "ready from "+s.moment(ready.From))
	case ready.To != engine.Never:
		parts = append(parts, "ready before "+s.moment(ready.To))
	}
	return strings.Join(parts, ", ")
}

// percent rounds upward, which never sends a driver on a route that needs more.
func percent(share float64) string { return fmt.Sprintf("%g%%", math.Ceil(1000*share-1e-6)/10) }

// distance is in miles too, since odometers differ.
func distance(metres float64) string {
	const mile, foot = 1609.344, 0.3048
	tens := func(value float64) float64 { return max(10*math.Round(value/10), 10) }
	if metres < 300 {
		return fmt.Sprintf("%.0f m (%.0f ft)", tens(metres), tens(metres/foot))
	}
	return fmt.Sprintf("%s (%.1f mi)", units.FormatLength(tens(metres)), metres/mile)
}

// placeName says where a shelter or a station is.
func (s *subject) placeName(place network.Place) string {
	if place.Junction != none {
		if name := s.JunctionName(place.Junction); !strings.HasPrefix(name, "node ") {
			return "on " + strings.TrimSuffix(name, " at node "+s.net.Junctions[place.Junction].Name)
		}
		return "at " + s.JunctionName(place.Junction)
	}
	link := &s.net.Links[place.Link]
	nearer := link.From
	if place.Pos > link.Length/2 {
		nearer = link.To
	}
	where := "near " + strings.TrimPrefix(s.Landmark(nearer, link.Name), "the junction near ")
	if link.Name == "" {
		return where
	}
	return "on " + link.Name + " " + where
}

func (s *subject) arrival(id sim.ShelterID) string {
	shelter := &s.Setup.Shelters[id]
	if shelter.IsExit() {
		return fmt.Sprintf("Leave the area by the exit “%s”, %s", shelter.Name, s.placeName(shelter.Place))
	}
	return fmt.Sprintf("Arrive at the shelter “%s”, %s", shelter.Name, s.placeName(shelter.Place))
}

func (s *subject) stop(id int32) string {
	station := &s.Setup.Energy.Stations[id]
	verb := "Fill up with " + station.Fuel
	if station.Fuel == energy.Electric {
		verb = "Charge"
	}
	return fmt.Sprintf("%s at “%s”, %s", verb, station.Name, s.placeName(station.Place))
}

// letter names routes as a spreadsheet does its columns.
func letter(index int) string {
	if index >= 26 {
		return letter(index/26-1) + letter(index%26)
	}
	return string(rune('A' + index))
}

func stretchName(index int) string { return fmt.Sprint("R", index+1) }

func postName(index int) string { return fmt.Sprint("J", index+1) }

func duties(post *briefing.Post) (reasons, texts []string) {
	for i, duty := range post.Duties {
		if texts = append(texts, duty.Text); i == 0 || duty.Reason != post.Duties[i-1].Reason {
			reasons = append(reasons, duty.Reason.String())
		}
	}
	return reasons, texts
}
