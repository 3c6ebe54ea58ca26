// Package control translates between a simulation and a user's controller, be it a Go value or an outside program.
//
// An id is an index into one of the Map's lists.
package control

import (
	"encoding/json"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// ID is an id or a count that may be None. JSON has null for that, since in many languages a list takes -1 as an index.
type ID int

// None stands for no such thing, or for a count that is not known.
const None = network.None

// MarshalJSON implements json.Marshaler.
func (id ID) MarshalJSON() ([]byte, error) {
	if id == None {
		return []byte("null"), nil
	}
	return json.Marshal(int(id))
}

// Map is what a controller knows before the run. Only a reversal of lanes makes a new one, with the same ids.
// The tags are the protocol's keys.
type Map struct {
	Links    []Link    `json:"links"`
	Origins  []Origin  `json:"origins"`
	Shelters []Shelter `json:"shelters"`
	Stations []Station `json:"stations"`
	Types    []Type    `json:"types"`
	Trips    []Trip    `json:"-"`

	setup *sim.Setup
	net   *network.Network // the Setup's, with its lanes as they are arranged
}

// Link is one direction of a road.
type Link struct {
	ID       int     `json:"id"`
	From     string  `json:"from"`
	To       string  `json:"to"`
	Name     string  `json:"name"`
	Length   float32 `json:"length_m"`
	Speed    float32 `json:"limit_mps"`
	Lanes    int     `json:"lanes"`
	Opposite ID      `json:"opposite"`
	Next     []int   `json:"next"`
}

// Spot is a position along a link.
type Spot struct {
	Link     int     `json:"link"`
	Position float32 `json:"position_m"`
}

// Origin is where some trips start.
type Origin struct {
	ID       int    `json:"id"`
	Name     string `json:"name"`
	Zone     string `json:"zone"`
	Vehicles int    `json:"vehicles"`
	Access   []Spot `json:"access"`
}

// Shelter is a destination.
type Shelter struct {
	ID       int    `json:"id"`
	Name     string `json:"name"`
	Capacity ID     `json:"capacity"`
	Access   []Spot `json:"access"`
}

// Station is a set of like ports or pumps.
type Station struct {
	ID     int    `json:"id"`
	Name   string `json:"name"`
	Fuel   string `json:"fuel"`
	Ports  int    `json:"ports"`
	Access []Spot `json:"access"`
}

// Type is a kind of vehicle. One that never runs out has no fuel and no range.
type Type struct {
	ID    int     `json:"id"`
	Name  string  `json:"name"`
	Fuel  string  `json:"fuel"`
	Range float32 `json:"range_m"`
}

// Trip leaves out when a driver will be ready, which may follow from a fire that has yet to come.
type Trip struct{ Origin, Type, Shelter ID }

// NewMap describes a Setup's evacuation, without its background traffic.
func NewMap(setup *sim.Setup) *Map { return mapOn(setup.Network, setup) }

// SameRoads reports whether two Maps of one scenario have the same links and lanes.
func (m *Map) SameRoads(other *Map) bool { return m.net == other.net }

func mapOn(net *network.Network, setup *sim.Setup) *Map {
	m := &Map{Links: linksOf(net), Origins: []Origin{}, Shelters: []Shelter{}, Stations: []Station{}, Types: []Type{}, setup: setup, net: net}
	for _, trip := range setup.Trips {
		if trip.Background {
			break
		}
		for id := len(m.Origins); id <= int(trip.Origin); id++ {
			m.Origins = append(m.Origins, Origin{ID: id, Name: setup.Origins[id].Name, Access: waysOut(net, setup.Origins[id].Place)})
		}
		m.Origins[trip.Origin].Vehicles++
		m.Trips = append(m.Trips, Trip{ID(trip.Origin), ID(trip.Type), ID(trip.Shelter)})
	}
	m.findZones()
	for id, s := range setup.Shelters {
		if !s.Background {
			m.Shelters = append(m.Shelters, Shelter{id, s.Name, ID(s.Capacity), waysIn(net, s.Place)})
		}
	}
	for id, s := range setup.Energy.Stations {
		m.Stations = append(m.Stations, Station{id, s.Name, s.Fuel, s.Ports, waysIn(net, s.Place)})
	}
	for id := range setup.Types {
		m.Types = append(m.Types, Type{ID: id, Name: setup.Types[id].Name})
		if all := setup.Energy.Powertrains; all != nil && all[id].RunsOut() {
			m.Types[id].Fuel, m.Types[id].Range = all[id].Fuel, float32(all[id].Capacity/all[id].Consumption)
		}
	}
	return m
}

func linksOf(net *network.Network) []Link {
	links := make([]Link, len(net.Links))
	for id := range links {
		l, next := &net.Links[id], []int{}
		for _, arc := range net.ArcsFrom(network.State(id)) {
			if turn := &net.Turns[arc.Turn]; turn.Allow&network.Car != 0 {
				next = append(next, int(turn.To))
			}
		}
		links[id] = Link{id, net.Junctions[l.From].Name, net.Junctions[l.To].Name, l.Name, l.Length, l.Speed, int(l.Lanes), ID(l.Reverse), next}
		if road, declared := net.Reversible(network.LinkID(id)); declared {
			links[id].Opposite = ID(road.Receiver)
		}
	}
	return links
}

func waysOut(net *network.Network, place network.Place) []Spot {
	spots := []Spot{}
	if place.OnMap() {
		for _, s := range net.AppendDepartures(nil, place) {
			spots = append(spots, Spot{int(s.Link), s.Pos})
		}
	}
	return spots
}

func waysIn(net *network.Network, place network.Place) []Spot {
	if place.Junction == None {
		return waysOut(net, place)
	}
	spots := []Spot{}
	for _, link := range net.Incoming(place.Junction) {
		spots = append(spots, Spot{int(link), net.Links[link].Length})
	}
	return spots
}
