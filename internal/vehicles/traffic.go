package vehicles

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Entry is a vehicle that waits beside the road for a gap.
type Entry struct {
	Vehicle ID
	Type    int32
	Route   HopID
	Pos     float32 // on the route's first link
	Start   Start
}

// Start says how a vehicle joins the road. The zero value pulls out of a driveway; any other appears on the road itself.
type Start struct {
	Speed       float32 // at most the driver's desired speed is used
	SpeedFactor float32 // the driver's speed over the limit; in an itinerary, 0 to draw one from the type
	Lane        LaneChoice
	Index       int8 // for GivenLane
	OrSlower    bool // it takes the highest safe speed instead of waiting until Speed is safe
}

// LaneChoice is a rule for the lane on which a vehicle starts.
type LaneChoice uint8

// The rules. Each considers only the lanes that the vehicle may use.
const (
	FromDriveway LaneChoice = iota
	KerbLane
	GivenLane
	EmptiestLane
	BestLane     // the emptiest of those that suit the route
	ClearestLane // the one whose last vehicle is furthest along
	AnyLane
)

// Notice is something that happened on the road and needs a decision or a record.
type Notice struct {
	Vehicle      ID
	Kind         NoticeKind
	Since, Until engine.Time // for MovedOn, the standstill; for Halted, Since is when the halt began
}

// NoticeKind says what a Notice reports.
type NoticeKind uint8

// The kinds of notice, in the order that one vehicle's notices are given.
const (
	Entered   NoticeKind = iota // it joined the road
	MovedOn                     // a long standstill ended
	Reached                     // it is at its route's end, and must be taken off the road
	Halted                      // it stands at the halt that ends its route, or where its energy ended; this may be given in every step
	Crossed                     // it is at the border between two models; a hybrid keeps this to itself
	Barred                      // its driver sees that the next link is closed, or runs the other way
	Impatient                   // it has stood first in its lane for longer than its driver's patience
)

// Position is where a vehicle on the road is.
type Position struct {
	Vehicle ID
	Route   HopID // on a connector, the hop that it is leaving
	Track   network.TrackID
	Pos     float32 // of its front
	Speed   float32
}

// Stint is what a vehicle did since it last entered the road.
type Stint struct {
	Distance float64
	Waiting  engine.Time
	Standing engine.Time // its present standstill
	Unpaid   float64     // the last metres of Distance, for which no energy has been taken yet
}

// Config is what a traffic model is made from.
type Config struct {
	Network  *network.Network
	Routes   *Routes
	Tanks    *energy.Tanks // nil if no vehicle runs out
	Types    []Type
	Habits   Habits
	Seed     uint64
	Vehicles int // one more than the largest ID
	Goals    int // one more than the largest goal that can be held shut
	// LongStop is the shortest standstill that is worth a notice.
	LongStop engine.Time
	Threads  int
	// ParallelFrom is the number of vehicles on the road below which one thread does all the work.
	ParallelFrom int
	Borders      []Border // by link, for the two parts of a hybrid
}

// NeedsGrades is false where looking up a link's grade would be wasted.
func (c *Config) NeedsGrades() bool {
	return c.Tanks != nil && slices.ContainsFunc(c.Network.Links, func(l network.Link) bool { return l.Grade != 0 })
}

// Border says how the parts of a hybrid share a link.
type Border struct {
	Inside   bool    // all of it is microscopic
	Handover float32 // otherwise, how much of its start is
}

// Traffic is a model of what happens on the roads. Whoever runs it decides where vehicles go.
type Traffic interface {
	// Due is when the model next has something to do, or engine.Never.
	Due() engine.Time
	// Advance does what is due, and may go on to what is due before a limit. It stops at the first
	// time that gives notices, which are in order of vehicle and valid until the next call.
	Advance(limit engine.Time) (now engine.Time, notices []Notice)
	// Busy reports whether any vehicle is on the road or waiting to join it.
	Busy() bool
	// LastMotion is when any vehicle last moved, joined the road or began to wait for it, or will next do so for certain.
	LastMotion() engine.Time
	// Close stops the model's threads.
	Close()
	// Fork returns an independent copy, which uses copies of the routes and the tanks.
	Fork(routes *Routes, tanks *energy.Tanks) Traffic
	// Archive saves the model's state, or restores it in a new model of the same Config.
	Archive(*snapshot.Archive)

	// Enter has a vehicle wait beside the road until there is a gap for it.
	Enter(entry Entry, now engine.Time)
	// Remove takes a vehicle off the road, wherever it is, or ends its wait to join it.
	Remove(vehicle ID, now engine.Time)
	// Reroute gives a new route, starting with its present link, to a vehicle that is on a lane and can stop before its end.
	Reroute(vehicle ID, route HopID, now engine.Time)
	// CanReroute reports whether a vehicle on the road is such a one.
	CanReroute(vehicle ID) bool
	// Stall has a vehicle on the road stand where it is until it is removed. It reports false if it is in no lane that it could block.
	Stall(vehicle ID, now engine.Time) bool
	// Resume gives a vehicle at a halt its route from there.
	Resume(vehicle ID, route HopID, now engine.Time)
	// SetSpeedFactor changes the speed over the limit that the driver of a vehicle on the road wants.
	SetSpeedFactor(vehicle ID, factor float32, now engine.Time)
	// SetClosed closes a link to entering traffic, or opens it.
	SetClosed(link network.LinkID, closed bool, now engine.Time)
	// SetShut makes the vehicles bound for a goal queue on the road before it, or lets them in again.
	SetShut(goal int32, shut bool, now engine.Time)
	// Rearrange has the model use another arrangement of its network. It changes no state.
	Rearrange(*network.Network)
	// Replan puts the vehicles on the lanes that Routes.Replan has planned. It pins, and returns, those that can no longer stop for a change.
	Replan(before []int32, now engine.Time) (pinned []ID)

	// Where locates a vehicle, if it is on the road.
	Where(vehicle ID, now engine.Time) (Position, bool)
	// AppendPositions appends every vehicle on the road, in an order that does not depend on the threads.
	AppendPositions(positions []Position, now engine.Time) []Position
	// AppendOn appends the vehicles on one track, front first.
	AppendOn(positions []Position, track network.TrackID, now engine.Time) []Position
	// Stint returns what a vehicle on the road has done so far.
	Stint(vehicle ID, now engine.Time) Stint
	// CanTurn reports whether a vehicle could now go from its lane onto a link, as far as room there goes.
	CanTurn(vehicle ID, onto network.LinkID) bool
	// IsHalfEmpty reports whether the vehicles on a link's kerb lane would fill less than half of it.
	IsHalfEmpty(link network.LinkID) bool
	// StuckOn returns the track that holds back a track's first vehicle, if that has stood for a time, or None.
	StuckOn(track network.TrackID, stood, now engine.Time) network.TrackID
	// AppendBlocked appends the vehicles that stand on a track or wait to join its link.
	AppendBlocked(blocked []ID, track network.TrackID) []ID

	// Survey counts the traffic, a period after the last survey.
	Survey(period, now engine.Time) Census
	// Totals is what has happened on a link so far.
	Totals(link network.LinkID) LinkTotals
	// BookUnfinished ends the run, and adds to the totals whatever they lack of the vehicles that are still on their way.
	BookUnfinished(now engine.Time)
	// Borrowers counts the vehicles that have driven in those lanes of a link that usually run the other way.
	Borrowers(link network.LinkID) int32
	// Updates counts the work done: vehicles times steps, and links crossed where there are no steps.
	Updates() int64
}

// Census counts the traffic at one instant. Sums are integers, which add up alike in any order.
type Census struct {
	OnRoad, Standing   int32
	MillimetresASecond int64
}

// Add adds another census to this one.
func (c *Census) Add(other Census) {
	c.OnRoad += other.OnRoad
	c.Standing += other.Standing
	c.MillimetresASecond += other.MillimetresASecond
}

// MeanSpeed is that of the vehicles on the road, or 0.
func (c Census) MeanSpeed() float64 {
	return float64(c.MillimetresASecond) / 1000 / float64(max(c.OnRoad, 1))
}

// LinkTotals is what has happened on a link so far.
type LinkTotals struct {
	Vehicles, MaxQueue           int32
	Seconds, Metres, CausedDelay float64
	LastUsed                     engine.Time
}
