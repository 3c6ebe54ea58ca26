package scenarios

import (
	"math"
	"testing"
)

func TestElevationGivesTheRiseBetweenJunctions(t *testing.T) {
	// The ground rises northward by 10 for every 0.001 degrees, and the grid ends short of the town's east.
	inTown(t, "dem.asc", "ncols 2\nnrows 3\nxllcorner -105.03\nyllcorner 39.97\ncellsize 0.02\n500 500\n300 300\n100 100\n")
	for written, unit := range map[string]float64{"dem.asc": 1, "{file: dem.asc, unit: ft}": 0.3048} {
		s, setup := load(t, "network.elevation="+written)
		wantWarning(t, s, "the grid does not cover")
		net := setup.Network
		for _, link := range net.Links {
			from, to := net.Projection.ToLonLat(net.Junctions[link.From].Point), net.Projection.ToLonLat(net.Junctions[link.To].Point)
			want := (to.Lat() - from.Lat()) * 10_000 * unit
			if max(from.Lon(), to.Lon()) > -104.99 {
				want = 0
			}
			if got := float64(link.Grade * link.Length); math.Abs(got-want) > 0.01 {
				t.Errorf("%s rises %v m from %v to %v, want %v", link.Name, got, from, to, want)
			}
		}
	}
}
