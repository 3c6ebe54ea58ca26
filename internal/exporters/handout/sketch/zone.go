package sketch

import (
	"cmp"
	"html/template"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/network"
)

const zoneColour, feederColour, stationInk = "#f7d774", "#56606d", "#12468c"

// RouteColours are those of a sheet's routes in turn, which letters tell apart too.
var RouteColours = []string{"#0b5fa5", "#c2410c", "#007a59", "#8c2d6b", "#6b5b00"}

// Zone returns a map of a zone's streets, unless it has only one, and then one of some of its routes, each with its letter.
// Side by side they fill a width.
func (a *Atlas) Zone(index int, routes map[int]string, width, height float64) (maps []template.HTML) {
	z := &a.Zones[index]
	homes := append(a.corners(z.Links), z.Point)
	for _, id := range z.Origins {
		if origin := &a.Setup.Origins[id]; origin.Place.Junction != network.None {
			homes = append(homes, a.net.Junctions[origin.Place.Junction].Point)
		}
	}
	whole := slices.Clone(homes)
	for i, route := range z.Routes {
		if _, shown := routes[i]; shown {
			whole = append(append(whole, a.corners(route.Links)...), a.Setup.Shelters[route.Shelter].Point(a.net))
		}
	}
	if len(z.Origins) > 1 {
		width /= 2
		p := a.newPane("The streets of "+z.Title(), width, height, homes)
		p.zone(z, 8)
		p.stroke(a.Driven(index, func(i int) bool { return routes[i] != "" }), feederColour, 0.8)
		p.routes(z, routes, z.Links)
		maps = append(maps, p.finish())
	}
	p := a.newPane("From "+z.Title()+" to safety", width, height, whole)
	p.zone(z, 6)
	p.routes(z, routes, nil)
	return append(maps, p.finish())
}

func (p *pane) zone(z *briefing.Zone, width float64) {
	p.stroke(z.Links, zoneColour, width)
	for _, id := range z.Origins {
		if place := p.Setup.Origins[id].Place; place.Junction != network.None || len(z.Origins) == 1 && place.OnMap() {
			p.dot(p.at(p.net.PlacePoint(place)), width, zoneColour)
		}
	}
}

// routes also names their roads, and then some others.
func (p *pane) routes(z *briefing.Zone, letters map[int]string, others []network.LinkID) {
	var shown []*briefing.Route
	var driven []network.LinkID
	var labels []string
	for i := range z.Routes {
		if letter, is := letters[i]; is {
			shown, driven, labels = append(shown, &z.Routes[i]), append(driven, z.Routes[i].Links...), append(labels, letter)
		}
	}
	p.stroke(slices.DeleteFunc(slices.Clone(driven), func(id network.LinkID) bool { return !p.IsContraflow(id) }), violet+"70", 10)
	for i, route := range slices.Backward(shown) {
		p.stroke(route.Links, RouteColours[i%len(RouteColours)], 2.5)
		p.arrows(route.Links, RouteColours[i%len(RouteColours)])
	}
	var shelters, stations []int32
	for _, route := range shown {
		if !slices.Contains(shelters, int32(route.Shelter)) {
			shelters = append(shelters, int32(route.Shelter))
			p.shelter(route.Shelter)
		}
		for _, stop := range route.Stops {
			if station := &p.Setup.Energy.Stations[stop]; !slices.Contains(stations, stop) {
				stations = append(stations, stop)
				p.site(station.Point, station.Name, stationInk)
			}
		}
	}
	for i, route := range shown {
		if len(shown) > 1 {
			p.letter(route, shown, labels[i])
		}
	}
	p.nameRoads(driven)
	p.nameRoads(others)
}

// letter marks a route where it is alone.
func (p *pane) letter(route *briefing.Route, all []*briefing.Route, label string) {
	own := slices.DeleteFunc(slices.Clone(route.Links), func(id network.LinkID) bool {
		return !p.sees(p.middle(id)) || slices.ContainsFunc(all, func(other *briefing.Route) bool { return other != route && slices.Contains(other.Links, id) })
	})
	for _, id := range own[len(own)/2:] {
		if p.badge(p.middle(id), label, "#fff") {
			return
		}
	}
}

func (p *pane) arrows(links []network.LinkID, colour string) {
	const apart = 70 // pixels
	since := apart * 0.7
	for _, id := range links {
		line := p.net.CentreLine(id)
		for i := 1; i < len(line); i++ {
			from, to := p.at(line[i-1]), p.at(line[i])
			dx, dy := to.X()-from.X(), to.Y()-from.Y()
			if since += math.Hypot(dx, dy); since < apart {
				continue
			}
			if at := (orb.Point{from.X() + dx/2, from.Y() + dy/2}); p.sees(at) {
				p.put(`<path transform="translate(%.1f %.1f)rotate(%.0f)" d="M5 0-4 4.5V-4.5z" fill="%s"/>`, at.X(), at.Y(), math.Atan2(dy, dx)*180/math.Pi, colour)
			}
			since = 0
		}
	}
}

// nameRoads labels the longest of some links' streets while there is room, or the nodes of a planning network.
func (p *pane) nameRoads(links []network.LinkID) {
	const most = 9
	if p.net.IsPlanning() {
		for _, id := range links {
			if node := &p.net.Junctions[p.net.Links[id].From]; !p.named[node.Name] {
				p.named[node.Name] = p.name(p.at(node.Point), node.Name, ink)
			}
		}
		return
	}
	metres := map[string]float32{}
	for _, id := range links {
		metres[p.net.Links[id].Name] += p.net.Links[id].Length
	}
	links = slices.Clone(links)
	slices.SortStableFunc(links, func(x, y network.LinkID) int {
		first, second := &p.net.Links[x], &p.net.Links[y]
		return cmp.Or(cmp.Compare(metres[second.Name], metres[first.Name]), cmp.Compare(second.Length, first.Length))
	})
	for _, id := range links {
		if name := p.net.Links[id].Name; name != "" && !p.named[name] && len(p.named) < most && p.sees(p.middle(id)) && p.name(p.middle(id), name, ink) {
			p.named[name] = true
		}
	}
}
