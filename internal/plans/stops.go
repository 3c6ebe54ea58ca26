package plans

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
	"github.com/paulmach/orb/planar"
)

// sharedPowertrain is one that stands for all of some types, which must be alike to share their stops. Where none runs out, their fuel is unknown.
func (n *names) sharedPowertrain(types []int32) (*energy.Powertrain, error) {
	all := n.Energy.Powertrains
	if all == nil {
		return &energy.Powertrain{}, nil
	}
	first := &all[types[0]]
	if slices.ContainsFunc(types, func(kind int32) bool { return all[kind].Fuel != first.Fuel || all[kind].RunsOut() != first.RunsOut() }) {
		return nil, errors.New(`its vehicles do not all take the same fuel; give the group a "type"`)
	} else if first.Fuel == "" {
		return nil, errors.New("its vehicles have no fuel, and so no use for a station; remove the stops, or choose another type")
	}
	return first, nil
}

// findStation chooses, of those that a stop may mean, the fastest that has a powertrain's fuel.
func (n *names) findStation(stop stopEntry, powertrain *energy.Powertrain) (int32, error) {
	all, wanted := n.Energy.Stations, spelling(stop.Station)
	point, _, isNode := n.Network.Node(stop.Node)
	isExact := slices.ContainsFunc(all, func(s stations.Station) bool { return spelling(s.Name) == wanted })
	best, exists := int32(none), false
	var known []string
	for i := range all {
		s := &all[i]
		known = append(known, s.Name)
		// A site with several fuels or kinds of port is a station for each, named as in "mall (hydrogen)".
		isNamed := wanted == "" || spelling(s.Name) == wanted || !isExact && strings.HasPrefix(spelling(s.Name), wanted+" (")
		isThere := stop.Node == "" || isNode && (n.isAt(s.Place, stop.Node) || !n.Network.IsPlanning() && planar.Distance(s.Point, point) < nearEnough)
		if !isNamed || !isThere {
			continue
		}
		exists = true
		if (powertrain.Fuel == "" || s.Fuel == powertrain.Fuel) && (best == none || s.Speed(powertrain) > all[best].Speed(powertrain)) {
			best = int32(i)
		}
	}
	switch {
	case len(all) == 0:
		return none, errors.New("the scenario has no stations; add them, or remove the stops")
	case !exists:
		return none, fmt.Errorf("there is no station %s; %s", stop, remedy(wanted, known, `take a name from stations.csv`))
	case best == none:
		return none, fmt.Errorf("the station %s has no %s; choose one that has", stop, powertrain.Fuel)
	}
	return best, nil
}

func (s stopEntry) String() string {
	switch {
	case s.Node == "":
		return fmt.Sprintf("%.60q", s.Station)
	case s.Station == "":
		return fmt.Sprintf("at node %.40s", s.Node)
	}
	return fmt.Sprintf("%.60q at node %.40s", s.Station, s.Node)
}
