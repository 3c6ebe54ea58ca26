package plans

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"golang.org/x/text/unicode/norm"
)

// Demand is what a plan must know of a scenario's trips, and one seed's Setup does not show.
type Demand struct {
	Trips  []sim.Trip // a Type is None where it is dealt for each seed
	Shares []float64  // of the deal, by type
	Named  []NamedTrips
}

// NamedTrips are those of a demand entry or a zone, under a name or a node's id. Several may have one name.
type NamedTrips struct {
	Name     string
	From, To int
}

// names finds what the words of a plan stand for.
type names struct {
	*sim.Setup
	origins map[string][]sim.OriginID
	known   []string // the names of origins, those of whole entries first
	unknown int      // the origins that were not found
	// fixed and dealt are, by origin, the types that the scenario gives it and those that a seed may.
	fixed, dealt [][]int32
}

// spelling makes equal the two ways to write an accent, and a space that was pasted from a web page.
func spelling(name string) string {
	return norm.NFC.String(strings.TrimSpace(strings.ReplaceAll(name, "\u00a0", " ")))
}

func newNames(setup *sim.Setup, demand Demand) *names {
	n := &names{Setup: setup, origins: map[string][]sim.OriginID{}, fixed: make([][]int32, len(setup.Origins)), dealt: make([][]int32, len(setup.Origins))}
	for _, named := range demand.Named {
		name := spelling(named.Name)
		if _, known := n.origins[name]; !known {
			n.known = append(n.known, name)
		}
		origins := n.origins[name]
		for _, trip := range demand.Trips[named.From:named.To] {
			origins = append(origins, trip.Origin)
		}
		slices.Sort(origins)
		n.origins[name] = slices.Clone(slices.Compact(origins))
	}
	n.readTypes(demand)
	for id, origin := range setup.Origins {
		name := spelling(origin.Name)
		if n.fixed[id] == nil && n.dealt[id] == nil {
			continue // it has only background traffic, or none
		} else if _, known := n.origins[name]; !known {
			n.known = append(n.known, name)
		}
		n.origins[name] = []sim.OriginID{sim.OriginID(id)}
	}
	return n
}

func (n *names) readTypes(demand Demand) {
	var deck []int32
	for kind, share := range demand.Shares {
		if share > 0 {
			deck = append(deck, int32(kind))
		}
	}
	for _, trip := range demand.Trips {
		switch fixed := &n.fixed[trip.Origin]; {
		case trip.Background:
		case trip.Type == none:
			n.dealt[trip.Origin] = deck
		case !slices.Contains(*fixed, trip.Type):
			*fixed = append(*fixed, trip.Type)
		}
	}
}

// typesAt lists the types that some origins may have, and reports whether their numbers change with the seed.
func (n *names) typesAt(origins []sim.OriginID) (types []int32, dealt bool) {
	for _, id := range origins {
		types, dealt = append(append(types, n.fixed[id]...), n.dealt[id]...), dealt || len(n.dealt[id]) > 1
	}
	slices.Sort(types)
	return slices.Compact(types), dealt
}

func (n *names) findOrigins(name string) (origins []sim.OriginID, err error) {
	// vehicles.csv puts an apostrophe before a name that a spreadsheet would run.
	for _, name := range []string{name, strings.TrimPrefix(name, "'")} {
		if origins := n.origins[spelling(name)]; len(origins) > 0 {
			return origins, nil
		}
	}
	if _, junction, known := n.Network.Node(name); known && junction != none {
		for id := range n.Origins {
			if n.Origins[id].Place.Junction == junction && (n.fixed[id] != nil || n.dealt[id] != nil) {
				origins = append(origins, sim.OriginID(id))
			}
		}
	}
	if origins == nil {
		// A plan for another town would have each of its thousands of names compared with as many.
		const mostSuggestions = 50
		if n.unknown++; n.unknown > mostSuggestions {
			n.known = nil
		}
		return nil, fmt.Errorf("no vehicles start at an origin, demand entry, zone or node of that name; %s",
			remedy(name, n.known, "take one from origins.csv, or give the demand entry a name"))
	}
	return origins, nil
}

func (n *names) isAt(place network.Place, node string) bool {
	_, junction, known := n.Network.Node(node)
	return known && junction != none && place.Junction == junction
}

// remedy offers no near miss for an id, since 18 is no misspelling of 17, and does not list a whole town.
func remedy(word string, candidates []string, otherwise string) string {
	const few = 12
	if nearest, found := suggest.Nearest(word, candidates); found && nearest != word && strings.Trim(word, "0123456789") != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	} else if len(candidates) == 0 || len(candidates) > few {
		return otherwise
	}
	var quoted []string
	for _, candidate := range candidates {
		quoted = append(quoted, fmt.Sprintf("%q", candidate))
	}
	return "use " + suggest.List(quoted, "or")
}

func (n *names) findShelter(name string) (sim.ShelterID, error) {
	var known []string
	for _, shelter := range n.Shelters {
		if !shelter.Background {
			known = append(known, spelling(shelter.Name))
		}
	}
	if id := slices.Index(known, spelling(name)); id >= 0 {
		return sim.ShelterID(id), nil
	}
	atNode := func(s sim.Shelter) bool { return n.isAt(s.Place, name) }
	id := slices.IndexFunc(n.Shelters[:len(known)], atNode)
	if id < 0 {
		return none, fmt.Errorf("there is no shelter %.60q; %s", name, remedy(name, known, "take a name from the scenario's shelters"))
	} else if slices.ContainsFunc(n.Shelters[id+1:len(known)], atNode) {
		return none, fmt.Errorf("several shelters are at node %s; give the name of one", name)
	}
	return sim.ShelterID(id), nil
}

func (n *names) findType(name string) (int32, error) {
	var known []string
	for _, t := range n.Types {
		known = append(known, spelling(t.Name))
	}
	if kind := slices.Index(known, spelling(name)); kind >= 0 {
		return int32(kind), nil
	}
	return none, fmt.Errorf("there is no vehicle type %.60q; %s", name, remedy(name, known, "take a name from the scenario's fleet"))
}
