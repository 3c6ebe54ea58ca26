package network

import (
	"sort"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// Ruler gives what PlacePoint does, for a caller that asks very often. It measures each link once, and serves one goroutine.
type Ruler struct {
	net   *Network
	marks [][]float32 // by link: the position of each point of its shape
}

// NewRuler returns one that has measured nothing.
func (n *Network) NewRuler() *Ruler { return &Ruler{n, make([][]float32, len(n.Links))} }

// Point returns where a place is.
func (r *Ruler) Point(p Place) orb.Point {
	if p.Junction != None {
		return r.net.Junctions[p.Junction].Point
	}
	link := &r.net.Links[p.Link]
	if r.marks[p.Link] == nil {
		r.marks[p.Link] = marksOf(link)
	}
	marks := r.marks[p.Link]
	i := 1 + sort.Search(len(marks)-2, func(i int) bool { return marks[i+1] >= p.Pos })
	if len(marks) < 2 || marks[i] == marks[i-1] {
		return link.Shape[i-1]
	}
	a, b, share := link.Shape[i-1], link.Shape[i], float64(min((p.Pos-marks[i-1])/(marks[i]-marks[i-1]), 1))
	return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

func marksOf(link *Link) []float32 {
	marks, total := make([]float32, len(link.Shape)), planar.Length(link.Shape)
	var drawn float64
	for i := 1; i < len(marks) && total > 0; i++ {
		drawn += planar.Distance(link.Shape[i-1], link.Shape[i])
		marks[i] = float32(drawn/total) * link.Length
	}
	return marks
}
