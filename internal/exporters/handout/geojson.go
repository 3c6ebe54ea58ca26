package handout

import (
	"bufio"
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

const geoJSONOpening = `{"type":"FeatureCollection","generator":"evacsim plan",`

type properties map[string]any

// collection streams features, and keeps the first error.
type collection struct {
	*subject
	w       *bufio.Writer
	started bool
	err     error
}

func (s *subject) writeGeoJSON(w *bufio.Writer) error {
	credit, err := json.Marshal(s.net.Attribution)
	_, _ = w.WriteString(geoJSONOpening + `"format":1,"attribution":` + string(credit) + `,"features":[`)
	c := collection{subject: s, w: w, err: err}
	c.zones()
	c.roads()
	c.sites()
	_, _ = w.WriteString("\n]}\n")
	return c.err
}

// add takes a geometry in degrees.
func (c *collection) add(kind string, geometry orb.Geometry, p properties) {
	p["kind"] = kind
	encoded, err := json.Marshal(map[string]any{
		"type": "Feature", "properties": p, "geometry": map[string]any{"type": geometry.GeoJSONType(), "coordinates": geometry},
	})
	if c.err = cmp.Or(c.err, err); c.started {
		_ = c.w.WriteByte(',')
	}
	_ = c.w.WriteByte('\n')
	_, _ = c.w.Write(encoded)
	c.started = true
}

func (c *collection) degrees(p orb.Point) orb.Point {
	return orb.Round(c.net.Projection.ToLonLat(p), 1e6).(orb.Point)
}

// line joins links that follow each other, to within a lane's width.
func (c *collection) line(links ...network.LinkID) (line orb.LineString) {
	for i, id := range links {
		line = append(line, c.net.CentreLine(id)[min(i, 1):]...)
	}
	line = simplify.DouglasPeucker(network.LaneWidth).LineString(line)
	for i, p := range line {
		line[i] = c.degrees(p)
	}
	return line
}

func (c *collection) zones() {
	const mostRoutes = 8 // the flows have the rest
	for _, z := range c.Zones {
		var homes orb.MultiPoint
		for _, id := range z.Origins {
			if home, known := c.Setup.OriginPoint(id); known {
				homes = append(homes, c.degrees(home))
			}
		}
		p := properties{"sheet": z.Tag, "name": z.Name, "vehicles": z.Vehicles, "shelter": c.Setup.Shelters[z.Routes[0].Shelter].Name, "start_s": nil, "last_due_s": nil}
		if due := z.Due(); !due.IsEmpty() {
			p["start_s"], p["last_due_s"] = due.From.Seconds(), due.To.Seconds()
		}
		if homes != nil {
			c.add("zone", homes, p)
		}
		var streets orb.MultiLineString
		for _, id := range z.Links {
			streets = append(streets, c.line(id))
		}
		if streets != nil {
			c.add("streets", streets, p)
		}
		printed, _ := c.routesToPrint(&z)
		for i, route := range z.Routes {
			if len(route.Links) > 0 && (i < mostRoutes || printed[i] != "") {
				c.add("route", c.line(route.Links...), properties{
					"sheet": z.Tag, "name": z.Name, "route": letter(i), "vehicles": route.Vehicles, "shelter": c.Setup.Shelters[route.Shelter].Name,
					"stops": c.stopNames(route.Stops), "length_m": math.Round(route.Metres),
				})
			}
		}
	}
}

func (c *collection) roads() {
	for _, flow := range c.Flows {
		c.add("flow", c.line(flow.Link), properties{"name": c.net.Links[flow.Link].Name, "shelter": c.Setup.Shelters[flow.Shelter].Name, "vehicles": flow.Vehicles})
	}
	for i, r := range c.Stretches {
		c.add("reversal", c.line(r.Links...), properties{
			"reversal": stretchName(i), "name": r.Road, "vehicles": r.Vehicles, "length_m": math.Round(r.Metres),
			"lanes_reversed": r.Reversed, "lanes_with": r.With, "lanes_against": r.Against,
		})
	}
	for i, post := range c.Posts {
		reasons, texts := duties(&post)
		c.add("junction", c.degrees(c.net.Junctions[post.Junction].Point), properties{
			"post": postName(i), "name": post.Name, "vehicles": post.Vehicles, "reasons": strings.Join(reasons, " "), "duties": strings.Join(texts, " "),
		})
	}
}

func (c *collection) sites() {
	sheltered, stopping := map[sim.ShelterID]int{}, map[int32]int{}
	for _, g := range c.Plan.Groups {
		sheltered[g.Shelter] += g.Vehicles
		for _, id := range g.Stops {
			stopping[id] += g.Vehicles
		}
	}
	for _, id := range slices.Sorted(maps.Keys(sheltered)) {
		shelter := &c.Setup.Shelters[id]
		c.add("shelter", c.degrees(shelter.Point(c.net)), properties{"name": shelter.Name, "vehicles": sheltered[id]})
	}
	for _, id := range slices.Sorted(maps.Keys(stopping)) {
		station := &c.Setup.Energy.Stations[id]
		c.add("station", c.degrees(station.Point), properties{"name": station.Name, "fuel": station.Fuel, "vehicles": stopping[id]})
	}
}
