package plans

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// Reversals finds the links that a file reverses, on the map as it was before any became reversible.
func (f *File) Reversals(net *network.Network) (reversals []Reversal, findings []Finding) {
	for i, entry := range f.reversed {
		r, faults := findReversal(net, entry)
		if faults == nil && slices.ContainsFunc(reversals, func(other Reversal) bool { return other.Link == r.Link || other.Link == net.Links[r.Link].Reverse }) {
			faults = []error{fmt.Errorf("the road of %s is already reversed, one way or the other; keep one entry", net.Describe(r.Link))}
		}
		for _, fault := range faults {
			findings = append(findings, Finding{Impossible, "reversal", "reversed." + strconv.Itoa(i), fault.Error()})
		}
		if faults == nil {
			reversals = append(reversals, r)
		}
	}
	return reversals, findings
}

func findReversal(net *network.Network, entry reversalEntry) (r Reversal, faults []error) {
	fail := func(format string, args ...any) (Reversal, []error) { return r, []error{fmt.Errorf(format, args...)} }
	ends, faults := findNodes(net, entry.From, entry.To)
	if faults != nil {
		return r, faults
	}
	for _, end := range ends {
		if end.junction == none {
			return fail("node %s is in the middle of a road, and lanes reverse from junction to junction; name the junctions at its ends", end.id)
		}
	}
	all := joining(net, ends[0].junction, ends[1].junction)
	links := all.where(func(id network.LinkID) bool { return entry.Link == "" || label(net, id) == entry.Link })
	switch {
	case len(all) == 0 && len(joining(net, ends[1].junction, ends[0].junction)) > 0:
		return fail("the road runs only from node %s to node %s; swap them, since they name the link that gives up its lanes", entry.To, entry.From)
	case len(all) == 0:
		return fail("no road leads straight from node %s to node %s; give an entry for each link between two junctions", entry.From, entry.To)
	case len(links) != 1:
		return fail(`say which link %s is meant, with "link": %s`, all.ends(net), all.labels(net))
	}
	if most, err := net.LanesToGive(links[0]); err != nil {
		return fail("%v; remove the entry", err)
	} else if entry.Lanes > int(most) {
		return fail("%s has %s to give, and not %d; give fewer", net.Describe(links[0]), units.Count(int(most), "lane"), entry.Lanes)
	}
	return Reversal{links[0], int32(entry.Lanes)}, nil
}

// Reversed returns a setup whose roads are as the plan's drivers find them. It is for reading routes, and not for running.
func (p Plan) Reversed(setup *sim.Setup) *sim.Setup {
	if len(p.Reversals) == 0 {
		return setup
	}
	var loans []network.Loan
	for _, r := range p.Reversals {
		road, _ := setup.Network.Reversible(r.Link)
		lanes := cmp.Or(r.Lanes, road.Lanes)
		loans = append(loans, network.Loan{Donor: r.Link, Lent: lanes, Ordered: lanes})
	}
	reversed := *setup
	reversed.Network = setup.Network.Arranged(loans)
	return &reversed
}

// Declare makes reversible, in a setup, the roads that a planner's new plan reverses. Only then has it the dormant links that the plan's routes may drive.
func (p Plan) Declare(setup *sim.Setup) error {
	net, err := setup.Network.WithReversible(Donors(p.Reversals))
	if err == nil {
		setup.Network, setup.Fire = net, setup.Fire.Along(net)
	}
	return err
}

// Donors lists the links that give lanes.
func Donors(reversals []Reversal) (donors []network.LinkID) {
	for _, r := range reversals {
		donors = append(donors, r.Link)
	}
	return donors
}

// Reversing returns an undeclared plan with other reversals. That numbers the dormant links anew, and the routes follow.
// The groups in cut drove a one-way road that is reversed no longer, and need new links.
func (p Plan) Reversing(net *network.Network, reversals []Reversal) (_ Plan, cut []int) {
	renumbered, now := map[network.LinkID]network.LinkID{}, net.Receivers(Donors(reversals))
	for donor, was := range net.Receivers(Donors(p.Reversals)) {
		if is, stays := now[donor]; net.IsDormant(was) && stays {
			renumbered[was] = is
		}
	}
	p.Reversals, p.Groups = reversals, slices.Clone(p.Groups)
	for i := range p.Groups {
		g := &p.Groups[i]
		if !slices.ContainsFunc(g.Links, net.IsDormant) {
			continue
		}
		g.Links = slices.Clone(g.Links)
		for j, id := range g.Links {
			if is, stays := renumbered[id]; stays {
				g.Links[j] = is
			} else if net.IsDormant(id) {
				g.Links, cut = nil, append(cut, i)
				break
			}
		}
	}
	return p, cut
}
