package sim

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/hazards"
	"github.com/evacsim/evacsim/internal/network"
)

// FireSpec is a fire, or a flood or plume, as a scenario gives it.
type FireSpec struct {
	Hazard           hazards.Hazard
	Kind             string // "fire", "flood" or "plume"
	ExposureDistance float64
	KnownUntil       engine.Time // the last time in its file, after which it cannot grow; 0 if that does not limit it
	// Within SmokeDistance of burning ground, smoke has an optical density of SmokeDensity a metre.
	SmokeDistance, SmokeDensity float64
}

// Fire is a FireSpec laid along the roads. It never changes, so runs with many seeds share one.
type Fire struct {
	FireSpec
	burning, exposed, smoky hazards.Roads
	links                   []linkFire
	changes                 []fireChange // in order of time
	vicinity                []nearLink
	lastArrival, lastSweep  engine.Time
	paceInSmoke             float32
}

type linkFire struct {
	alight, closed, atEnd []hazards.Span // when any of it burns; some that is in sight of its start; the junction at its end
	bound                 orb.Bound
}

// fireChange is a time at which one of a link's spans begins or ends.
type fireChange struct {
	at   engine.Time
	link network.LinkID
}

// sight is the least distance, in metres, from which a driver sees that the road burns.
const sight = 100

// NewFire prepares a fire for a network.
func NewFire(net *network.Network, spec FireSpec) *Fire {
	const fineStep, coarseStep = 5, 25 // metres
	along := func(within float64) hazards.Roads {
		return *hazards.AlongRoads(net, spec.Hazard, within, min(max(within/10, fineStep), coarseStep))
	}
	f := &Fire{FireSpec: spec, burning: along(0), exposed: along(spec.ExposureDistance), paceInSmoke: 1}
	if spec.SmokeDensity > 0 {
		f.smoky, f.paceInSmoke = along(spec.SmokeDistance), paceInSmoke(spec.SmokeDensity)
	}
	return f.indexed(net)
}

// Along returns the fire, which may be nil, for a network that may have gained dormant links since it was prepared.
func (f *Fire) Along(net *network.Network) *Fire {
	if f == nil || len(net.Links) == len(f.links) {
		return f
	}
	wider := &Fire{
		FireSpec: f.FireSpec, paceInSmoke: f.paceInSmoke,
		burning: f.burning.WithDormant(net), exposed: f.exposed.WithDormant(net), smoky: f.smoky.WithDormant(net),
	}
	return wider.indexed(net)
}

func (f *Fire) indexed(net *network.Network) *Fire {
	f.links, f.lastArrival = make([]linkFire, len(net.Links)), timeOf(f.burning.LastArrival())
	for i := range f.links {
		id, link := network.LinkID(i), &f.links[i]
		link.alight, link.closed = f.burning.SpansUpTo(id, hazards.Forever), f.burning.SpansUpTo(id, sight)
		link.atEnd = f.burning.AppendSpans(nil, network.Spot{Link: id, Pos: net.Links[id].Length})
		link.bound = net.Links[id].Shape.Bound()
		for _, span := range slices.Concat(link.alight, link.closed, link.atEnd) {
			if f.changes = append(f.changes, fireChange{timeOf(span.From), id}); span.Until != hazards.Forever {
				f.changes = append(f.changes, fireChange{timeOf(span.Until), id})
			}
		}
	}
	slices.SortFunc(f.changes, func(a, b fireChange) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.link, b.link)) })
	f.changes = slices.Compact(f.changes)
	f.findVicinity(net)
	return f
}

// Reaches is when the fire first reaches a point, no sooner than the start; or engine.Never.
func (f *Fire) Reaches(p orb.Point) engine.Time {
	if spans := f.Hazard.AppendSpans(nil, p, 0); len(spans) > 0 {
		return timeOf(spans[0].From)
	}
	return engine.Never
}

// SpansOn lists when any part of a link burns, and when any is within the exposure distance.
func (f *Fire) SpansOn(link network.LinkID) (burning, near []hazards.Span) {
	return f.links[link].alight, f.exposed.SpansUpTo(link, hazards.Forever)
}

// ReachesLink is when the fire first reaches any part of a link, in seconds. That may be before the start.
func (f *Fire) ReachesLink(link network.LinkID) (seconds float64, ever bool) {
	from := f.burning.HullOf(link).From
	return float64(from), from != hazards.Forever
}

// timeOf puts a hazard's time on the clock, no sooner than the start. It rounds up, so that a span holds at its From and not at its Until.
func timeOf(seconds float32) engine.Time {
	if seconds > 1e9 {
		return engine.Never
	}
	return engine.Seconds(float64(max(seconds, 0))).RoundUp(engine.Millisecond)
}

func secondsOf(t engine.Time) float32 { return float32(t.Seconds()) }

func anyContains(spans []hazards.Span, t engine.Time) bool {
	return slices.ContainsFunc(spans, func(span hazards.Span) bool { return span.Contains(secondsOf(t)) })
}

// firstFrom is the first time in some spans that is not before a time, or Never.
func firstFrom(spans []hazards.Span, t engine.Time) engine.Time {
	for _, span := range spans {
		if span.Until > secondsOf(t) {
			return max(timeOf(span.From), t)
		}
	}
	return engine.Never
}
