package handout

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/exporters/handout/sketch"
	"github.com/evacsim/evacsim/internal/units"
)

// sheet is a zone's page.
type sheet struct {
	*briefing.Zone
	When, To   string
	Notes      []string
	Warnings   []string
	Lines      []orderLine
	Directions []directions
	Maps       []template.HTML
	Joined     bool
	Contraflow bool
	Dense      bool // it needs smaller type to fit on a page
	Columns    bool // the directions need two
}

type orderLine struct {
	Who, When, Pace, Route, Shelter string
	Vehicles                        int
}

type directions struct {
	Letter, Shelter, Length, Who string
	Colour                       int
	Steps                        []stepLine
}

type stepLine struct {
	Text, Length     string
	Contraflow, Stop bool
}

func (s *subject) sheet(index int, atlas *sketch.Atlas) sheet {
	z := &s.Zones[index]
	page := sheet{Zone: z, When: s.zoneWhen(z), To: s.shelterNames(z)}
	letters, spare := s.routesToPrint(z)
	for i := range z.Routes {
		if route := &z.Routes[i]; letters[i] != "" {
			d := s.directions(z, i)
			d.Colour = len(page.Directions) % len(sketch.RouteColours)
			page.Directions, page.Joined = append(page.Directions, d), page.Joined || route.Joined
			page.Contraflow = page.Contraflow || slices.ContainsFunc(route.Links, s.IsContraflow)
		}
	}
	left, varies := 0, false
	for i := range z.Orders {
		if o := &z.Orders[i]; letters[o.Route] == "" {
			left += o.Vehicles
		} else {
			varies = varies || o.Varies
			page.Lines = append(page.Lines, orderLine{
				s.audience(z, o), s.when(o), pace(o), letters[o.Route], s.ShelterTitle(z.Routes[o.Route].Shelter), o.Vehicles,
			})
		}
	}
	if others := len(z.Routes) - len(letters); others > 0 && left == 0 {
		page.Notes = append(page.Notes, fmt.Sprintf("Not on this sheet: %s that the plan expects nobody to need.", units.Count(others, "more route")))
	} else if others > 0 {
		page.Warnings = append(page.Warnings, fmt.Sprintf("Not on this sheet: %s for %s.", units.Count(others, "more route"), units.Count(left, "vehicle")))
	}
	if varies || len(letters) < len(z.Routes) || slices.ContainsFunc(z.Orders, func(o briefing.Order) bool { return s.isForSome(z, &o) }) {
		page.Notes = append(page.Notes, "Each street's own times and route are in "+s.stem+".schedule.csv.")
	}
	page.Dense = spare < 0
	page.Columns = len(letters) > 1 || rowHeight*(len(page.Lines)+len(z.Routes[0].Steps)+3) > room(z)
	s.addContext(&page, letters)
	page.Maps = atlas.Zone(index, letters, pageWidth, float64(max(mapHeight+min(spare, 0), leastMapHeight)))
	return page
}

func (s *subject) directions(z *briefing.Zone, index int) directions {
	route := &z.Routes[index]
	d := directions{Letter: letter(index), Shelter: s.ShelterTitle(route.Shelter)}
	if route.Metres > 0 {
		d.Length = distance(route.Metres)
	}
	for _, step := range route.Steps {
		if step.Station != none {
			d.Steps = append(d.Steps, stepLine{Text: s.stop(step.Station), Stop: true})
		} else {
			d.Steps = append(d.Steps, stepLine{Text: step.Text, Length: distance(step.Metres), Contraflow: step.Contraflow})
		}
	}
	d.Steps = append(d.Steps, stepLine{Text: s.arrival(route.Shelter)})
	var whom []string
	for _, o := range z.Orders {
		if o.Ready = (briefing.Span{To: engine.Never}); o.Route == index && !slices.Contains(whom, s.who(o.Audience)) {
			whom = append(whom, s.who(o.Audience))
		}
	}
	if len(whom) <= 3 && !slices.Contains(whom, "") {
		d.Who = strings.Join(whom, "; ")
	}
	return d
}

// isForSome is true of an order that some of a zone's origins do not have.
func (s *subject) isForSome(z *briefing.Zone, o *briefing.Order) bool {
	return len(s.originsOf(o)) < len(z.Origins)
}

func (s *subject) originsOf(o *briefing.Order) map[int32]bool {
	origins := map[int32]bool{}
	for _, i := range o.Groups {
		for _, id := range s.Plan.Groups[i].Origins {
			origins[int32(id)] = true
		}
	}
	return origins
}

func (s *subject) audience(z *briefing.Zone, o *briefing.Order) string {
	who := s.who(o.Audience)
	if s.isForSome(z, o) {
		from := fmt.Sprintf("from %d of its %d places", len(s.originsOf(o)), len(z.Origins))
		if len(o.Groups) == 1 {
			from = "from " + s.Plan.Groups[o.Groups[0]].Origin
		}
		return strings.TrimPrefix(who+", "+from, ", ")
	} else if o.Vehicles < z.Vehicles {
		return cmp.Or(who, "any driver")
	}
	return cmp.Or(who, "everyone")
}

func (s *subject) zoneWhen(z *briefing.Zone) string {
	due := z.Due()
	switch {
	case due.IsEmpty():
		return "As soon as ready"
	case slices.ContainsFunc(z.Orders, func(o briefing.Order) bool { return o.Vehicles > 0 && o.Due.From == 0 && o.Rate == 0 }):
		return "When ready; some are held, up to " + s.moment(due.To)
	}
	return s.span(due)
}

func (s *subject) shelterNames(z *briefing.Zone) string {
	const most = 3
	var names []string
	shelters := z.Shelters()
	for _, id := range shelters[:min(len(shelters), most)] {
		names = append(names, s.ShelterTitle(id))
	}
	if others := len(shelters) - most; others > 0 {
		names = append(names, units.Count(others, "other"))
	}
	return strings.Join(names, ", ")
}
