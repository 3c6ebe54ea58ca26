package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/stationfile"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// The watts of chargers whose file gives only their level. They are at the low end of each, so that queues are not understated.
const usualFastPower, usualLevel2Power = 50_000, 7_000

// listReader makes stations of a file's rows.
type listReader struct {
	*stationReader
	list *stationList
	rowFaults
	census
	outages []stations.Outage
	moments map[string]engine.Time // by their text, so that each is warned of once
}

func (r *stationReader) readFile(e *stationEntry) {
	l := r.openStations(e)
	if l == nil {
		return
	}
	f := &listReader{stationReader: r, list: l, rowFaults: rowFaults{section: e.Section, path: l.Path}, moments: map[string]engine.Time{}}
	f.outages, f.served = r.readOutages(e), map[string]bool{}
	f.checkDefaults()
	for _, fault := range l.Faults {
		f.reject(fault)
	}
	if e.Sound() && r.onward != nil && r.net.Projection == nil && l.Columns["node"] == "" {
		e.Check(l.key, locate.ErrNoCoordinates)
	}
	if e.Sound() && r.onward != nil {
		for i := range l.Rows {
			f.readRow(&l.Rows[i], i)
		}
		f.report()
	}
	f.reportTheRest()
}

// checkDefaults reads the entry's own values once, so that a mistake in them is not put down to every row.
func (r *listReader) checkDefaults() {
	l := r.list
	fail := func(key string, err error) {
		if meant, near := suggest.Nearest(l.defaults[key], l.header); near {
			err = fmt.Errorf("%w, or name a column, such as %q", err, meant)
		}
		l.Check(key, err)
	}
	termsReader{l.defaults, fail, r.momentReader(fail)}.station(fuels.Named(r.unstatedFuels()[0]))
	for _, key := range slices.Sorted(maps.Keys(l.Columns)) {
		l.Assume(key, "the column %q", l.Columns[key])
	}
	if l.Kind != stationfile.Plain {
		l.Assume("access", "public")
		l.Assume("fast_power", "%vkW", usualFastPower/1000)
		l.Assume("level2_power", "%vkW", usualLevel2Power/1000)
	} else if l.Columns["fuel"] == "" {
		l.Assume("fuel", "%s", r.usualFuel())
	}
}

func (r *listReader) momentReader(fail func(string, error)) func(key, written string) (engine.Time, bool) {
	return func(key, written string) (engine.Time, bool) {
		if at, known := r.moments[written]; known || written == "" {
			return at, known
		}
		if _, _, err := units.Moment(written, r.start); err != nil {
			fail(key, err)
			return 0, false
		}
		at, ok := r.moment(r.list.Section, key, moment(written))
		r.moments[written] = at
		return at, ok
	}
}

// unstatedFuels are those of a row that names none.
func (r *listReader) unstatedFuels() []string {
	if r.list.only != nil {
		return r.list.only
	}
	return []string{r.usualFuel()}
}

func (r *listReader) readRow(row *stationfile.Row, index int) {
	at, onMap := r.locateRow(row)
	if !onMap {
		return
	}
	supplies, unwanted := r.wanted(row)
	switch {
	case row.LeftOut != "":
		r.leftOut.add(row.LeftOut)
		return
	case supplies == nil:
		r.leftOut.add(unwanted)
		return
	case row.Private && r.list.Access != "all":
		r.leftOut.add("private or restricted (access: all keeps them)")
		return
	}
	place, distance, found := r.catchment.Station(at, *r.onward)
	if !found {
		r.leftOut.add("with no public road from the homes to a shelter nearby")
		return
	}
	var parts []stations.Station
	for _, supply := range supplies {
		parts = append(parts, r.readSupply(row, supply))
	}
	r.keep(row, distance)
	r.addSite(unusedName(r.taken, cmp.Or(row.Name, row.Node, fmt.Sprintf("%s#%d", tableStem(r.list.Path), index+1))), at, place, parts)
}

// locateRow does not draw a station onto the map from beyond its edge, where it would add ports that the town lacks.
func (r *listReader) locateRow(row *stationfile.Row) (locate.Position, bool) {
	at, onMap := r.locateListed(row.Place, r.list.Kind == stationfile.Plain, &r.leftOut, func(cause string) { r.reject(r.list.Fault(row, "%s", cause)) })
	if onMap && row.Node == "" && at.Distance > locate.LongSnap {
		if r.coverage == nil {
			r.coverage = locate.NewCoverage(r.net)
		}
		if onMap = r.coverage.Contains(at.Point); !onMap {
			r.leftOut.add(offTheMap)
		}
	}
	return at, onMap
}

// wanted returns a row's supplies of the fuels that count, each under its usual name, or else why there are none.
func (r *listReader) wanted(row *stationfile.Row) (supplies []stationfile.Supply, reason string) {
	used := r.fleetFuels()
	for _, s := range row.Supplies {
		names := r.unstatedFuels()
		if s.Fuel != "" {
			names = []string{fuels.Named(s.Fuel).Name}
		}
		for _, s.Fuel = range names {
			switch {
			case r.list.only != nil && !slices.Contains(r.list.only, s.Fuel):
				reason = cmp.Or(reason, "with other fuels")
			case !slices.Contains(used, s.Fuel):
				reason = cmp.Or(reason, fmt.Sprintf("with %s (which no vehicle type uses)", s.Fuel))
			case !slices.ContainsFunc(supplies, func(o stationfile.Supply) bool { return o.Fuel == s.Fuel && o.Level == s.Level }):
				supplies = append(supplies, s)
			}
		}
	}
	return supplies, reason
}

func (r *listReader) readSupply(row *stationfile.Row, supply stationfile.Supply) stations.Station {
	l, own, t := r.list, terms(supply.Terms), maps.Clone(r.list.defaults)
	// A default gives way to whatever in the row would clash with it.
	for key, rival := range map[string]string{"power": "rate", "rate": "power", "handling": "session", "session": "handling"} {
		if own.has(rival) {
			delete(t, key)
		}
	}
	for key := range t {
		r.served[key] = r.served[key] || !own.has(key)
	}
	maps.Copy(t, own)
	fuel := fuels.Named(supply.Fuel)
	if !t.has("power") && supply.Level != "" {
		key, given, usual := "level2_power", l.Level2Power, float64(usualLevel2Power)
		if supply.Level == stationfile.Fast {
			key, given, usual = "fast_power", l.FastPower, usualFastPower
		}
		r.served[key] = true
		if t["power"] = fmt.Sprintf("%.9gkW", cmp.Or(given, usual)/1000); given == 0 {
			r.assumed.add(fmt.Sprintf("with %s ports of %s (set %s)", supply.Level, t["power"], key))
		}
	} else if !t.statesSpeed() && fuel.Name == fuels.Electric {
		r.assumed.add(fmt.Sprintf("with ports of %s (set power)", fuel.Power))
	}
	if !t.has("ports") {
		r.assumed.add(fmt.Sprintf("with %s ports for %s (set ports)", fuel.Ports, fuel.Name))
	}
	fail := func(key string, err error) { r.reject(l.Fault(row, "%s: %v", cmp.Or(l.Columns[key], key), err)) }
	s := termsReader{t, fail, r.momentReader(fail)}.station(fuel)
	s.Name, s.Outages = cmp.Or(string(supply.Level), fuel.Name), append(s.Outages, r.outages...)
	return s
}
