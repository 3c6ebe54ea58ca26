package micro

import (
	"math"
	"sync/atomic"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// carID is a slot in Model.cars. Only vehicles on the road have one, and slots are reused.
type carID int32

// car is a vehicle on the road. It fills one cache line; what is seldom needed is in a logbook.
type car struct {
	pos, speed    float32
	next          float32 // the speed that its driver wants for this step
	limit         uint32  // the bits of the speed that others hold it to; see restrict
	length        float32
	speedFactor   float32
	ahead, behind carID // on its track
	// odometer carries on from one user of the slot to the next, with a jump. Junctions and lanes remember
	// a car by a reading that it must pass, so one that leaves the road needs no erasing from them.
	odometer   float64
	hop        vehicles.HopID
	track      network.TrackID
	onward     network.TrackID // the track after its own, or none. A copy: routes are too large for the cache.
	vehicle    vehicles.ID
	stoodSince int32 // the step after which it has not moved; meaningful at speed 0
	profile    int16
	// In any one pass, mood is written by its own region alone, and intent by nobody if others read it.
	mood   mood
	intent intent
}

// mood is what a driver felt in this step.
type mood uint8

const (
	packed   mood = 1 << iota // it stands right behind a standing car
	hindered                  // the car ahead is slowing it
)

// intent is what a driver knows and has chosen on their present lane.
type intent uint8

const (
	misplaced   intent = 1 << iota // the route needs another lane soon
	onLastHop                      // the route ends on this link
	mayGoKerb                      // the lane toward the kerb suits the route too
	mayGoFar                       // as does the lane on the other side
	mustChoose                     // the lane leads to two that suit the route
	takesSecond                    // of such a pair, it takes the alternative
	stalled                        // it has run out of energy
)

func (c *car) is(flags intent) bool { return c.intent&flags != 0 }

// logbook is the rest of a car.
type logbook struct {
	enteredWith float64 // the odometer's reading
	waited      int32   // steps, before the present standstill
	changedAt   int32   // the step of its last lane change
	haltedFor   network.TrackID
	borrowedOn  network.LinkID // where it was last counted in a borrowed lane, plus 1
}

func (c *car) rear() float32 { return c.pos - c.length }

var (
	infinity = float32(math.Inf(1))
	noLimit  = math.Float32bits(infinity)
)

// restrict holds the car to a speed in its next move. Any region may call it: a minimum has no order.
func (c *car) restrict(speed float32) {
	bits := math.Float32bits(positive(speed))
	for {
		old := atomic.LoadUint32(&c.limit)
		if bits >= old || atomic.CompareAndSwapUint32(&c.limit, old, bits) {
			return
		}
	}
}

// stood is the length in steps of the car's present standstill.
func (m *Model) stood(c *car) int32 {
	if c.speed > 0 {
		return 0
	}
	return m.clock.step - c.stoodSince
}

// trackState is the traffic on one track: a list of cars, linked through car.ahead and car.behind.
type trackState struct {
	front, back carID
	// asleep is the last car of the packed queue at the front, or none.
	// Its cars cannot move before the first has, so the passes skip the others.
	asleep carID
	wakeAt int32 // the step before which the front car, too, stands at a red light
	count  int32
	listed bool // in its region's occupied list
	ghost  ghost

	entered, lastUsed int32
	carSteps          int64
	metres            float64
}

// ghost is the last car to leave a lane. Its rear is in the way of the next car, whichever turn that one takes.
type ghost struct {
	leftAt float64 // its odometer at the lane's end
	car    carID
	shared float32 // its connector's
}

// obstacle returns the ghost, and its rear's position past the lane's end, while it is still in the way.
func (m *Model) obstacle(g *ghost) (*car, float32) {
	if g.car == none {
		return nil, 0
	}
	c := &m.cars[g.car]
	rear := float32(c.odometer-g.leftAt) - c.length
	if rear >= g.shared {
		return nil, 0
	}
	return c, rear
}

// link puts a car on its track, behind another or, with none, at the front. The track must be the region's.
func (r *region) link(id, ahead carID) {
	cars := r.cars
	c := &cars[id]
	t := &r.tracks[c.track]
	c.ahead = ahead
	if ahead == none {
		c.behind, t.front = t.front, id
	} else {
		c.behind, cars[ahead].behind = cars[ahead].behind, id
	}
	if c.behind == none {
		t.back = id
	} else {
		cars[c.behind].ahead, t.asleep, t.wakeAt = id, none, 0
	}
	t.count++
	if !t.listed {
		t.listed, r.occupied = true, append(r.occupied, c.track)
	}
	if track := &r.net.Tracks[c.track]; r.net.IsBorrowed(track) {
		r.noteBorrower(id, track.Link)
	}
	r.readPlan(c)
}

// readPlan sets a car's intent for the track that it is on.
func (m *Model) readPlan(c *car) {
	lane := &m.net.Tracks[c.track]
	c.mood, c.intent = 0, c.intent&(takesSecond|stalled)
	if c.onward, _ = m.nextTrack(c, lane, c.hop); !lane.IsLane() || c.is(stalled) {
		return
	}
	hop := &m.routes.Hops[c.hop]
	if m.isLast(c.hop) {
		c.intent |= onLastHop
	}
	plans := m.routes.Plans[hop.Plan0:][:m.net.Links[lane.Link].Width()]
	plan := &plans[lane.Index]
	if plan.Alternative != plan.Connector {
		c.intent |= mustChoose
	}
	if plan.Shift != 0 && plan.Beyond < plan.ChangingDistance(lane.Speed*c.speedFactor) {
		c.intent |= misplaced
	}
	if lane.Index > 0 && plans[lane.Index-1].IsWorthEntering(lane.Speed, lane.Length-c.pos) {
		c.intent |= mayGoKerb
	}
	if int(lane.Index)+1 < len(plans) && plans[lane.Index+1].IsWorthEntering(lane.Speed, lane.Length-c.pos) {
		c.intent |= mayGoFar
	}
}

func (m *Model) unlink(c *car) {
	t := &m.tracks[c.track]
	if c.ahead == none {
		t.front = c.behind
	} else {
		m.cars[c.ahead].behind = c.behind
	}
	if c.behind == none {
		t.back = c.ahead
	} else {
		m.cars[c.behind].ahead = c.ahead
	}
	t.count--
	t.asleep, t.wakeAt, t.lastUsed = none, 0, m.clock.step
}

// nextTrack returns the track after one on a car's route, or none, and the hop that applies there.
func (m *Model) nextTrack(c *car, track *network.Track, hop vehicles.HopID) (network.TrackID, vehicles.HopID) {
	if track.IsLane() {
		plan := m.routes.Plan(hop, track.Index)
		if c.is(takesSecond) {
			return plan.Alternative, hop
		}
		return plan.Connector, hop
	}
	if track.To == track.Exit {
		hop = m.routes.Hops[hop].Next
	}
	return track.To, hop
}

func positive(x float32) float32 { return max(0, x) }
