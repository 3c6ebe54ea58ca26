package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// atlas is the maps of a sweep with a fire. They share their roads, and their units are metres from the top left.
type atlas struct {
	Width, Height          int
	MinorRoads, MajorRoads string // paths
	Sheets                 []sheet
	Side, Credit           string
	Bar                    int // the length of the scale
	BarLabel               string

	net  *network.Network
	view orb.Bound
}

// sheet is the neighbourhoods over some of the runs.
type sheet struct {
	Label   string
	Runs    int
	Squares []drawnSquare
	Plain   string // the path of the squares that nothing touched
	Worst   []drawnSquare
}

type drawnSquare struct {
	sweep.Neighbourhood
	Path                     string
	X, Y                     int
	OverrunClass, ReachClass int
}

// shareClass is the step of the legend: never, under 5%, under 20%, under 50%, under 80%, or more.
func shareClass(share float64) (class int) {
	for _, least := range []float64{math.SmallestNonzeroFloat64, 0.05, 0.2, 0.5, 0.8} {
		if share >= least {
			class++
		}
	}
	return class
}

func drawAtlas(s *sweep.Summary) *atlas {
	a := &atlas{net: s.First.Network.Plain(), Side: units.FormatLength(sweep.SquareSide), Credit: s.First.Network.Attribution}
	var corners orb.MultiPoint
	for _, n := range s.Everywhere {
		corners = append(corners, a.corners(n.Square)...)
	}
	if corners == nil {
		return nil
	}
	// The shorter side is padded, so that a long valley still has a map of some width.
	bound := corners.Bound()
	width, height := bound.Right()-bound.Left(), bound.Top()-bound.Bottom()
	margin := max(width, height)/20 + sweep.SquareSide
	across, down := max(width, height*0.8)/2+margin, max(height, width/2)/2+margin
	middle := bound.Center()
	a.view = orb.Bound{Min: orb.Point{middle[0] - across, middle[1] - down}, Max: orb.Point{middle[0] + across, middle[1] + down}}
	a.Width, a.Height = int(2*across), int(2*down)
	a.Bar = int(math.Pow10(int(math.Log10(across))))
	a.BarLabel = units.FormatLength(float64(a.Bar))
	a.drawRoads()
	a.addSheet("all runs", s.Finished, s.Everywhere)
	for i := range s.Shown {
		if p := &s.Shown[i]; s.Points() > 1 && p.Neighbourhoods != nil {
			a.addSheet(pointLabel(s, p), p.Runs, p.Neighbourhoods)
		}
	}
	return a
}

// corners is empty for a square of another setting's map, if only one of the two has a place on Earth.
func (a *atlas) corners(q sweep.Square) []orb.Point {
	if q.OffEarth != (a.net.Projection == nil) {
		return nil
	}
	ring := q.Bound().ToRing()[:4]
	for i := range ring {
		if !q.OffEarth {
			ring[i] = a.net.Projection.ToPlane(ring[i])
		}
	}
	return ring
}

func (a *atlas) place(p orb.Point) (x, y int) {
	return int(math.Round(p[0] - a.view.Left())), int(math.Round(a.view.Top() - p[1]))
}

// path leaves out the points that are within some metres of the one before.
func (a *atlas) path(points []orb.Point, grain int) string {
	x, y := a.place(points[0])
	path := fmt.Appendf(nil, "M%d %d", x, y)
	for i, p := range points[1:] {
		if nextX, nextY := a.place(p); i == len(points)-2 || max(nextX-x, x-nextX, nextY-y, y-nextY) >= grain {
			path, x, y = fmt.Appendf(path, "l%d %d", nextX-x, nextY-y), nextX, nextY
		}
	}
	return string(path)
}

func (a *atlas) drawRoads() {
	const mostMinor, pixels = 1 << 20, 1000 // in a region, the streets would only be a grey wash
	var minor, major strings.Builder
	for id := range a.net.Links {
		link := &a.net.Links[id]
		if line := a.net.CentreLine(network.LinkID(id)); link.Reverse < network.LinkID(id) && len(line) > 1 && line.Bound().Intersects(a.view) {
			if link.Class <= network.Tertiary {
				major.WriteString(a.path(line, a.Width/pixels))
			} else {
				minor.WriteString(a.path(line, a.Width/pixels))
			}
		}
	}
	if a.MajorRoads = major.String(); minor.Len() <= mostMinor {
		a.MinorRoads = minor.String()
	}
}

func (a *atlas) addSheet(label string, runs int, all []sweep.Neighbourhood) {
	const mostListed = 10
	t := sheet{Label: label, Runs: runs}
	var plain strings.Builder
	for _, n := range all {
		corners := a.corners(n.Square)
		if corners == nil {
			continue
		}
		square := drawnSquare{Neighbourhood: n, Path: a.path(corners, 0) + "z", OverrunClass: shareClass(n.Overrun), ReachClass: shareClass(n.Reached)}
		if square.X, square.Y = a.place(orb.MultiPoint(corners).Bound().Center()); n.Overrun+n.Reached > 0 {
			t.Squares = append(t.Squares, square)
		} else {
			plain.WriteString(square.Path)
		}
	}
	worst := slices.DeleteFunc(slices.Clone(t.Squares), func(q drawnSquare) bool { return q.Overrun == 0 })
	slices.SortStableFunc(worst, func(a, b drawnSquare) int {
		return cmp.Or(cmp.Compare(b.Overrun, a.Overrun), cmp.Compare(b.VehiclesOverrun, a.VehiclesOverrun))
	})
	t.Plain, t.Worst = plain.String(), worst[:min(len(worst), mostListed)]
	a.Sheets = append(a.Sheets, t)
}

// Letter is the height of the map's text.
func (a *atlas) Letter() int { return a.Width / 40 }

// BarTop is where the scale stands.
func (a *atlas) BarTop() int { return a.Height - a.Letter() }
