package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

// override replaces a built-in value with the one given, or else records it as a default.
func override[Stored, Written float32 | float64](s document.Section, key, unit string, value *Stored, given Written) {
	if s.Assume(key, "%.4g%s", *value, unit); s.Has(key) {
		*value = Stored(given)
	}
}

func (r *reader) readTraffic() {
	t, habits := &r.file.Traffic, vehicles.DefaultHabits()
	t.Following = cmp.Or(t.Following, following(micro.FollowingModels[0]))
	t.Assume("following", "%s", t.Following)
	habit := func(key string, value *engine.Time, given engine.Time) {
		if t.Assume(key, "%vs", value.Seconds()); t.Has(key) {
			*value = given
		}
	}
	habit("step", &habits.Step, t.Step)
	habit("patience", &habits.Patience, t.Patience)
	habit("assertion", &habits.Assertion, t.Assertion)
	habit("courtesy", &habits.Courtesy, t.Courtesy)
	habit("gap_margin", &habits.GapMargin, t.GapMargin)
	if habits.Step > 0 && engine.Second%habits.Step != 0 {
		t.Fail("step", "does not divide a second evenly; use 1s, 0.5s, 0.25s, 0.2s or 0.1s")
	}
	r.base.Habits = habits
}

func (r *reader) readFleet() {
	f := &r.file
	if len(f.Fleet) == 0 {
		car, _ := vehicles.Body(vehicles.BodyNames[0], string(f.Traffic.Following))
		r.base.Types, r.shares = []vehicles.Type{car}, []float64{1}
		f.Assume("fleet", "all cars, %vm long, with a headway of %vs and a gap of %vm when standing", car.Length, car.Headway, car.MinGap)
		return
	}
	for i := range f.Fleet {
		entry := &f.Fleet[i]
		if entry.Name != "" && slices.Contains(r.typeNames(), entry.Name) {
			entry.Fail("name", "another vehicle type is named %q; rename one", entry.Name)
		}
		r.base.Types, r.powertrains = append(r.base.Types, r.readType(entry)), append(r.powertrains, readPowertrain(entry))
	}
	if !slices.ContainsFunc(f.Fleet, func(e fleetEntry) bool { return !e.Sound() }) {
		r.readShares()
	}
}

func (r *reader) typeNames() []string {
	names := make([]string, len(r.base.Types))
	for i := range names {
		names[i] = r.base.Types[i].Name
	}
	return names
}

func (e *fleetEntry) shape() string {
	if e.Body == "" && slices.Contains(vehicles.BodyNames, e.Name) {
		return e.Name
	}
	return cmp.Or(string(e.Body), vehicles.BodyNames[0])
}

func (r *reader) readType(e *fleetEntry) vehicles.Type {
	model := string(cmp.Or(e.Following, r.file.Traffic.Following))
	e.Assume("body", "%s", e.shape())
	e.Assume("following", "%s", model)
	t, _ := vehicles.Body(e.shape(), model)
	t.Name = e.Name
	override(e.Section, "length", "m", &t.Length, e.Length)
	override(e.Section, "min_gap", "m", &t.MinGap, e.MinGap)
	override(e.Section, "max_speed", "m/s", &t.MaxSpeed, e.MaxSpeed)
	override(e.Section, "accel", "m/s2", &t.Accel, e.Accel)
	override(e.Section, "decel", "m/s2", &t.Decel, e.Decel)
	override(e.Section, "headway", "s", &t.Headway, e.Headway.Seconds())
	override(e.Section, "dawdle", "", &t.Dawdle, e.Dawdle)
	if model != "krauss" {
		refuse(e.Section, "the "+model+" model", "dawdle")
	}
	if step := r.base.Habits.Step; e.Headway > 0 && e.Headway < step {
		e.Fail("headway", "is shorter than the %vs between a driver's decisions; lengthen it, or shorten traffic.step", step.Seconds())
	}
	readSpeedFactor(&e.SpeedFactor, &t.SpeedFactor)
	return t
}

func readSpeedFactor(s *speedFactorSection, factor *vehicles.Spread) {
	usual := *factor
	override(s.Section, "mean", "", &factor.Mean, s.Mean)
	override(s.Section, "deviation", "", &factor.Deviation, s.Deviation)
	// The usual limits would cut off most of another mean's or a wider spread's drivers, so they move along.
	if factor.Mean != usual.Mean || factor.Deviation != usual.Deviation {
		reach := min(3*factor.Deviation, 0.8*factor.Mean)
		factor.Min, factor.Max = factor.Mean-reach, factor.Mean+reach
	}
	override(s.Section, "min", "", &factor.Min, s.Min)
	override(s.Section, "max", "", &factor.Max, s.Max)
	if s.Sound() && (factor.Mean < factor.Min || factor.Mean > factor.Max) {
		s.Fail("", "the mean, %.4g, is not between min, %.4g, and max, %.4g; change one of them", factor.Mean, factor.Min, factor.Max)
	}
}

func (r *reader) readShares() {
	const tolerance = 0.0101 // three shares of 0.33 mean thirds
	f := &r.file
	if len(f.Fleet) == 1 && !f.Fleet[0].Has("share") {
		f.Fleet[0].Assume("share", "1")
		r.shares = []float64{1}
		return
	}
	var sum float64
	for _, entry := range f.Fleet {
		sum += entry.Share
		if !entry.Has("share") && !slices.ContainsFunc(f.Demand, func(d demandEntry) bool { return d.Type == entry.Name }) &&
			!slices.ContainsFunc(f.Background, func(b backgroundEntry) bool { return b.Type == entry.Name }) {
			entry.Fail("", "%q has no share and no demand has it as its type; add one, as in share: 0.2", entry.Name)
			sum = math.NaN()
		}
	}
	if !slices.ContainsFunc(f.Demand, func(d demandEntry) bool { return !d.Has("type") }) &&
		!slices.ContainsFunc(f.Background, func(b backgroundEntry) bool { return !b.Has("type") }) {
		return
	}
	if math.Abs(sum-1) > tolerance {
		f.Fail("fleet", "the shares sum to %.6g; make them sum to 1", sum)
	}
	for _, entry := range f.Fleet {
		r.shares = append(r.shares, entry.Share/sum)
	}
}
