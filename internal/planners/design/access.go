package design

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/design/outline"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/sim"
)

// keepWaysOut looks for drivers whom a plan's wholly reversed roads cut off from where they are bound.
// It has the site keep a lane of those roads, and reports whether there were any, so that the design must be made again.
func keepWaysOut(site *outline.Site, setup *sim.Setup, after *network.Network, plan plans.Plan) (mended bool) {
	if !slices.ContainsFunc(plan.Reversals, func(r plans.Reversal) bool { return after.Links[r.Link].Lanes == 0 }) {
		return false
	}
	bound := make([][]network.Place, len(setup.Shelters)) // the homes of those who may drive to each shelter
	for _, g := range plan.Groups {
		for _, id := range g.Origins {
			bound[g.Shelter] = append(bound[g.Shelter], setup.Origins[id].Place)
		}
	}
	for _, trip := range setup.Trips {
		if trip.Shelter != none {
			bound[trip.Shelter] = append(bound[trip.Shelter], trip.Home)
		}
	}
	kept := len(site.KeptTwoWay)
	for id, homes := range bound {
		if homes == nil {
			continue
		}
		treeOn := func(net *network.Network) *network.Tree {
			return net.TreeTo(net.AppendTargets(nil, setup.Shelters[id].Place, 0), network.TreeOptions{})
		}
		usual, reversed := treeOn(setup.Network), treeOn(after)
		for _, home := range homes {
			if !home.OnMap() || reversed.FromPlace(home).Exists() || !usual.FromPlace(home).Exists() {
				continue
			}
			links, _ := usual.Links(usual.FromPlace(home))
			for _, link := range links {
				if after.Links[link].Lanes == 0 && !slices.Contains(site.KeptTwoWay, link) {
					site.KeptTwoWay = append(site.KeptTwoWay, link)
				}
			}
		}
	}
	return len(site.KeptTwoWay) > kept
}
