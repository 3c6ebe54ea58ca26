package scenarios

import (
	"cmp"
	"math"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/firefile"
	"github.com/evacsim/evacsim/internal/scenarios/firetime"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

func (r *reader) readFire() {
	f := &r.file.Fire
	if !f.Given() {
		return
	}
	if f.Sound() && !f.Has("file") && len(f.Ignitions) == 0 {
		f.Fail("", "needs a file, or ignitions with spread, as in ignitions: [{lat: 39.8, lon: -121.5}] and spread: {rate: 45m/min}")
	}
	spec := readFireEffects(f)
	extent := hazards.Extent{Burn: orDefault(f.Section, "burn_duration", float32(f.BurnDuration.Seconds()), hazards.Forever, "no limit")}
	if r.net != nil {
		const margin = 10_000 // metres around the map in which the fire is worked out
		extent.Interest = r.net.Bound().Pad(max(margin, max(spec.ExposureDistance, r.triggerReach())+locate.LongestSnap, spec.SmokeDistance))
	}
	// Keys that could not be decoded would make any further message about a file misleading.
	decoded := f.Sound()
	spread, spreads := r.readSpread(f)
	var parts []hazards.Hazard
	if decoded && !f.Has("file") {
		refuse(f.Section, "a fire with no file", "crs", "read_as", "time", "point_radius")
	} else if decoded {
		hazard, last := r.readFireFile(f, extent)
		if parts = append(parts, hazard); spec.Kind == "fire" && !spreads {
			spec.KnownUntil = engine.Seconds(max(last, 0)).RoundUp(engine.Millisecond)
		}
	}
	if !spreads && len(f.Ignitions) > 0 || !f.Sound() || r.net == nil || len(parts) > 0 && parts[0] == nil {
		return
	}
	if spreads {
		parts = append(parts, hazards.FromSpread(spread, extent))
	}
	spec.Hazard = hazards.WithReach(hazards.Union(parts...), orDefault(f.Section, "reach", f.Reach, 0, "0m"))
	r.base.Fire = sim.NewFire(r.net, spec)
	r.checkFireMatters(f, r.base.Fire)
	r.checkSparedRoads(f, spec)
}

func readFireEffects(f *fireSection) sim.FireSpec {
	spec := sim.FireSpec{
		Kind:             string(orDefault(f.Section, "kind", f.Kind, "fire", "fire")),
		ExposureDistance: orDefault(f.Section, "exposure_distance", f.ExposureDistance, 500, "500m"),
	}
	if f.Assume("smoke", "none, so it slows nobody"); f.Smoke.Given() {
		spec.SmokeDensity, spec.SmokeDistance = f.Smoke.Density, orDefault(f.Smoke.Section, "distance", f.Smoke.Distance, 1000, "1km")
	}
	return spec
}

func (r *reader) readFireFile(f *fireSection, extent hazards.Extent) (hazard hazards.Hazard, last float64) {
	source, found := r.fireSource(f.Section, "file", f.File, f.CRS)
	times := r.readFireTime(&f.Time)
	if !found || !f.Time.Sound() {
		return nil, 0
	}
	return firefile.Read(source, firefile.Options{
		ReadAs: string(f.ReadAs), Recedes: cmp.Or(f.Kind, "fire") != "fire", PointRadius: f.PointRadius,
		Time: times, TimeSection: f.Time.Section, Extent: extent,
	})
}

func (r *reader) fireSource(s document.Section, key, written, crs string) (firefile.Source, bool) {
	path, found := r.tablePath(s, key, written)
	if found && r.net != nil && r.net.Projection == nil {
		s.Fail(key, "the map has no place on Earth, so the file cannot be laid on it; set network.crs, or use only ignitions at nodes")
		found = false
	}
	return firefile.Source{Path: path, CRS: crs, Net: r.net, Section: s, Key: key}, found
}

func (r *reader) readFireTime(t *fireTimeSection) firetime.Options {
	o := firetime.Options{Field: t.Field, End: t.End, Day: t.Day, Format: string(t.Format)}
	// A start with its own offset is the same moment whichever zone it is read in.
	if elsewhere, err := units.Timestamp(r.file.Start, time.FixedZone("", 3600)); err == nil {
		o.Start, o.StartHasZone = r.start, elsewhere.Equal(r.start)
	}
	var err error
	if t.Has("unit") && t.Has("format") {
		t.Fail("", "give unit for times since some zero, or format for dates and times of day, but not both")
	} else if t.Has("unit") {
		o.Unit, err = units.Duration.Unit(t.Unit)
		t.Check("unit", err)
	}
	if t.Has("zone") {
		o.Zone, err = firetime.Zone(t.Zone)
		t.Check("zone", err)
	}
	if t.Has("origin") {
		origin := r.fireMoment(t.Section, "origin", t.Origin)
		o.Origin = &origin
	}
	if t.Has("unburnt") {
		marker := math.NaN()
		if !strings.EqualFold(t.Unburnt, "none") {
			marker = number(t.Section, "unburnt", t.Unburnt, "", "")
		}
		o.Unburnt = &marker
	}
	return o
}

// fireMoment differs from moment in that a fire may begin before the start. It returns seconds.
func (r *reader) fireMoment(s document.Section, key string, written moment) float64 {
	const day = 24 * 3600
	seconds, nextDay, err := units.Moment(string(written), r.start)
	switch {
	case err != nil || seconds >= 0 && (!nextDay || seconds < day*3/4):
		at, _ := r.moment(s, key, written)
		return at.Seconds()
	case nextDay:
		seconds -= day
		s.Warn(key, "%s is taken as %s; for the next day, give the date too", written, firetime.Relative(seconds))
	case seconds < -30*day:
		s.Fail(key, "%s is more than 30 days before the start; give a later time", written)
	}
	return seconds
}

// checkFireMatters warns of a fire that cannot change the run, which is more often a slip than a finding.
func (r *reader) checkFireMatters(f *fireSection, fire *sim.Fire) {
	first := math.Inf(1)
	for id := range r.net.Links {
		if at, ever := fire.ReachesLink(network.LinkID(id)); ever {
			first = min(first, at)
		}
	}
	switch {
	case math.IsInf(first, 1):
		f.Warn("", "the %s never reaches a road of the map, so it closes none; check that it is where you meant", fire.Kind)
	case first >= r.base.Until.Seconds():
		f.Warn("", "the %s first reaches a road %s, which is not before until, when the run ends; check its times, or give a later until",
			fire.Kind, firetime.Relative(first))
	case first <= -1:
		f.Warn("", "the %s first reaches a road %s, so the run may begin with roads closed and homes overrun; check its times, or give an earlier start",
			fire.Kind, firetime.Relative(first))
	default:
		f.Assume("first_road", "reached %s", firetime.Relative(first))
	}
}

// checkSparedRoads warns of a fire from a fuel map in which roads cannot burn. A flood does spare a causeway.
func (r *reader) checkSparedRoads(f *fireSection, spec sim.FireSpec) {
	const aside, notable = 60, 300 // metres; the first is past a strip of two cells of the usual 30 m
	if f.Has("reach") || spec.Kind != "fire" {
		return
	}
	if spared := hazards.SparedRoad(r.net, spec.Hazard, aside); spared > notable {
		f.Warn("", "about %s of road stays open with fire on both sides, since it never burns itself; "+
			"to close roads that are near the fire, add reach: 30m, or confirm reach: 0m", units.FormatLength(spared))
	}
}
