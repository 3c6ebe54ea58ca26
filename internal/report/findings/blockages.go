package findings

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// blockages are the lanes that fuel and charge took away. Their delay is charged to the link, and so would pass for its junction's.
type blockages struct {
	spills  map[network.LinkID]results.StationUse // the station with the most queueing on the link
	empties map[network.LinkID]int                // vehicles that ran out, in either direction
}

func findBlockages(r *sim.Result) blockages {
	net, b := r.Setup.Network, blockages{map[network.LinkID]results.StationUse{}, map[network.LinkID]int{}}
	for _, use := range results.StationUses(r) {
		for _, link := range linksInto(net, use.Station.Place) {
			if use.OnRoadTime > b.spills[link].OnRoadTime {
				b.spills[link] = use
			}
		}
	}
	for id, v := range r.Vehicles {
		if results.EmptyAt(r, id) == engine.Never || v.Depart == engine.Never {
			continue
		}
		if link := emptyLink(r, id); link != none {
			if b.empties[link]++; net.Links[link].Reverse != none {
				b.empties[net.Links[link].Reverse]++
			}
		}
	}
	return b
}

// linksInto returns the links on which vehicles queue for a place.
func linksInto(net *network.Network, place network.Place) (links []network.LinkID) {
	for _, target := range net.AppendTargets(nil, place, 0) {
		if target.Pos > 0 || place.Junction == none {
			links = append(links, target.Link)
		}
	}
	return links
}

// stationToBlame finds one whose own customers had most of a link's delay, or whose queue stood there for much of the link's use.
func (m *siteMap) stationToBlame(id network.LinkID) (station int32, found bool) {
	use, spilled := m.spills[id]
	return int32(use.ID), spilled && (2*use.OnRoadTime >= m.Links[id].CausedDelay || 4*use.Spilled >= m.Links[id].LastUsed.Seconds())
}

// otherCauses names what blocked a bottleneck's worst approach besides its control.
func (m *siteMap) otherCauses(b *Bottleneck) (causes []string) {
	worst := b.Approaches[0]
	if use, spilled := m.spills[worst]; spilled && b.Control != StationQueue {
		causes = append(causes, "the queue for "+use.Title+" reached this road")
	}
	if empties := m.empties[worst]; empties > 0 {
		causes = append(causes, units.Count(empties, "vehicle")+" ran out here")
	}
	return causes
}
