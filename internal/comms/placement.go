package comms

import (
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/comms/grid"
	"github.com/evacsim/evacsim/internal/network"
)

// Shares of the spacing.
const (
	// widestGap is how far a road may be from a unit. Units a whole spacing apart leave holes between them.
	widestGap = 2.0 / 3
	siteStep  = 1.0 / 30 // between the sites that are tried along a road
)

// PlaceUnits sets units a spacing apart, on main roads first and at junctions where it can. It then adds one wherever
// a road is still more than two thirds of the spacing from any.
func PlaceUnits(net *network.Network, spacing float64) ([]Unit, error) {
	if !(spacing >= 10) || math.IsInf(spacing, 0) {
		return nil, errors.New("roadside units must be at least 10 m apart")
	}
	byClass := make([][]*network.Link, len(network.RoadClassNames))
	for id := range net.Links {
		if link := &net.Links[id]; link.Reverse == network.None || int(link.Reverse) > id {
			byClass[link.Class] = append(byClass[link.Class], link)
		}
	}
	p := placer{sites: grid.New(spacing), step: siteStep * spacing}
	for _, p.apart = range [...]float64{spacing, widestGap * spacing} {
		for _, links := range byClass {
			for _, link := range links {
				p.try(net.Junctions[link.From].Point, link)
				p.try(net.Junctions[link.To].Point, link)
			}
			for _, link := range links {
				p.tryAlong(link)
			}
		}
	}
	return p.units, nil
}

type placer struct {
	units       []Unit
	sites       grid.Grid
	apart, step float64
	near        []int32 // the units that ruled out the last site searched, and so most likely the next
}

func (p *placer) tryAlong(link *network.Link) {
	ahead := p.step
	for i := 1; i < len(link.Shape); i++ {
		from, to := link.Shape[i-1], link.Shape[i]
		length := planar.Distance(from, to)
		for ; ahead < length; ahead += p.step {
			share := ahead / length
			p.try(orb.Point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}, link)
		}
		ahead -= length
	}
}

func (p *placer) try(site orb.Point, link *network.Link) {
	// The hair's breadth lets a site stand exactly one spacing on, whatever the rounding.
	radius := p.apart * (1 - 1e-9)
	for _, unit := range p.near {
		if planar.DistanceSquared(site, p.units[unit].Point) <= radius*radius {
			return
		}
	}
	if p.near = p.sites.AppendWithin(p.near[:0], site, radius); len(p.near) > 0 {
		return
	}
	name := fmt.Sprint("unit ", len(p.units)+1)
	if link.Name != "" {
		name += " (" + link.Name + ")"
	}
	p.sites.Add(int32(len(p.units)), site)
	p.units = append(p.units, Unit{name, site})
}
