// Package directed holds a network as the formats that list nodes and one-way links give it. It settles their
// coordinates and units, and makes of them either a map of streets or a planning network.
package directed

import (
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// Options supply what a file leaves out, and overrule what it says. Zero values leave it to the file.
type Options struct {
	Nodes string // the path of a file of coordinates
	CRS   string
	// The sizes of the file's units, in metres and seconds.
	Length, Time, Speed float64
}

// Graph is filled by a reader, which then calls Locate and Measure.
type Graph struct {
	File   string
	Source network.Source
	Notes  layout.Notes
	Nodes  []Node
	// Links use only the forward fields of a road. Until Measure their lengths are in the file's unit, or Unstated.
	Links []layout.Road
	Costs []Cost  // by link; nil but for a planning network
	Bans  [][]int // links that must not be driven in a row
	// SideStated says that the file gave Source.LeftHand.
	SideStated bool

	nodeIndex map[string]int
}

// Node has the file's coordinates until Locate and Measure move it to the network's plane.
type Node struct {
	layout.Node
	Placed    bool // the file gives its coordinates
	Centroid  bool
	Height    float64 // in the file's unit
	HasHeight bool
}

// Cost is the rest of what a planning network says of a link.
type Cost struct {
	Seconds  float64 // used where the link has no Speed
	B, Power float64
}

// Unstated is the length of a link that is as long as it is drawn.
const Unstated = -1

// Limits beyond which a number is a slip and not a road. They also keep float32 exact enough.
const (
	longestLink    = 5e6 // metres
	LargestNumber  = 1e12
	slowestSpeed   = 0.01
	FastestSpeed   = 45            // metres a second; within a car's top speed
	MostLaneFlow   = 2400.0 / 3600 // vehicles a second
	kilometresHour = 1 / 3.6
)

// Node returns the index of a node, which it adds if the id is new.
func (g *Graph) Node(id string) int {
	index, known := g.nodeIndex[id]
	if !known {
		if g.nodeIndex == nil {
			g.nodeIndex = map[string]int{}
		}
		index, g.nodeIndex[id] = len(g.Nodes), len(g.Nodes)
		g.Nodes = append(g.Nodes, Node{Node: layout.Node{ID: id}})
	}
	return index
}

// Find returns the index of a node that has been added.
func (g *Graph) Find(id string) (index int, known bool) {
	index, known = g.nodeIndex[id]
	return index, known
}

// Warn records a doubt that every run on the network repeats.
func (g *Graph) Warn(format string, args ...any) {
	g.Source.Warnings = append(g.Source.Warnings, fmt.Sprintf(format, args...))
}

func (g *Graph) fault(format string, args ...any) error { return problem.In(g.File, format, args...) }

// ClassBySpeed stands in for a class that the file does not give.
func ClassBySpeed(speed float64) network.RoadClass {
	for i, least := range []float64{85, 65, 55, 45} {
		if speed >= least*kilometresHour {
			return network.Trunk + network.RoadClass(i)
		}
	}
	return network.Residential
}

// Median returns the middle of some values, which it sorts, or zero if there are none.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// Outgoing lists, by node, the links that leave it and have not been removed.
func (g *Graph) Outgoing() [][]int {
	outgoing := make([][]int, len(g.Nodes))
	for i := range g.Links {
		if link := &g.Links[i]; link.Lanes > 0 {
			outgoing[link.From] = append(outgoing[link.From], i)
		}
	}
	return outgoing
}
