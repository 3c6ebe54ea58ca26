package osm

import (
	"io"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/paulmach/orb"
)

// Station is a charging or fuel station, with its tags as they are.
type Station struct {
	ID     string // such as "way 12"
	LonLat orb.Point
	Placed bool // false if the file has none of its nodes
	Tags   map[string]string
}

// IsStation reports whether a value of amenity is a station's.
func IsStation(amenity string) bool { return amenity == "charging_station" || amenity == "fuel" }

// subject is what a file is read for. Stations take a reading of their own, so that they cost a map nothing.
type subject uint8

const (
	forRoads subject = iota
	forStations
)

// collector is the reader of one format.
type collector func(name string, r io.Reader, wanted subject) (*extract, error)

func (collect collector) roads(name string, r io.Reader) (*layout.Map, error) {
	x, err := collect(name, r, forRoads)
	if err != nil {
		return nil, err
	}
	return x.convert(name)
}

// StationsInXML reads the stations of OSM XML.
func StationsInXML(name string, r io.Reader) (*[]Station, error) {
	return collector(collectXML).stations(name, r)
}

// StationsInPBF reads the stations of OSM PBF.
func StationsInPBF(name string, r io.Reader) (*[]Station, error) {
	return collector(collectPBF).stations(name, r)
}

// StationsInJSON reads the stations of Overpass JSON.
func StationsInJSON(name string, r io.Reader) (*[]Station, error) {
	return collector(collectJSON).stations(name, r)
}

func (collect collector) stations(name string, r io.Reader) (*[]Station, error) {
	x, err := collect(name, r, forStations)
	if err != nil {
		return nil, err
	}
	x.sort()
	var found []Station
	add := func(kind string, e element, nodes []int64) {
		if IsStation(e.tags.find("amenity")) {
			found = append(found, x.station(kind, e, nodes))
		}
	}
	for _, e := range x.taggedNodes {
		add("node", e, []int64{e.id})
	}
	for _, e := range x.ways {
		if _, deleted := slices.BinarySearch(x.deletedWays, e.id); !deleted {
			add("way", e, e.nodes)
		}
	}
	for _, e := range x.relations {
		for _, m := range e.members {
			if !m.isWay {
				e.nodes = append(e.nodes, m.id)
			}
		}
		add("relation", e, e.nodes)
	}
	return &found, nil
}

// station stands at the middle of those of its nodes that the file has.
func (x *extract) station(kind string, e element, nodes []int64) Station {
	s := Station{ID: kind + " " + formatID(e.id), Tags: map[string]string{}}
	for _, t := range e.tags {
		s.Tags[t.key] = t.value
	}
	var points orb.MultiPoint
	for _, id := range nodes {
		if i, found := findNode(x.nodes, id); found {
			points = append(points, x.nodes[i].lonLat())
		}
	}
	if s.Placed = points != nil; s.Placed {
		s.LonLat = points.Bound().Center()
	}
	return s
}

// addCentre takes the point that Overpass gives for an area in place of its nodes.
func (x *extract) addCentre(e *element, centre node) {
	if x.subject == forStations {
		centre.id = centre.placeID()
		e.nodes, x.inlineNodes = append(e.nodes, centre.id), append(x.inlineNodes, centre)
	}
}
