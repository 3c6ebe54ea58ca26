package sketch

import (
	"html/template"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// zoneColours are pale, so that routes show on them. Labels tell zones apart where the colours do not.
var zoneColours = []string{"#9fdcb8", "#f6b5d6", "#f7dc7a", "#9fdff0", "#d5ea86", "#c3c2f7", "#f9bd94", "#d9c9ae"}

// Overview shows every zone, and the tree of routes. It also returns the vehicles on the widest line.
func (a *Atlas) Overview(width, tallest float64) (_ template.HTML, busiest int) {
	box := a.extent()
	shape := (box.Top() - box.Bottom() + leastSpan) / (box.Right() - box.Left() + leastSpan)
	p := a.newPane("The zones and their routes", width, math.Round(min(max(width*shape, width/3), tallest)), orb.MultiPoint{box.Min, box.Max})
	colours := a.colourZones()
	for i, z := range a.Zones {
		p.stroke(z.Links, colours[i], min(max(120*p.scale, 6), 14))
	}
	for _, s := range a.Stretches {
		p.stroke(s.Links, violet, widest+3)
	}
	busiest = p.tree()
	for i, z := range a.Zones {
		p.dot(p.at(z.Point), 2.5, colours[i]) // for those that have no room for a badge
	}
	var shelters []sim.ShelterID
	for i := range a.Zones {
		shelters = append(shelters, a.Zones[i].Shelters()...)
	}
	slices.Sort(shelters)
	for _, id := range slices.Compact(shelters) {
		p.shelter(id)
	}
	for i, z := range a.Zones {
		p.badgeNear(p.at(z.Point), z.Tag, colours[i])
	}
	for i, s := range a.Stretches {
		p.badgeNear(p.middle(s.Links[len(s.Links)/2]), "R"+strconv.Itoa(i+1), "#fff")
	}
	return p.finish(), busiest
}

// badgeNear moves a badge aside by its own size if it must.
func (p *pane) badgeNear(at orb.Point, label, colour string) {
	for _, aside := range [...]orb.Point{{0, 0}, {0, -10}, {0, 10}, {-14, 0}, {14, 0}, {0, -16}, {0, 16}} {
		if p.badge(orb.Point{at.X() + aside.X(), at.Y() + aside.Y()}, label, colour) {
			return
		}
	}
}

const thinnest, widest = 0.4, 6

// tree widens each road with the root of its vehicles.
func (p *pane) tree() (busiest int) {
	const grades = 16
	onLink := map[network.LinkID]int{}
	for _, flow := range p.Flows {
		onLink[flow.Link] += flow.Vehicles
		busiest = max(busiest, onLink[flow.Link])
	}
	var byGrade [grades + 1][]network.LinkID
	for _, id := range slices.Sorted(maps.Keys(onLink)) {
		grade := int(grades * math.Sqrt(float64(onLink[id])/float64(busiest)))
		byGrade[grade] = append(byGrade[grade], id)
	}
	for grade, links := range byGrade {
		p.stroke(links, ink, thinnest+(widest-thinnest)*float64(grade)/grades)
	}
	return busiest
}

// colourZones gives each the colour whose nearest zone so far is the farthest away.
func (a *Atlas) colourZones() (colours []string) {
	for _, z := range a.Zones {
		nearest := slices.Repeat([]float64{math.Inf(1)}, len(zoneColours))
		for k, colour := range colours {
			c := slices.Index(zoneColours, colour)
			nearest[c] = min(nearest[c], planar.DistanceSquared(z.Point, a.Zones[k].Point))
		}
		colours = append(colours, zoneColours[slices.Index(nearest, slices.Max(nearest))])
	}
	return colours
}

func (p *pane) shelter(id sim.ShelterID) {
	shelter := &p.Setup.Shelters[id]
	p.site(shelter.Point(p.net), p.ShelterTitle(id), shelterInk)
}

func (p *pane) middle(id network.LinkID) orb.Point {
	return p.at(p.net.PlacePoint(network.Beside(network.Spot{Link: id, Pos: p.net.Links[id].Length / 2})))
}
