package rolling

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/sim"
)

// The parameters of C-logit, which the thesis does not give.
const (
	dispersion = 1.0 / 30 // a second: a route that takes half a minute longer is e times less likely
	mostRoutes = 5        // to one shelter
)

// pick draws one of a site's routes to a shelter, or returns nil for None.
func (s *site) pick(shelter sim.ShelterID, draw float64) *route {
	var routes []*route
	for _, r := range s.routes {
		if r.shelter == shelter && r.cost < blockedCost && len(routes) < mostRoutes {
			routes = append(routes, r)
		}
	}
	if routes == nil {
		return nil
	}
	for i, probability := range probabilities(routes) {
		if draw -= probability; draw < 0 {
			return routes[i]
		}
	}
	return routes[0]
}

// probabilities is the thesis's 2.11 and 2.12, with the sign that makes a slower route less likely. The commonality
// factor is Cascetta's with both parameters 1, so that two routes which are nearly one share the chance of one.
func probabilities(routes []*route) []float64 {
	weights, sum := make([]float64, len(routes)), 0.0
	for i, r := range routes {
		var common float64
		for _, other := range routes {
			common += r.overlap(other)
		}
		weights[i] = math.Exp(-dispersion*(r.cost-routes[0].cost)) / common
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}

// overlap is the seconds on empty roads that two routes share, over the geometric mean of their own.
func (r *route) overlap(other *route) float64 {
	if r == other || r.free == 0 || other.free == 0 {
		return 1
	}
	var shared float64
	for i, link := range r.links {
		if slices.Contains(other.links, link) {
			shared += float64(r.parts[i])
		}
	}
	return shared / math.Sqrt(r.free*other.free)
}
