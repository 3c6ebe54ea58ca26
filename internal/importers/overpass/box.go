package overpass

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/units"
)

// Box is in degrees. West is the greater only where the box spans the antimeridian.
type Box struct{ West, South, East, North float64 }

const exampleBox = "-121.66,39.70,-121.54,39.83"

// ParseBox reads west, south, east and north.
func ParseBox(written string) (Box, error) {
	parts := strings.FieldsFunc(strings.Trim(written, "[]() "), func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) })
	if len(parts) != 4 {
		return Box{}, fmt.Errorf("%q is not four numbers; write west, south, east and north with decimal points, as in %s", written, exampleBox)
	}
	var edges [4]float64
	for i, part := range parts {
		var err error
		if edges[i], err = units.Number(part); err != nil {
			return Box{}, fmt.Errorf("%q is not a number of degrees; write west and south as negative numbers, as in %s", part, exampleBox)
		}
	}
	b := Box{edges[0], edges[1], edges[2], edges[3]}
	return b, b.check()
}

func (b Box) check() error {
	switch width, height := b.size(); {
	case !b.isOnEarth() && b.swapped().isOnEarth():
		return fmt.Errorf("a latitude is beyond 90 degrees, so latitude and longitude seem to be swapped; the order is west, south, east, north: %s", b.swapped())
	case !b.isOnEarth():
		return errors.New("the edges are not degrees of longitude (-180 to 180) and latitude (-90 to 90); give them in WGS 84, as in " + exampleBox)
	case b.South >= b.North:
		return fmt.Errorf("south, %s, is not below north, %s; the order is west, south, east, north", degrees(b.South), degrees(b.North))
	case width == 0 || b.West > b.East && (b.West < 170 || b.East > -170):
		return fmt.Errorf("west, %s, is not below east, %s; the order is west, south, east, north", degrees(b.West), degrees(b.East))
	case width*height > limits.DownloadArea*1e6:
		return fmt.Errorf("the box is %s, larger than the limit of %s km²; check the minus signs and the order (west, south, east, north), "+
			"or use a regional .osm.pbf extract", b.extent(), units.FormatCount(limits.DownloadArea))
	}
	return nil
}

func (b Box) isOnEarth() bool {
	return max(math.Abs(b.West), math.Abs(b.East)) <= 180 && max(math.Abs(b.South), math.Abs(b.North)) <= 90
}

func (b Box) swapped() Box { return Box{b.South, b.West, b.North, b.East} }

// size is in metres, across the middle.
func (b Box) size() (width, height float64) {
	const metresPerDegree = 111_195
	span := b.East - b.West
	if span < 0 {
		span += 360
	}
	return span * metresPerDegree * math.Cos((b.South+b.North)/2*math.Pi/180), (b.North - b.South) * metresPerDegree
}

func (b Box) extent() string {
	width, height := b.size()
	return units.FormatLength(width) + " by " + units.FormatLength(height)
}

// String writes it as ParseBox reads it.
func (b Box) String() string {
	return strings.Join([]string{degrees(b.West), degrees(b.South), degrees(b.East), degrees(b.North)}, ",")
}

// Describe names the hemispheres, since most swaps of latitude and longitude still make a box on Earth.
func (b Box) Describe() string {
	name := func(value float64, positive, negative string) string {
		if value < 0 {
			return degrees(-value) + negative
		}
		return degrees(value) + positive
	}
	return fmt.Sprintf("%s %s to %s %s, %s", name(b.South, "N", "S"), name(b.West, "E", "W"), name(b.North, "N", "S"), name(b.East, "E", "W"), b.extent())
}

// degrees has OpenStreetMap's precision and no exponent, which Overpass does not read.
func degrees(value float64) string {
	return strconv.FormatFloat(math.Round(value*1e7)/1e7, 'f', -1, 64)
}
