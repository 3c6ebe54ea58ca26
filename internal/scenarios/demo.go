package scenarios

import (
	"bytes"

	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/network"
)

// Demo is the name of the built-in example. A file of that name is ./demo.
const Demo = "demo"

func isDemo(input string) bool { return input == Demo }

func draftFromTown(town generate.TownMap, name, mapName string, vehicles int) *draft {
	d := &draft{name: name, mapName: mapName, exitBasis: "where the roads leave the map"}
	d.setDemand(town.Households, "", vehicles)
	for _, exit := range town.Exits {
		d.exits = append(d.exits, draftExit{name: exit.Name, lat: exit.Lat, lon: exit.Lon})
	}
	return d
}

// demoFire comes down from the hills to the north-east, and cuts the eastern highway while it is still in use.
const demoFire = `fire:
  ignitions: [{lat: 38.642, lon: -120.684}]
  spread:
    rate: 45m/min
    wind: [{from: NE, speed: 30km/h}, {time: 50min, from: ENE, speed: 25km/h, rate: 30m/min}]
  burn_duration: 1h
  smoke: {density: 0.05/m, distance: 500m}
`

// demoFleet has one car in five electric, and some of those nearly flat.
const demoFleet = `fleet:
  - {name: car, share: 0.8}
  - {name: ev, share: 0.2, battery: 60kWh, reserve: 10%, charge_to: 25%, charge: {table: [[0.015, 0], [0.1, 0.08], [0.3, 0.3], [0.9, 1]]}}

stations:
  - {name: Market, lat: 38.6203, lon: -120.7200, ports: 4, power: 150kW, site_power: 400kW, forecourt: 8}
  - {name: Library, lat: 38.6165, lon: -120.7268, ports: 2, power: 50kW, forecourt: 8}

`

func loadDemo(_ string, options Options) (*Scenario, error) {
	town, _ := remember(options.Maps, Demo, func() (generate.TownMap, error) { return generate.Town(generate.TownOptions{Seed: 1}), nil })
	d := draftFromTown(town, "Demo town", "demo.osm", options.Vehicles)
	d.fleet, d.fire = demoFleet, demoFire
	return d.load(Demo, options, func(o importers.Options) (*network.Network, error) {
		return importers.Read(d.mapName, bytes.NewReader(town.OSM), o)
	})
}

// ForTown returns the text of a scenario for a generated town, to be saved beside its map.
func ForTown(town generate.TownMap, mapName string) string {
	return draftFromTown(town, stem(mapName), mapName, 0).text()
}
