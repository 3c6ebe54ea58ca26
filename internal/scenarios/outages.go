package scenarios

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"golang.org/x/text/unicode/norm"
)

// readOutages reads those that a station's entry lists.
func (r *reader) readOutages(e *stationEntry) (outages []stations.Outage) {
	for _, o := range e.Outages {
		from, until := r.period(o.Section, o.Time, o.For)
		o.Assume("ports", "all")
		outages = append(outages, stations.Outage{From: from, Until: until, Ports: o.Ports})
	}
	return outages
}

func refuseTooManyPorts(s document.Section, ports int, station *stations.Station) {
	if station.Ports > 0 && ports > station.Ports && s.Sound() {
		s.Fail("ports", "the station has only %s; give fewer, or leave this out for all", units.Count(station.Ports, "port"))
	}
}

// readOutage reads an event, which strikes the stations that meet all of its keys.
func (r *reader) readOutage(o *outageSection, from, until engine.Time) {
	if !o.Has("within") {
		refuse(o.Section, "an outage without within", "crs")
	}
	if len(r.file.Stations) == 0 {
		o.Fail("", "the scenario has no stations; add some, or remove the event")
	}
	if !o.Sound() || r.stationSites == nil {
		return
	}
	all, struck := r.base.Energy.Stations, r.struckBy(o)
	if len(struck) == 0 && o.Sound() {
		o.Fail("", "strikes none of the %s on the map; widen it, or remove the event", units.Count(len(all), "station"))
	}
	o.Assume("ports", "all")
	o.Assume("station", "%s", units.Count(len(struck), "station"))
	for _, i := range struck {
		if o.Has("station") && len(struck) == 1 {
			refuseTooManyPorts(o.Section, o.Ports, &all[i])
		}
		all[i].Outages = append(all[i].Outages, stations.Outage{From: from, Until: until, Ports: min(o.Ports, all[i].Ports)})
	}
}

func (r *reader) struckBy(o *outageSection) (struck []int) {
	all := r.base.Energy.Stations
	if o.Station = norm.NFC.String(o.Station); o.Has("station") && r.stationSites[o.Station] == nil && len(all) > 0 {
		o.Fail("station", "there is no station named %q on the map; %s", o.Station, suggest.Remedy(o.Station, slices.Sorted(maps.Keys(r.stationSites))))
	}
	names, sold := fuelNames(o.Fuel), r.stationFuels()
	for _, name := range names {
		if !slices.Contains(sold, name) && len(all) > 0 {
			o.Fail("fuel", "no station has %s; %s", name, suggest.Remedy(name, sold))
		}
	}
	inside := r.outageArea(o)
	for i := range all {
		if (!o.Has("station") || slices.Contains(r.stationSites[o.Station], i)) && (!o.Has("fuel") || slices.Contains(names, all[i].Fuel)) &&
			(!o.Has("within") || planar.MultiPolygonContains(inside, all[i].Point)) {
			struck = append(struck, i)
		}
	}
	return struck
}

func (r *reader) outageArea(o *outageSection) orb.MultiPolygon {
	if !o.Has("within") {
		return nil
	}
	zone, ok := r.zone(o.Section, "within", o.Within, o.CRS)
	if !ok {
		return nil
	}
	area, err := zone.Project(r.net)
	o.Check("within", err)
	return area
}
