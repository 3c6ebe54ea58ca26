package sim

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// Outcome is how a vehicle's run ended. Each vehicle has exactly one.
type Outcome uint8

// The outcomes.
const (
	Unfinished  Outcome = iota // still at home, waiting or moving when the run ended
	Arrived                    // admitted to a shelter
	Stranded                   // out of energy
	Overrun                    // reached by fire
	Gridlocked                 // blocked for good
	Unreachable                // no route to a shelter with room
)

func (o Outcome) String() string {
	return [...]string{"unfinished", "arrived", "stranded", "overrun", "gridlocked", "unreachable"}[o]
}

// Ending is why a run stopped.
type Ending uint8

// The endings.
const (
	Settled     Ending = iota // nothing more could happen
	TimeLimit                 // Setup.Until was reached
	Interrupted               // the context was cancelled
	Failed                    // an operator failed
)

// GridlockAfter is how long a vehicle must stand without a break to count in the gridlock figures.
const GridlockAfter = 300 * engine.Second

// Result is what a run measured. It depends on the Setup alone, and not on the number of threads.
type Result struct {
	Setup          *Setup
	Ending         Ending
	Failure        error // why it Failed
	End            engine.Time
	Vehicles       []VehicleResult // by vehicles.ID
	Links          []LinkResult    // by network.LinkID
	Shelters       []ShelterResult // by ShelterID
	Stations       []StationResult // as in Setup.Energy
	Energy         []EnergyResult  // by vehicles.ID; nil if no type runs out
	Timeline       []Sample        // every SampleInterval from 0, and at End
	PeakGridlocked int32           // the most that Sample.Gridlocked would be in any second
	PeakExposed    int32           // likewise
	Orders         OrderResult
	Reversals      []Reversal   // in the order in which they were ordered
	Comms          *CommsResult // nil with no radio
	Rings          [][]network.LinkID
	// VehicleUpdates is the number of vehicles on the road, summed over all steps, and the links entered where there are no steps.
	VehicleUpdates int64
}

// VehicleResult is one vehicle's trip as it went.
type VehicleResult struct {
	Depart       engine.Time // when it first entered the road, or engine.Never
	Arrive       engine.Time // or engine.Never
	Waiting      engine.Time // at 0.1 m/s or less since Depart, on the road or pulled over
	Stood        engine.Time // of that, in standstills of GridlockAfter or longer
	Stopped      engine.Time // at the planned stops of an itinerary
	Exposed      engine.Time // within the exposure distance of burning ground, at home or on its way
	OverrunAt    engine.Time // for an Overrun one, when
	OverrunPoint orb.Point   // and where
	Distance     float64
	Shelter      ShelterID // where it arrived or was last bound, or None
	Reroutes     int32
	TurnedAway   int32 // by how many full shelters
	Outcome      Outcome
}

// LinkResult sums a link's traffic. The junction at a link's end is not part of it.
type LinkResult struct {
	Vehicles int32   // that drove on it
	MaxQueue int32   // the most vehicles below 5 km/h at any sample, or in meso the most in its queue
	Seconds  float64 // that vehicles spent on it
	Metres   float64 // that they drove on it
	// CausedDelay is the delay, in vehicle-seconds, of the queues whose head was on this link or in the junction
	// at its end, wherever their tails reached, and of the vehicles waiting at home to join them.
	CausedDelay float64
	LastUsed    engine.Time // when its last vehicle left it; 0 if it had none
}

// Reversal is one link's giving lanes to the opposite direction. A time that never came is engine.Never.
type Reversal struct {
	Link     network.LinkID // that gave them
	Lanes    int32
	Vehicles int32       // that drove in them the other way
	Ordered  engine.Time // they closed to their usual traffic
	InForce  engine.Time // the last of that had left, and they opened the other way
	Ended    engine.Time // an order gave them back, or changed their number
}

// ShelterResult sums a shelter's arrivals.
type ShelterResult struct {
	Arrived, TurnedAway int
	FireAt              engine.Time // when fire first reaches it, even after the run's end; or engine.Never
}

// StationResult is what happened at a station.
type StationResult struct {
	stations.Record
	PortTime float64     // the seconds for which its ports worked until the run's end, summed
	FireAt   engine.Time // when the fire closes it for good, even after the run's end; or engine.Never
}

// EnergyResult is one vehicle's energy, in joules. It is all zero, but for EmptyAt, for a type that never runs out.
type EnergyResult struct {
	Start, Used, Charged, Left float64
	Wait, AtPort               engine.Time // in stations' queues, those that it gave up on too; and at their ports
	// EmptyAt is when it ran out, or engine.Never. It is then Stranded, unless the fire reaches it afterwards.
	EmptyAt    engine.Time
	EmptyPoint orb.Point
	Sessions   int32
}

// SampleInterval is the spacing of the timeline.
const SampleInterval = 10 * engine.Second

// Sample is the state of the evacuation at one time.
type Sample struct {
	At                       engine.Time
	Ready, Departed, Arrived int32 // so far
	Overrun                  int32 // so far
	RanOut                   int32 // so far
	Exposed                  int32
	OnRoad, Standing         int32   // background traffic included
	Gridlocked               int32   // standing for GridlockAfter or longer, on the road or its verge
	MeanSpeed                float64 // of those on the road; 0 if there are none
}
