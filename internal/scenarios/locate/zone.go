package locate

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/paulmach/orb"
)

// Zone is the polygons of a file, in longitudes and latitudes.
type Zone struct {
	Polygons  orb.MultiPolygon
	Path      string
	Projected bool // the file has them in another system
}

// errNoPlaceForZone is the error for a zone on a map that has no place on Earth.
var errNoPlaceForZone = errors.New("this map has no latitudes and longitudes to place a zone by; remove it")

// Streets returns the streets that people live on inside the zone. Finding none is an error.
func (z Zone) Streets(net *network.Network) (Streets, error) {
	projected, err := z.Project(net)
	if err != nil {
		return Streets{}, err
	}
	if streets := HomeStreets(net, projected); len(streets.Stretches) > 0 {
		return streets, nil
	}
	return Streets{}, cmp.Or(z.Slip(net), errors.New("no street of the map is inside the zone; check that both cover the same place"))
}

// Project puts the zone on the map's plane.
func (z Zone) Project(net *network.Network) (orb.MultiPolygon, error) {
	if net.Projection == nil {
		return nil, errNoPlaceForZone
	}
	projected := z.Polygons.Clone()
	for _, polygon := range projected {
		for _, ring := range polygon {
			for i := range ring {
				if !OnEarth(ring[i]) {
					return nil, cmp.Or(z.Slip(net), errors.New("the zone's coordinates are not longitudes and latitudes, in that order; export it again, or give its crs"))
				}
				ring[i] = net.Projection.ToPlane(ring[i])
			}
		}
	}
	return projected, nil
}

// Slip recognizes a zone that would be on the map but for a swap or a sign. It returns nil for any other.
func (z Zone) Slip(net *network.Network) error {
	centre := z.Polygons.Bound().Center()
	if _, onMap := At(net, centre); z.Projected || onMap || Slip(net, centre) == "" {
		return nil
	}
	fault, _, _ := strings.Cut(Slip(net, centre), ";")
	if strings.Contains(strings.ToLower(z.Path), "json") {
		return fmt.Errorf("%s; GeoJSON gives each corner as [longitude, latitude], negative to the west and south", fault)
	}
	return fmt.Errorf("%s; give each corner as longitude, then latitude, negative to the west and south", fault)
}
