package scenarios

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

type reverseSection struct {
	document.Section
	Road   string `yaml:"road"`
	Lat    string `yaml:"lat"`
	Lon    string `yaml:"lon"`
	From   string `yaml:"from"`
	To     string `yaml:"to"`
	Toward string `yaml:"toward"`
	Lanes  int    `yaml:"lanes" min:"1" max:"32"`
}

func (r *reader) readReversal(e *reverseSection, from, until engine.Time) {
	links := r.reversedLinks(e)
	if !e.Sound() || links == nil {
		return
	}
	var refusal error
	var metres, narrow float64
	byLanes := map[int32][]network.LinkID{}
	for _, id := range links {
		most, err := r.net.LanesToGive(id)
		if err != nil {
			refusal = err
			continue
		}
		lanes := min(cmp.Or(int32(e.Lanes), most), most)
		if metres += float64(r.net.Links[id].Length); int(lanes) < e.Lanes {
			narrow += float64(r.net.Links[id].Length)
		}
		byLanes[lanes] = append(byLanes[lanes], id)
		r.checkOverlap(e, id, from, until)
	}
	switch {
	case metres == 0:
		e.Check("", refusal)
		return
	case slices.ContainsFunc(links, r.net.MeetsRoundabout):
		e.Warn("", "the road meets a roundabout, which keeps its direction and its lanes, and may limit the flow")
	case refusal != nil:
		e.Warn("", "%v; it keeps its direction", refusal)
	}
	if narrow > 0 {
		e.Warn("lanes", "%s of the road has fewer lanes to give, and gives all", units.FormatLength(narrow))
	}
	e.Assume("lanes", "all")
	e.Assume("length", "%s", units.FormatLength(metres))
	for _, lanes := range slices.Sorted(maps.Keys(byLanes)) {
		r.base.Reversals = append(r.base.Reversals, sim.TimedReversal{Links: byLanes[lanes], Lanes: lanes, From: from, Until: until})
	}
}

func (r *reader) checkOverlap(e *reverseSection, id network.LinkID, from, until engine.Time) {
	for _, other := range r.base.Reversals {
		if e.Sound() && other.From < until && from < other.Until && (slices.Contains(other.Links, id) || slices.Contains(other.Links, r.net.Links[id].Reverse)) {
			e.Fail("", "an earlier event has %s reversed at the same time; end that one first, with for", r.net.Describe(id))
		}
	}
}

// reversedLinks lists those that give their lanes.
func (r *reader) reversedLinks(e *reverseSection) (links []network.LinkID) {
	where := &closeSection{Section: e.Section, Lat: e.Lat, Lon: e.Lon, From: e.From, To: e.To}
	switch keys := strings.Join(e.Among("road", "lat", "lon", "from", "to"), " "); {
	case keys != "road" && keys != "lat lon" && keys != "from to":
		e.Fail("", "say what is reversed in one way: by road, by lat and lon, or by from and to")
	case r.net == nil:
	case keys == "from to":
		refuse(e.Section, "a link named by from and to, which gives its lanes to the other direction", "toward")
		return r.linksBetween(where)
	case keys == "road":
		road, err := locate.Road(r.net, e.Road)
		if e.Check("road", err) {
			return r.leadingAway(e, road)
		}
	default:
		if link, found := r.linkAt(where, "is reversed"); found && r.net.Links[link].Reverse != network.None {
			return r.leadingAway(e, []network.LinkID{link, r.net.Links[link].Reverse})
		} else if found && e.Has("toward") {
			return r.leadingAway(e, []network.LinkID{link})
		} else if found {
			return []network.LinkID{link}
		}
	}
	return nil
}

func (r *reader) leadingAway(e *reverseSection, road []network.LinkID) []network.LinkID {
	names := r.shelterNames()
	index := slices.Index(names, e.Toward)
	if nearest, found := suggest.Nearest(e.Toward, names); index < 0 && found && e.Has("toward") {
		e.Fail("toward", "no shelter is named %q; did you mean %q?", e.Toward, nearest)
	} else if index < 0 {
		e.Fail("toward", "say which way the road is to run, with toward and one of the shelters: %s", strings.Join(names, ", "))
	}
	if index < 0 || len(r.base.Shelters) < len(names) {
		return nil
	}
	place := r.base.Shelters[index].Place
	links := r.net.LeadingAway(road, place)
	if unused := r.unusedWayTo(place); slices.Contains(road, unused) {
		links = append(links, unused)
	}
	if links == nil {
		e.Fail("", "no lane of that road leads away from %q, so there is none to reverse; of a divided road, choose the other half", e.Toward)
	}
	return links
}

// unusedWayTo is the direction of a place's own two-way road by which nobody would come to it, or None.
func (r *reader) unusedWayTo(place network.Place) network.LinkID {
	targets := r.net.AppendTargets(nil, place, 0)
	if place.Junction != network.None || len(targets) < 2 {
		return network.None
	}
	targets[1].Goal = 1
	var used [2]bool
	tree := r.net.TreeTo(targets, network.TreeOptions{})
	for _, trip := range r.base.Trips {
		if !trip.Background && trip.Home.OnMap() {
			if route := tree.FromPlace(trip.Home); route.Exists() {
				used[tree.Goal(route)] = true
			}
		}
	}
	if used[0] == used[1] {
		return network.None
	}
	return targets[slices.Index(used[:], false)].Link
}

// declareReversible comes last, since everything else is placed on the plain map.
func (r *reader) declareReversible() {
	var links []network.LinkID
	for _, timed := range r.base.Reversals {
		links = append(links, timed.Links...)
	}
	if links == nil {
		return
	}
	if net, err := r.net.WithReversible(links); r.file.Check("events", err) {
		r.net, r.base.Fire = net, r.base.Fire.Along(net)
	}
}
