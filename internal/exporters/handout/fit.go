package handout

import (
	"strings"

	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/sim"
)

// These heights, in pixels, follow sheets.css.
const (
	roomOnSheet               = 385 // on Letter, for all but what every sheet has
	rowHeight, lineWidth      = 21, 120
	mapHeight, leastMapHeight = 270, 170
	streetLineHeight          = 15
)

// room is what a zone's streets leave for its timetable and directions.
func room(z *briefing.Zone) int {
	return roomOnSheet - streetLineHeight*(1+len(strings.Join(z.Streets, "; "))/lineWidth)
}

// routesToPrint gives the letters of those that a sheet has. The busiest for each type and charge is there whether or not
// it fits, and so are all of a few. Then come the busiest to each other shelter, and then the rest that have vehicles, while there is room.
// It also returns the room that is left, which may be less than none.
func (s *subject) routesToPrint(z *briefing.Zone) (letters map[int]string, left int) {
	const most, few = 5, 6
	type class struct {
		kind   int32
		stops  bool
		charge float64
	}
	heights, isDriven := make([]int, len(z.Routes)), make([]bool, len(z.Routes))
	for _, o := range z.Orders {
		heights[o.Route] += rowHeight
		isDriven[o.Route] = isDriven[o.Route] || o.Vehicles > 0
	}
	letters, served, reached, left := map[int]string{}, map[class]bool{}, map[sim.ShelterID]bool{}, room(z)
	squeeze := 0
	if !z.Gathered {
		squeeze = 2 * (mapHeight - leastMapHeight) // by a smaller map and smaller type
	}
	add := func(i int, needed bool) {
		height := heights[i] + rowHeight*(len(z.Routes[i].Steps)+4)/2
		if letters[i] == "" && (needed || height <= left+squeeze && len(letters) < most) {
			letters[i], reached[z.Routes[i].Shelter], left = letter(i), true, left-height
		}
	}
	for i, route := range z.Routes {
		for _, g := range route.Groups {
			c := class{kind: s.Plan.Groups[g].Type, stops: len(route.Stops) > 0}
			// The streets of a gathered zone may each have their own classes of charge.
			if !z.Gathered {
				c.charge = s.Plan.Groups[g].MinCharge
			}
			if !served[c] || len(z.Routes) <= few && !z.Gathered {
				served[c] = true
				add(i, true)
			}
		}
	}
	for _, anywhere := range []bool{false, true} {
		for i, route := range z.Routes {
			if isDriven[i] && (anywhere || !reached[route.Shelter]) {
				add(i, false)
			}
		}
	}
	return letters, left
}
