package scenarios

import (
	"cmp"
	"fmt"
	"strings"
)

const draftTemplate = `# An evacsim scenario. The demand, the departure curve and the shelters are assumptions:
# replace them with what you know before you rely on a result. "evacsim check FILE" lists any mistakes.
format: 1
name: %s
seed: 1
# start: 2025-08-01T14:00:00-07:00   # lets any time be a clock time, such as "14:30"
# until: 48h

network:
  file: %s
  # edits:
  #   - {road: Main Street, lanes: 2, speed: 35mph}

demand:
  # The vehicles are %s.
  - spread: residential
    vehicles: %d
    households: %d   # for the record only: vehicles decides the traffic
    # order: 10min           # when these people are told to leave
    # within: zone.geojson
  # Entries add up, so a table of all the homes replaces the one above. It needs the columns lat and lon.
  # - {file: homes.csv, vehicles_per_household: 1.5}

# How long people take to get ready: instant, uniform, gamma, rayleigh, s-curve or a table.
departure: {curve: gamma, mean: %s, shape: 3}

# These are exits, %s. Remove any that does not lead to safety.
# With a capacity, or an admission rate such as "admit: 1200/h", an exit becomes a shelter.
shelters:
%s  # - {name: School, %s, capacity: 300}   # in vehicles

%s# events:
#   - {time: 20min, close: {road: Main Street}, for: 1h}

%s`

const fleetHint = `# fleet:
#   - {name: car, share: 0.9}
#   - {name: trailer, share: 0.05}
#   - {name: ev, share: 0.05, battery: 60kWh, charge: [0.2, 0.9]}

# stations:
#   - {file: alt_fuel_stations.csv}   # an AFDC export or a table; "from: map" reads an OpenStreetMap file's own

`

const fireHint = `# A fire is read from a file, or spreads from where it starts, or both.
# fire:
#   file: perimeters.geojson
#   time: {field: minutes, unit: min}
#   ignitions: [{%s}]
#   spread: {rate: 30m/min, wind: {from: NE, speed: 30km/h}}
`

const tableTemplate = `# An evacsim scenario. The demand is the network's own table of trips, which may be an ordinary hour's and no
# evacuation: replace it with what you know before you rely on a result. "evacsim check FILE" lists any mistakes.
format: 1
name: %s
seed: 1
# until: 48h

network:
  file: %s

demand:
  # Each destination is an exit, unless a shelter has its name.
  - od: %s
    %s

# When the vehicles set off: instant, uniform, gamma, rayleigh, s-curve or a table.
departure: {curve: uniform, over: 1h}

# shelters:
#   - {name: "2", node: 2, capacity: 1500}
`

func (d *draft) text() string {
	if d.table != "" {
		size := "scale: 1"
		if d.vehicles > 0 {
			size = fmt.Sprintf("vehicles: %d", d.vehicles)
		}
		return fmt.Sprintf(tableTemplate, quote(d.name), quote(d.mapName), quote(d.table), size)
	}
	var exits strings.Builder
	anyPlace := "lat: 39.76, lon: -121.62"
	for _, exit := range d.exits {
		place := fmt.Sprintf("lat: %.6f, lon: %.6f", exit.lat, exit.lon)
		switch {
		case exit.offEarth:
			anyPlace = "node: 17"
			fmt.Fprintf(&exits, "  - {name: %s, node: %s}\n", quote(exit.name), quote(exit.node))
		case exit.node == "":
			fmt.Fprintf(&exits, "  - {name: %s, %s}\n", quote(exit.name), place)
		default:
			fmt.Fprintf(&exits, "  - {name: %s, node: %s}   # %s\n", quote(exit.name), quote(exit.node), place)
		}
	}
	return fmt.Sprintf(draftTemplate, quote(d.name), quote(d.mapName), d.demandBasis, d.vehicles, d.households,
		guessedMeanDeparture, d.exitBasis, exits.String(), anyPlace, cmp.Or(d.fleet, fleetHint), cmp.Or(d.fire, fmt.Sprintf(fireHint, anyPlace)))
}
