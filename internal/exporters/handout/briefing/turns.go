package briefing

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/network"
)

func (n *narrator) exitsAt(j network.JunctionID) (exits int) {
	for _, id := range n.net.Outgoing(j) {
		if !n.ring[id] && n.net.Links[id].Lanes > 0 {
			exits++
		}
	}
	return exits
}

// turn is empty where a driver who simply follows the road would do the right thing.
func (n *narrator) turn(from, to network.LinkID) string {
	const slight, full = 25 * math.Pi / 180, 55 * math.Pi / 180
	in, out := &n.net.Links[from], &n.net.Links[to]
	if to == in.Reverse {
		return "Turn round"
	}
	bend := func(id network.LinkID) float64 {
		return math.Remainder(leaving(&n.net.Links[id])-arriving(in), 2*math.Pi)
	}
	var others []network.LinkID
	for _, id := range n.net.Outgoing(in.To) {
		if id != to && id != in.Reverse && n.net.Links[id].Lanes > 0 {
			others = append(others, id)
		}
	}
	keepsName := in.Name != "" && in.Name == out.Name
	angle := bend(to)
	// A fork is another road that leads nearly the same way, and that the name does not tell apart.
	fork := slices.IndexFunc(others, func(id network.LinkID) bool {
		return math.Abs(bend(id)) < full && math.Abs(bend(id)-angle) < 2*slight && (!keepsName || n.net.Links[id].Name == in.Name)
	})
	switch {
	case others == nil && in.Name == out.Name:
		return ""
	case math.Abs(angle) >= full:
		return "Turn " + side(angle)
	case fork >= 0:
		return "Keep " + side(angle-bend(others[fork]))
	case math.Abs(angle) >= slight && !keepsName:
		return "Bear " + side(angle)
	}
	return ""
}

// sight is how far along a road a driver looks to judge its direction.
const sight = 20

// leaving and arriving are the directions of a link's ends, anticlockwise from east.
func leaving(link *network.Link) float64 { return direction(link.Shape) }

func arriving(link *network.Link) float64 {
	back := link.Shape.Clone()
	back.Reverse()
	return direction(back) + math.Pi
}

func direction(line orb.LineString) float64 {
	i := 1
	for i < len(line)-1 && planar.Distance(line[0], line[i]) < sight {
		i++
	}
	return math.Atan2(line[i].Y()-line[0].Y(), line[i].X()-line[0].X())
}

func compass(angle float64) string {
	points := [...]string{"east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"}
	return points[int(math.Round(angle/(math.Pi/4)))&7]
}

func side(angle float64) string {
	if angle > 0 {
		return "left"
	}
	return "right"
}
