package rolling

import (
	"math"
	"testing"

	"github.com/evacsim/evacsim/internal/network"
)

func routeOver(cost float64, parts map[network.LinkID]float32) *route {
	r := &route{cost: cost}
	for link, seconds := range parts {
		r.links, r.parts, r.free = append(r.links, link), append(r.parts, seconds), r.free+float64(seconds)
	}
	return r
}

func TestCLogit(t *testing.T) {
	type parts = map[network.LinkID]float32
	for name, c := range map[string]struct {
		routes []*route
		want   []float64
	}{
		"the slower is less likely": {[]*route{routeOver(100, parts{0: 100}), routeOver(130, parts{1: 130})}, []float64{math.E / (1 + math.E), 1 / (1 + math.E)}},
		"two that are nearly one share a half": {
			[]*route{routeOver(100, parts{0: 100}), routeOver(100, parts{1: 99.99, 2: 0.01}), routeOver(100, parts{1: 99.99, 3: 0.01})}, []float64{0.5, 0.25, 0.25}},
		"two that share half their way": {
			[]*route{routeOver(100, parts{0: 100}), routeOver(100, parts{1: 50, 2: 50}), routeOver(100, parts{1: 50, 3: 50})}, []float64{3.0 / 7, 2.0 / 7, 2.0 / 7}},
	} {
		for i, got := range probabilities(c.routes) {
			if math.Abs(got-c.want[i]) > 1e-4 {
				t.Errorf("%s: route %d has %v, want %v", name, i, got, c.want[i])
			}
		}
	}
}
