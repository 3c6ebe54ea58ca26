package outline

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/planners/method"
	"github.com/evacsim/evacsim/internal/planners/zoning"
	"github.com/evacsim/evacsim/internal/sim"
)

// berth is the metres from a home within which the fire is taken to be upon it.
const berth = 50

// Threats has, by origin, when the fire is forecast to be upon any of its homes, and within the exposure distance. It is nil with no forecast.
type Threats []threat

type threat struct{ upon, near []hazards.Span }

// NewThreats takes a setup with a fire.
func NewThreats(setup *sim.Setup) Threats {
	threats, fire := make(Threats, len(setup.Origins)), setup.Fire
	for id := range threats {
		if home, known := setup.OriginPoint(sim.OriginID(id)); known {
			threats[id] = threat{fire.Hazard.AppendSpans(nil, home, berth), fire.Hazard.AppendSpans(nil, home, fire.ExposureDistance)}
		}
	}
	// The homes of a street may lie far from its typical one.
	for i := range setup.Trips {
		trip := &setup.Trips[i]
		if origin := &setup.Origins[trip.Origin]; method.IsPlannable(setup, trip) && !origin.HasHome && trip.Home != origin.Place {
			for _, span := range fire.Hazard.AppendSpans(nil, setup.Network.PlacePoint(trip.Home), berth) {
				if upon := &threats[trip.Origin].upon; !slices.Contains(*upon, span) {
					*upon = append(*upon, span)
				}
			}
		}
	}
	return threats
}

func (t Threats) of(z *zoning.Zone) (threats []threat) {
	for i := 0; t != nil && i < len(z.Origins); i++ {
		threats = append(threats, t[z.Origins[i]])
	}
	return threats
}

// Divide parts the streets that the fire will reach from the rest of their zone, so that they can go first and are never held with it.
func (t Threats) Divide(setup *sim.Setup, zones []zoning.Zone) (divided []zoning.Zone) {
	ready := make([][]engine.Time, len(setup.Origins))
	for i := range setup.Trips {
		if trip := &setup.Trips[i]; method.IsPlannable(setup, trip) {
			ready[trip.Origin] = append(ready[trip.Origin], trip.Ready)
		}
	}
	for _, z := range zones {
		parts := [2]zoning.Zone{z, z}
		for i := range parts {
			part := &parts[i]
			part.Origins, part.Ready = slices.DeleteFunc(slices.Clone(z.Origins), func(id sim.OriginID) bool { return (len(t[id].upon) > 0) == (i == 0) }), nil
			for _, id := range part.Origins {
				part.Ready = append(part.Ready, ready[id]...)
			}
			if slices.Sort(part.Ready); len(part.Origins) == 1 {
				part.Name, part.Mean = setup.Origins[part.Origins[0]].Name, 0
			} else if i == 1 {
				part.Name += " (in the fire's path)"
			}
		}
		if len(parts[0].Origins) == 0 || len(parts[1].Origins) == 0 {
			divided = append(divided, z)
		} else {
			divided = append(divided, parts[:]...)
		}
	}
	return divided
}

// Danger returns a test of whether the fire is upon any home of a zone between two times, or within half an hour after.
func (t Threats) Danger(z *zoning.Zone) func(from, until engine.Time) bool {
	const soon = 30 * engine.Minute
	var spans []hazards.Span
	for _, threat := range t.of(z) {
		spans = append(spans, threat.upon...)
	}
	return func(from, until engine.Time) bool { return overlaps(spans, from.Seconds(), (until + soon).Seconds()) }
}
