package roads

import "github.com/evacsim/evacsim/internal/network"

// Capacity is the vehicles an hour that a link carries: what a planning network states, or else an estimate from its lanes and the
// junction at its end, up to any limit that the map states.
func Capacity(net *network.Network, id network.LinkID) float64 {
	link := &net.Links[id]
	if net.IsPlanning() && net.Stated[id].Capacity > 0 {
		return net.Stated[id].Capacity * 3600
	}
	const headway, spacing = 1.6, 8 // seconds behind the car ahead, and metres that a standing car takes
	perLane := 3600 / (headway + spacing/float64(link.Speed))
	estimate := perLane * float64(link.Lanes) * passingShare(net, link)
	if link.Capacity > 0 {
		return min(float64(link.Capacity)*3600, estimate)
	}
	return estimate
}

// passingShare is what the junction at a link's end leaves of its flow, by the turn that it hinders least.
func passingShare(net *network.Network, link *network.Link) float64 {
	best := 0.0
	for lane := range int(link.Lanes) {
		for _, id := range net.Successors(link.Lane(lane)) {
			switch connector := &net.Tracks[id]; {
			case connector.Signal != none:
				best = max(best, 0.5)
			case connector.Rule == network.Proceed:
				best = 1
			case connector.Rule == network.GiveWay:
				best = max(best, 0.6)
			default:
				best = max(best, 0.45)
			}
		}
	}
	if best == 0 {
		return 1 // the road leaves the map
	}
	return best
}
