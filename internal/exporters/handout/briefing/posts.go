package briefing

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/units"
)

// Post is a junction to staff.
type Post struct {
	Junction network.JunctionID
	Name     string
	Duties   []Duty // the most pressing first
	Vehicles int    // that the plan sends through it
}

// Duty is a reason to staff a junction.
type Duty struct {
	Reason Reason
	Text   string
}

// Reason is a kind of Duty.
type Reason uint8

// The reasons, the most pressing first.
const (
	ReversalEnd Reason = iota // where reversed lanes stop, and traffic could meet them head on
	ReversalStart
	Release
	Crossing
	Merge
	SideRoad
)

func (r Reason) String() string {
	return [...]string{"reversal_end", "reversal_start", "release", "crossing", "merge", "side_road"}[r]
}

type roster map[network.JunctionID][]Duty

func (r roster) add(j network.JunctionID, reason Reason, format string, args ...any) {
	r[j] = appendNew(r[j], Duty{reason, fmt.Sprintf(format, args...)})
}

func (b *Briefing) findPosts() {
	duties := roster{}
	b.guardReversals(duties)
	b.releaseZones(duties)
	b.watchConflicts(duties)
	for _, j := range slices.Sorted(maps.Keys(duties)) {
		slices.SortStableFunc(duties[j], func(x, y Duty) int { return cmp.Compare(x.Reason, y.Reason) })
		var in, out float64
		for _, id := range b.net.Incoming(j) {
			in += b.onLink[id]
		}
		for _, id := range b.net.Outgoing(j) {
			out += b.onLink[id]
		}
		b.Posts = append(b.Posts, Post{j, b.JunctionName(j), duties[j], whole(max(in, out))})
	}
	slices.SortStableFunc(b.Posts, func(x, y Post) int {
		return cmp.Or(cmp.Compare(x.Duties[0].Reason, y.Duties[0].Reason), y.Vehicles-x.Vehicles)
	})
}

func (b *Briefing) guardReversals(duties roster) {
	for i, s := range b.Stretches {
		title := fmt.Sprintf("R%d%s", i+1, prefixed(" on ", s.Road))
		duties.add(s.From, ReversalStart, "Reversal %s begins: lead traffic into the reversed lanes.", title)
		duties.add(s.To, ReversalEnd, "Reversal %s ends: let nobody enter the reversed lanes against the flow.", title)
		for k, id := range s.Links[1:] {
			j := b.net.Links[id].From
			if slices.ContainsFunc(b.linksAt(j), func(other network.LinkID) bool { return !b.sameRoad(other, id) && !b.sameRoad(other, s.Links[k]) }) {
				duties.add(j, SideRoad, "A side road meets reversal %s: let nobody turn against the flow.", title)
			}
		}
	}
}

// sameRoad also knows the donor of a reversed link that is one-way.
func (b *Briefing) sameRoad(id, receiver network.LinkID) bool {
	road, declared := b.net.Reversible(id)
	return id == receiver || declared && road.Receiver == receiver
}

// releaseZones finds where each zone with a pace can be held: at its node, or else at the junctions where its vehicles
// have all come together or first meet those of another zone, so that holding them there holds up nobody else.
func (b *Briefing) releaseZones(duties roster) {
	const shared, leastShare = -2, 0.1
	userOf := slices.Repeat([]int{none}, len(b.net.Links))
	for _, s := range b.streams {
		for _, link := range s.links {
			if userOf[link] == none {
				userOf[link] = s.zone
			} else if userOf[link] != s.zone {
				userOf[link] = shared
			}
		}
	}
	for _, streams := range classify(b.streams, func(s stream) int { return s.zone }) {
		z := &b.Zones[streams[0].zone]
		if !slices.ContainsFunc(z.Groups, func(i int) bool { return b.Plan.Groups[i].Rate > 0 }) {
			continue
		}
		trunk, held := streams[0].links, map[network.JunctionID]float64{}
		for _, s := range streams {
			trunk = sharedEnd(trunk, s.links)
		}
		for _, s := range streams {
			exit := len(s.links) - len(trunk)
			if i := slices.IndexFunc(s.links[:exit], func(id network.LinkID) bool { return userOf[id] == shared }); i >= 0 {
				exit = i
			}
			if exit == 0 && b.Setup.Origins[s.origin].Place.Junction != none {
				held[b.net.Links[s.links[0]].From] += s.vehicles
			} else if exit > 0 || userOf[s.links[0]] != shared {
				held[b.net.Links[s.links[max(exit-1, 0)]].To] += s.vehicles
			}
		}
		for j, vehicles := range held {
			if vehicles >= leastShare*float64(z.Vehicles) {
				duties.add(j, Release, "%s", z.release(vehicles))
			}
		}
	}
}

// release gives a post its share of the zone's pace.
func (z *Zone) release(vehicles float64) string {
	pace := "by"
	if share := vehicles / float64(z.Vehicles); len(z.Orders) == 1 && share*z.Orders[0].Rate >= 1 {
		pace = fmt.Sprintf("at %s an hour, in the times of", units.FormatCount(whole(min(share*z.Orders[0].Rate, 1e9))))
	}
	return fmt.Sprintf("Release %s of %s %s sheet %s.", units.Count(whole(vehicles), "vehicle"), z.Title(), pace, z.Tag)
}
