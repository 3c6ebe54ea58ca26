package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/scenarios/departure"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// group is a demand entry whose homes are not yet on roads: that has to wait for the shelters.
type group struct {
	*demandEntry
	order      engine.Time
	curve      departure.Curve
	kind       int32
	shelter    sim.ShelterID
	sites      []site         // of a point, a table or a file of points
	zones      []demandZone   // of a file of polygons
	streets    locate.Streets // of a spread
	flows      []flow         // of an origin-destination table
	waves      []wave         // once it is housed
	vehicles   int
	households float64 // of a point or a spread
}

// site is a point, a row of a table, or a feature.
type site struct {
	name       string
	line       int // in its table, or the number of its feature
	isFeature  bool
	at         locate.Position
	onMap      bool
	home       orb.Point // on the plane, even if it is far from any road
	hasHome    bool
	order      engine.Time // in place of its entry's
	hasOrder   bool
	vehicles   int
	households float64
}

// readDemand returns the entries that have no problem.
func (r *reader) readDemand() (groups []*group) {
	f := &r.file
	common := departure.Instant()
	if f.Departure.Given() {
		common = r.readCurve(&f.Departure)
	} else if slices.ContainsFunc(f.Demand, func(d demandEntry) bool { return !d.Has("departure") }) {
		f.Assume("departure", "instant")
		f.Warn("departure", "none is given, so everyone is ready to leave the moment they are told to")
	}
	r.listShelters()
	total, names, shelters := 0, map[string]bool{}, r.shelterNames()
	for i := range f.Demand {
		g := &group{demandEntry: &f.Demand[i], curve: common}
		if g.Given() {
			r.readHomes(g)
		}
		if g.Name != "" && names[g.Name] {
			g.Fail("name", "another entry is named %q; rename one", g.Name)
		}
		names[g.Name] = true
		r.readOrderOf(g)
		g.kind = int32(indexOf(g.Section, "type", g.Type, "vehicle type", r.typeNames()))
		g.shelter = sim.ShelterID(indexOf(g.Section, "to", g.To, "shelter", shelters))
		if g.To != "" && len(shelters) == 0 && f.Demand[0].Has("od") && !g.Has("od") {
			g.Fail("to", "there is no shelter named %q; list it under shelters", g.To)
		}
		if g.Departure.Given() {
			g.curve = r.readCurve(&g.Departure)
		}
		if g.Sound() {
			groups, total = append(groups, g), total+g.vehicles
		}
	}
	if total > limits.Vehicles {
		f.Fail("demand", "has %s, and the limit is %s; check the numbers", units.Count(total, "vehicle"), units.FormatCount(limits.Vehicles))
		return nil
	}
	if total == 0 && len(groups) == len(f.Demand) && len(groups) > 0 {
		f.Fail("demand", "has no vehicles; give some")
	}
	return groups
}

func (r *reader) readHomes(g *group) {
	if g.Has("vehicles") && g.Has("vehicles_per_household") {
		g.Fail("", "vehicles and vehicles_per_household both give the number of vehicles; keep one")
	}
	if !g.Has("od") {
		refuse(g.Section, "an entry without od", "scale")
	}
	isLayer := geodata.IsFile(os.ExpandEnv(g.File))
	if !isLayer {
		refuse(g.Section, "an entry without a file of polygons or points", "zone_name", "order_field", "partial")
	}
	if !isLayer && !g.Has("within") {
		refuse(g.Section, "an entry without a geographic file", "crs")
	}
	switch {
	case g.Has("od"):
		refuse(g.Section, "an origin-destination table", "file", "lat", "lon", "node", "spread", "within", "households", "vehicles_per_household", "to")
		r.readFlows(g, r.shelterNames())
	case isLayer:
		refuse(g.Section, "a file of polygons or points", "lat", "lon", "node", "spread", "within")
		r.readFeatures(g)
	case g.Has("file"):
		refuse(g.Section, "a table", "node", "spread", "within")
		r.readHouseholds(g)
	case g.Has("spread"):
		refuse(g.Section, "a spread", "lat", "lon", "node")
		g.readCounts()
		r.readStreets(g)
	case len(g.Among("lat", "lon", "node")) > 0:
		refuse(g.Section, "a point", "within")
		at, found := r.position(g.Section, g.placeKeys)
		if g.readCounts(); found {
			g.sites = []site{{
				name: cmp.Or(g.Name, g.Node, g.coordinates()), at: at, onMap: true, vehicles: g.vehicles, households: g.households,
			}}
			if g.Node == "" {
				g.sites[0].home, g.sites[0].hasHome = at.Point, true
			}
		}
	case g.Sound():
		g.Fail("", "says nowhere that its vehicles start; give lat and lon, node, file, od or spread")
	}
}

// coordinates names a point without a comma or a minus sign, which would need guarding in a CSV file.
func (g *group) coordinates() string {
	degrees := func(written numberOrColumn, hemispheres string) string {
		value, _ := units.Number(string(written))
		if value < 0 {
			hemispheres = hemispheres[1:]
		}
		return fmt.Sprintf("%.5f%c", math.Abs(value), hemispheres[0])
	}
	return degrees(g.Lat, "NS") + " " + degrees(g.Lon, "EW")
}

func (g *group) readCounts() {
	most := fmt.Sprint(limits.Vehicles)
	vehicles := number(g.Section, "vehicles", g.Vehicles, "0", most)
	g.households = number(g.Section, "households", g.Households, "0", most)
	switch {
	case vehicles != math.Trunc(vehicles):
		g.Fail("vehicles", "%s is not a whole number; round it", g.Vehicles)
	case g.Has("vehicles") && !g.Has("households"):
		g.households = vehicles
	case g.Has("vehicles"):
	case g.Has("households"):
		vehicles = g.households * g.perHousehold()
	case g.Sound():
		g.Fail("", `"vehicles" is missing; add it, as in vehicles: 600, or give households and vehicles_per_household`)
	}
	g.vehicles = new(rounder).add(vehicles)
}

func (g *group) perHousehold() float64 {
	if !g.Has("vehicles_per_household") {
		g.Assume("vehicles_per_household", "1")
		g.Warn("", "each household is taken to leave in one vehicle; set vehicles_per_household to confirm or change that")
	}
	return cmp.Or(g.PerHousehold, 1)
}

func (r *reader) readStreets(g *group) {
	if g.Within == "" {
		if r.net != nil {
			g.streets = locate.HomeStreets(r.net, nil)
		}
		return
	}
	if zone, ok := r.zone(g.Section, "within", g.Within, g.CRS); ok && r.net != nil {
		var err error
		g.streets, err = zone.Streets(r.net)
		g.Check("within", err)
	}
}

// vehiclesByLink puts the demand on the nearest roads, whether or not they lead anywhere.
func vehiclesByLink(groups []*group, links int) []float64 {
	vehicles := make([]float64, links)
	atSite := func(s site) {
		if s.onMap {
			vehicles[s.at.Nearest.Link] += float64(s.vehicles)
		}
	}
	along := func(streets locate.Streets, count int) {
		perMetre := float64(count) / streets.Metres()
		for _, stretch := range streets.Stretches {
			vehicles[stretch.Link] += perMetre * float64(stretch.To-stretch.From)
		}
	}
	for _, g := range groups {
		for _, s := range g.sites {
			atSite(s)
		}
		for _, z := range g.zones {
			if along(z.streets, z.vehicles); len(z.streets.Stretches) == 0 {
				atSite(z.site)
			}
		}
		for _, f := range g.flows {
			vehicles[f.start.Nearest.Link] += float64(f.vehicles)
		}
		along(g.streets, g.vehicles)
	}
	return vehicles
}
