// Package geojson writes a scenario's roads, origins, shelters and stations for a GIS.
package geojson

import (
	"bufio"
	"encoding/json"
	"math"
	"path/filepath"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/exporters/omitted"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
)

type export struct {
	setup *sim.Setup
	net   *network.Network
}

// feature writes one feature of a layer. Its geometry, which may be nil, is in degrees.
type feature func(orb.Geometry, geojson.Properties)

// Export returns a file for each layer, and says what they leave out. The network must have a projection.
func Export(setup *sim.Setup, folder string) (files []atomicfile.File, omissions []string) {
	setup, control := omitted.Strip(setup)
	e := export{setup, setup.Network}
	for _, layer := range []struct {
		name string
		list func(feature)
	}{{"roads", e.listRoads}, {"nodes", e.listNodes}, {"origins", e.listOrigins}, {"shelters", e.listShelters}, {"stations", e.listStations}} {
		files = append(files, atomicfile.File{
			Path: filepath.Join(folder, layer.name+".geojson"), Write: func(w *bufio.Writer) error { return e.write(w, layer.list) },
		})
	}
	omissions = []string{"turns, signal timings, departure times, vehicle types, events and background traffic"}
	if setup.Energy.Powertrains != nil || len(setup.Energy.Stations) > 0 {
		omissions = append(omissions, "batteries and tanks, and stations' outages")
	}
	return files, append(omissions, control...)
}

// write streams the features, since a region's would not fit in memory as maps.
func (e export) write(w *bufio.Writer, list func(feature)) error {
	credit, err := json.Marshal(e.net.Attribution)
	_, _ = w.WriteString(`{"type":"FeatureCollection","attribution":` + string(credit) + `,"features":[`)
	separator := "\n"
	list(func(geometry orb.Geometry, properties geojson.Properties) {
		encoded, fault := json.Marshal(geojson.Feature{Geometry: geometry, Properties: properties})
		if fault != nil {
			err = fault
		}
		_, _ = w.WriteString(separator)
		_, _ = w.Write(encoded)
		separator = ",\n"
	})
	_, _ = w.WriteString("\n]}\n")
	return err
}

func hundredths[T float32 | float64](value T) float64 { return math.Round(float64(value)*100) / 100 }

func (e export) degrees(p orb.Point) orb.Point {
	return orb.Round(e.net.Projection.ToLonLat(p), 1e6).(orb.Point)
}

func (e export) listRoads(add feature) {
	for i := range e.net.Links {
		link, line := &e.net.Links[i], e.net.CentreLine(network.LinkID(i))
		for k, p := range line {
			line[k] = e.degrees(p)
		}
		properties := geojson.Properties{
			"link": i, "source_id": link.ID, "from": e.net.Junctions[link.From].Name, "to": e.net.Junctions[link.To].Name,
			"name": link.Name, "class": link.Class.String(), "lanes": link.Lanes, "private": link.Private,
			"length_m": hundredths(link.Length), "limit_mps": hundredths(link.Speed), "capacity_per_h": nil,
		}
		if link.Capacity > 0 {
			properties["capacity_per_h"] = hundredths(link.Capacity * 3600)
		}
		add(line, properties)
	}
}

func (e export) listNodes(add feature) {
	signals := make([]bool, len(e.net.Junctions))
	for _, track := range e.net.Tracks {
		signals[track.Junction] = signals[track.Junction] || track.Signal != network.None
	}
	for j, junction := range e.net.Junctions {
		add(e.degrees(junction.Point), geojson.Properties{"id": junction.Name, "signal": signals[j], "centroid": junction.Centroid})
	}
}

func (e export) place(p network.Place) orb.Geometry {
	if !p.OnMap() {
		return nil
	}
	return e.degrees(e.net.PlacePoint(p))
}

func (e export) listOrigins(add feature) {
	vehicles := make([]int, len(e.setup.Origins))
	for _, trip := range e.setup.Trips[:scenarios.Evacuees(e.setup)] {
		vehicles[trip.Origin]++
	}
	for i, origin := range e.setup.Origins {
		if vehicles[i] > 0 || origin.Households > 0 {
			add(e.place(origin.Place), geojson.Properties{"name": origin.Name, "vehicles": vehicles[i], "households": hundredths(origin.Households)})
		}
	}
}

func (e export) listShelters(add feature) {
	for _, shelter := range scenarios.Refuges(e.setup) {
		properties := geojson.Properties{"name": shelter.Name, "capacity": nil, "admit_per_h": nil}
		if shelter.Capacity != sim.Unlimited {
			properties["capacity"] = shelter.Capacity
		}
		if shelter.Interval > 0 {
			properties["admit_per_h"] = hundredths(3600 / shelter.Interval.Seconds())
		}
		add(e.place(shelter.Place), properties)
	}
}

func (e export) listStations(add feature) {
	stated := func(value float64) any {
		if value == 0 {
			return nil
		}
		return hundredths(value)
	}
	for _, s := range e.setup.Energy.Stations {
		add(e.degrees(s.Point), geojson.Properties{
			"name": s.Name, "fuel": s.Fuel, "ports": s.Ports, "forecourt": s.Forecourt, "opens_s": hundredths(s.Opens.Seconds()),
			"power_kw": stated(s.Power / 1000), "site_power_kw": stated(s.SitePower / 1000),
			"range_km_per_h": stated(s.Rate * 3.6), "session_s": stated(s.Session.Seconds()),
		})
	}
}
