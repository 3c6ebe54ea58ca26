package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

// The defaults here are those of comms.Defaults, which a test checks.
type commsSection struct {
	document.Section
	Penetration  float64      `yaml:"penetration" unit:"share" required:"0.3"`
	Architecture architecture `yaml:"architecture" default:"cloud"`
	Beacon       engine.Time  `yaml:"beacon" default:"100s" min:"0.05s" max:"1d"`
	Units        unitsOnRoads `yaml:"rsus"`
	Backhaul     engine.Time  `yaml:"backhaul" default:"200ms" min:"0s" max:"1h"`
	ServiceTime  engine.Time  `yaml:"service_time" default:"0.05ms" min:"0s" max:"1h"`
	ServerQueue  int          `yaml:"server_queue" default:"10000" min:"0" max:"100000000"`

	Relay        int            `yaml:"relay" default:"0" min:"0" max:"8"`
	Acknowledged bool           `yaml:"acknowledged" default:"false"`
	Nakagami     float64        `yaml:"nakagami" min:"0.5" max:"100"`
	PathLoss     float64        `yaml:"path_loss" default:"2" min:"2" max:"6"`
	BeaconBytes  int            `yaml:"beacon_bytes" default:"100" min:"1" max:"2000"`
	OrderBytes   int            `yaml:"order_bytes" default:"300" min:"1" max:"2000"`
	Category     accessCategory `yaml:"category" default:"best-effort"`
	OrderLife    engine.Time    `yaml:"order_life" default:"5min" min:"0s" max:"1d"`
}

type unitsOnRoads struct {
	document.Section
	Range   float64     `yaml:"range" unit:"length" default:"1km" min:"1m" max:"100km"`
	Spacing float64     `yaml:"spacing" unit:"length" min:"50m" max:"1000km"`
	Sites   []siteEntry `yaml:"sites"`
}

type siteEntry struct {
	document.Section
	Name string `yaml:"name"`
	placeKeys
}

type (
	architecture   string
	accessCategory string
)

func (architecture) Choices() []string { return []string{comms.Cloud: "cloud", comms.Fog: "fog"} }
func (accessCategory) Choices() []string {
	return []string{radio.Voice: "voice", radio.Video: "video", radio.BestEffort: "best-effort", radio.Background: "background"}
}

func (r *reader) readComms() {
	c := &r.file.Comms
	if !c.Given() {
		return
	}
	config := comms.Defaults()
	config.Units = r.readUnits(&c.Units)
	if c.Assume("nakagami", "no fading"); !c.Sound() || config.Units == nil {
		return
	}
	category := radio.Category(slices.Index(c.Category.Choices(), string(c.Category)))
	config.Architecture = comms.Architecture(slices.Index(c.Architecture.Choices(), string(c.Architecture)))
	config.Backhaul, config.ServiceTime, config.ServerQueue, config.OrderLife = c.Backhaul, c.ServiceTime, c.ServerQueue, c.OrderLife
	config.Beacon, config.Order = comms.Message{Bytes: int32(c.BeaconBytes), Category: category}, comms.Message{Bytes: int32(c.OrderBytes), Category: category}
	config.AcknowledgedBeacons, config.RelayHops = c.Acknowledged, c.Relay
	config.Radio.Range, config.Radio.Exponent, config.Radio.Nakagami = c.Units.Range, c.PathLoss, c.Nakagami
	// No error, so that one setting can turn a scenario from cloud to fog.
	if unused := c.Among("backhaul", "service_time", "server_queue"); config.Architecture == comms.Fog && len(unused) > 0 {
		c.Warn(unused[0], "has no effect in fog, where each unit decides by itself")
	}
	if r.net.IsPlanning() {
		c.Warn("", "distances between vehicles and units are taken from the drawing of this planning network; check that it is to scale")
	}
	if c.Check("", config.Check()) {
		r.base.Comms = &sim.Comms{Config: config, Penetration: c.Penetration, BeaconPeriod: c.Beacon}
	}
}

func (r *reader) readUnits(u *unitsOnRoads) (all []comms.Unit) {
	const usualSpacing = 1.5 // ranges
	switch {
	case u.Has("spacing") && u.Has("sites"):
		u.Fail("", "has both spacing and sites; keep one")
	case u.Has("sites") && len(u.Sites) == 0:
		u.Fail("sites", "is empty; list some places, as in sites: [{lat: 39.75, lon: -121.6}], or give a spacing")
	case u.Has("sites"):
		for i := range u.Sites {
			site := &u.Sites[i]
			unit := comms.Unit{Name: cmp.Or(site.Name, site.Node, fmt.Sprint("unit ", i+1)), Point: r.pointOfSite(site, u.Range)}
			if slices.ContainsFunc(all, func(other comms.Unit) bool { return other.Name == unit.Name }) {
				site.Fail("", "another unit is named %q; rename one", unit.Name)
			}
			all = append(all, unit)
		}
	case u.Sound() && r.net != nil:
		spacing := cmp.Or(u.Spacing, max(usualSpacing*u.Range, 50))
		u.Assume("spacing", "%s", units.FormatLength(spacing))
		var err error
		all, err = comms.PlaceUnits(r.net, spacing)
		u.Check("spacing", err)
	}
	if r.net == nil {
		return nil
	}
	return all
}

// pointOfSite does not snap: a mast may stand well away from the roads that it serves.
func (r *reader) pointOfSite(site *siteEntry, reach float64) orb.Point {
	if r.net == nil || r.net.Projection == nil || !site.Has("lat") {
		at, _ := r.position(site.Section, site.placeKeys)
		return at.Point
	}
	lonLat := orb.Point{number(site.Section, "lon", site.Lon, "-180", "180"), number(site.Section, "lat", site.Lat, "-90", "90")}
	if !isPlace(site.Section) {
		return orb.Point{}
	}
	point := r.net.Projection.ToPlane(lonLat)
	if _, _, found := r.net.Snap(point, reach, nil); found {
		return point
	}
	if _, onMap := locate.At(r.net, lonLat); onMap {
		site.Warn("", "no road is within the range of %s, so this unit will hear nothing", units.FormatLength(reach))
	} else {
		site.Warn("", "will hear nothing: %s", locate.Explain(r.net, lonLat))
	}
	return point
}

// readUnitOutage reads an event that strikes the named units, or all of them, inside any area that it gives.
func (r *reader) readUnitOutage(o *outageSection, from, until engine.Time) {
	refuse(o.Section, "an outage of roadside units", "station", "fuel", "ports")
	if !r.file.Comms.Given() {
		o.Warn("rsus", "has no effect, since the scenario has no comms")
	}
	if !o.Sound() || r.base.Comms == nil {
		return
	}
	var names []string
	for _, unit := range r.base.Comms.Units {
		names = append(names, unit.Name)
	}
	all := slices.Equal(o.Units, []string{"all"})
	for _, name := range o.Units {
		if !all && !slices.Contains(names, name) {
			o.Fail("rsus", "there is no unit named %q; %s", name, suggest.Remedy(name, append([]string{"all"}, names...)))
		}
	}
	outage, inside := sim.UnitOutage{From: from, Until: until}, r.outageArea(o)
	for i, unit := range r.base.Comms.Units {
		if (all || slices.Contains(o.Units, unit.Name)) && (!o.Has("within") || planar.MultiPolygonContains(inside, unit.Point)) {
			outage.Units = append(outage.Units, int32(i))
		}
	}
	if len(outage.Units) == 0 && o.Sound() {
		o.Fail("", "strikes none of the %s; widen it, or remove the event", units.Count(len(names), "roadside unit"))
	}
	r.base.Comms.Outages = append(r.base.Comms.Outages, outage)
}
