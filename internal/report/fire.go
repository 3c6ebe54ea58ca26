package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/footprint"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// fireWords are what the page calls a fire, flood or plume and its effects.
type fireWords struct{ Kind, Title, Now, Past, Exposure, Smoke string }

// wordsFor returns nil for a run with no fire.
func wordsFor(fire *sim.Fire) *fireWords {
	if fire == nil {
		return nil
	}
	words := fireWords{Kind: "fire", Title: "Fire", Now: "Burning", Past: "Burnt out"}
	switch fire.Kind {
	case "flood":
		words = fireWords{Kind: "flood", Title: "Flood", Now: "Under water", Past: "Water has receded"}
	case "plume":
		words = fireWords{Kind: "plume", Title: "Plume", Now: "In the plume", Past: "Plume has passed"}
	}
	if words.Exposure = formatMetres(fire.ExposureDistance); fire.SmokeDensity > 0 {
		words.Smoke = formatMetres(fire.SmokeDistance)
	}
	return &words
}

func formatMetres(metres float64) string { return formatRounded(metres) + " m" }

// moment is a time of the run, or beyond it, for a table.
type moment struct{ After, Clock string }

func (s *subject) moment(seconds float64) moment {
	if seconds <= 0 {
		return moment{}
	}
	return moment{units.FormatDuration(seconds), s.clock(seconds)}
}

// String reads on from a verb.
func (m moment) String() string {
	switch {
	case m.After == "":
		return "by the start"
	case m.Clock != "":
		return "at " + m.Clock
	}
	return "after " + m.After
}

// Brief is for a column of times.
func (m moment) Brief() string { return cmp.Or(m.Clock, m.After, "by the start") }

// drawnAround is how far from the roads a fire is drawn, in metres. A scenario works it out a little further.
const drawnAround = 9000

// fireLayer is what script/layers/fire.js and overruns.js draw.
type fireLayer struct {
	Kind     string     `json:"kind"`
	Title    string     `json:"title"`
	Limits   [4]float64 `json:"limits"` // west, south, east and north of what is drawn
	Corner   orb.Point  `json:"corner"`
	Size     float64    `json:"size"`
	Ground   []byte     `json:"ground"`
	Closures []byte     `json:"closures"`
	Arrivals []byte     `json:"arrivals"`
	Overruns []byte     `json:"overruns"`
}

func buildFire(s *subject) any {
	fire := s.run.Setup.Fire
	if fire == nil {
		return nil
	}
	ground := s.ground()
	return fireLayer{
		Kind: s.fire.Kind, Title: s.fire.Title, Limits: edgesOf(s.net.Bound().Pad(drawnAround)),
		Corner: ground.Corner, Size: ground.Size, Ground: ground.Packed.Deflate(), Closures: s.closures().Packed.Deflate(),
		Arrivals: packArrivals(s.net, fire).Deflate(), Overruns: packOverruns(s.run.Result).Deflate(),
	}
}

func surveyGround(r *sim.Result) footprint.Ground {
	const mostSplits = 60_000 // about 2 MB at worst
	net, hazard := r.Setup.Network, r.Setup.Fire.Hazard
	region, all := net.Bound().Pad(drawnAround), hazard.Bound()
	if !all.IsEmpty() && all.Intersects(region) {
		for axis := range 2 {
			region.Min[axis], region.Max[axis] = max(region.Min[axis], all.Min[axis]), min(region.Max[axis], all.Max[axis])
		}
	}
	return footprint.Survey(hazard, region, r.End.Seconds(), footprint.RoadPoints(net, region), mostSplits)
}

// passesLimits reports whether the fire reaches, during the run, the edge of what is drawn.
func passesLimits(s *subject) bool {
	const steps = 200
	limits := s.net.Bound().Pad(drawnAround).ToRing()
	for i, to := range limits[1:] {
		from := limits[i]
		step := orb.Point{(to[0] - from[0]) / steps, (to[1] - from[1]) / steps}
		for n := range steps {
			at := orb.Point{from[0] + float64(n)*step[0], from[1] + float64(n)*step[1]}
			if s.run.Setup.Fire.Reaches(at) <= s.run.End {
				return true
			}
		}
	}
	return false
}

// packArrivals writes when the fire first reaches each link that it does, in seconds.
func packArrivals(net *network.Network, fire *sim.Fire) (out packed.Stream) {
	var last network.LinkID
	for id := range network.LinkID(len(net.Links)) {
		if seconds, ever := fire.ReachesLink(id); ever {
			out.Uint(int(id - last))
			out.Int(int(math.Round(seconds)))
			last = id
		}
	}
	return out
}

// inOrderOf returns the vehicles to which something happened, the earliest first.
func inOrderOf(r *sim.Result, when func(r *sim.Result, id int) engine.Time) (ids []int) {
	for id := range r.Vehicles {
		if when(r, id) != engine.Never {
			ids = append(ids, id)
		}
	}
	slices.SortStableFunc(ids, func(a, b int) int { return cmp.Compare(when(r, a), when(r, b)) })
	return ids
}

// packPoint writes decimetres.
func packPoint(out *packed.Stream, p orb.Point) {
	out.Int(int(math.Round(10 * p[0])))
	out.Int(int(math.Round(10 * p[1])))
}

// packOverruns writes every overrun vehicle, in the replay's sample or not, in order of time.
func packOverruns(r *sim.Result) packed.Stream {
	ids := inOrderOf(r, func(r *sim.Result, id int) engine.Time {
		if r.Vehicles[id].Outcome != sim.Overrun {
			return engine.Never
		}
		return r.Vehicles[id].OverrunAt
	})
	var out packed.Stream
	var names packed.Words
	var last engine.Time
	out.Uint(len(ids))
	for _, id := range ids {
		v, trip := &r.Vehicles[id], &r.Setup.Trips[id]
		out.Block([]byte(results.VehicleName(r.Setup, vehicles.ID(id))))
		out.Uint(names.Index(r.Setup.Origins[trip.Origin].Name))
		out.Uint(int(v.OverrunAt/engine.Millisecond - last/engine.Millisecond))
		packPoint(&out, v.OverrunPoint)
		out.Flag(v.Depart == engine.Never)
		out.Optional(trip.Ready != engine.Never, trip.Ready.Seconds())
		out.Round(v.Exposed.Seconds())
		last = v.OverrunAt
	}
	return names.Before(out)
}
