package stations

import "github.com/evacsim/evacsim/internal/engine"

// Record is what has happened at a station. Its queue includes the vehicles that wait for it on the road.
type Record struct {
	Sessions    int // that began
	Interrupted int // of those, by an outage or the fire
	GaveUp      int // drivers who left its queue, or found it out of service, and went elsewhere
	MaxQueue    int

	Energy, Range float64 // delivered, in joules and in metres
	PeakPower     float64 // watts
	Busy          float64 // seconds for which ports were taken, summed

	Wait, MaxWait engine.Time // from joining the queue until the session began: the sum, and the longest
	History       []Load      // at each change, in order of time; none before the first vehicle
}

// Load is how many vehicles are at a station from some time on.
type Load struct {
	At                       engine.Time
	Charging, Queued, OnRoad int32 // OnRoad is the part of Queued that stands on the road
}
