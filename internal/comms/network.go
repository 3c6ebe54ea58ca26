// Package comms carries beacons from vehicles to roadside units and the cloud, and orders back, over package radio.
// It knows nothing of traffic but where a World says that vehicles are. docs/radio.md describes the model.
package comms

import (
	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/grid"
	"github.com/evacsim/evacsim/internal/comms/pool"
	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// None stands for no unit.
const None = pool.None

// World says where vehicles are. Each method is called at most once for a hop of a packet, and must not call the Network.
type World interface {
	// Locate returns a vehicle's place, and whether its radio is on.
	Locate(vehicle int32, now engine.Time) (at orb.Point, on bool)
	// AppendNear appends the vehicles within radius of a place whose radios are on. Their order does not matter,
	// nor do some that are further off. Only relaying uses it.
	AppendNear(near []Neighbour, at orb.Point, radius float64, now engine.Time) []Neighbour
}

// Neighbour is a vehicle that could relay.
type Neighbour struct {
	Vehicle int32
	At      orb.Point
}

// Delivery is a beacon or an order that has arrived.
type Delivery[T any] struct {
	Vehicle int32
	Unit    int32 // that heard the beacon (in the cloud, the nearest that did), or sent the order
	Sent    engine.Time
	Payload T
}

// Deliveries are those of one instant.
type Deliveries[Up, Down any] struct {
	Up   []Delivery[Up]
	Down []Delivery[Down]
}

// The kinds of event.
const (
	orderExpires engine.Kind = iota
	beaconServed
	orderReachesUnit
	beaconStarts
)

// Network carries beacons of type Up and orders of type Down. Both must be plain data, as package snapshot defines it.
// Its clock is the caller's, so SendDown and SetAlive panic if the time is past, or if something is due before it.
type Network[Up, Down any] struct {
	state[Up, Down]
	config Config
	medium *radio.Medium // whose stations are the vehicles, and then the units
	sites  *grid.Grid    // of units

	arrived    Deliveries[Up, Down]
	nearUnits  []int32
	neighbours []Neighbour
}

type state[Up, Down any] struct {
	queue      engine.Queue
	contacts   []contact // by vehicle
	trails     pool.Pool[trail]
	beacons    pool.Pool[beacon[Up]]
	orders     pool.Pool[order[Down]]
	unstarted  int         // beacons that are not yet known to come from a radio that is on
	serverFree engine.Time // when the server will have done all that the units have heard
	up, down   ledger
	units      []UnitStats
	coverage   coverage
}

// New returns a network in which every unit is alive.
func New[Up, Down any](config Config) (*Network[Up, Down], error) {
	if err := config.Check(); err != nil {
		return nil, err
	}
	n := &Network[Up, Down]{config: config, medium: radio.New(config.Radio, config.Vehicles+len(config.Units), config.Seed)}
	sites := grid.New(n.medium.Reach())
	for i, unit := range config.Units {
		sites.Add(int32(i), unit.Point)
	}
	n.sites, n.units, n.coverage.indexOf = &sites, make([]UnitStats, len(config.Units)), map[uint64]int32{}
	n.contacts = make([]contact, config.Vehicles)
	for i := range n.contacts {
		n.contacts[i] = contact{unit: None, trail: None, order: None}
	}
	return n, nil
}

// Due is when Advance next has something to do, or Never.
func (n *Network[Up, Down]) Due() engine.Time { return min(n.queue.NextTime(), n.medium.Due()) }

// Advance does what is due at Due, and goes on to what is due before limit. It stops after the first instant that
// has deliveries, and returns the last instant done. The deliveries last until the next Advance.
func (n *Network[Up, Down]) Advance(world World, limit engine.Time) (engine.Time, Deliveries[Up, Down]) {
	n.arrived.Up, n.arrived.Down = n.arrived.Up[:0], n.arrived.Down[:0]
	for now := n.Due(); now != engine.Never; {
		n.step(world, now)
		next := n.Due()
		if next > now && (next >= limit || len(n.arrived.Up)+len(n.arrived.Down) > 0) {
			break
		}
		now = next
	}
	return n.queue.Now(), n.arrived
}

func (n *Network[Up, Down]) step(world World, now engine.Time) {
	if n.medium.Due() == now {
		n.queue.AdvanceTo(now)
		notices := n.medium.Step()
		for i := range notices {
			n.follow(world, &notices[i])
		}
		return
	}
	switch event := n.queue.Next(); event.Kind {
	case beaconStarts:
		n.startBeacon(world, event.Index)
	case beaconServed:
		n.serve(event.Index)
	case orderReachesUnit:
		n.startOrder(world, event.Index)
	case orderExpires:
		n.expire(event.Index)
	}
}

// follow acts on the end of a hop. A packet's tag is the index of a beacon, or the complement of an order's.
func (n *Network[Up, Down]) follow(world World, notice *radio.Notice) {
	switch {
	case notice.Fate == radio.Aired:
		n.hearBroadcast(notice.Tag, notice.FromAt)
	case notice.Fate != radio.Received:
		n.lose(notice)
	case notice.Tag < 0:
		n.passOrder(world, ^notice.Tag, notice.To, notice.ToAt)
	default:
		n.passBeacon(world, notice.Tag, notice.To, notice.ToAt)
	}
}

var causeOf = [...]Cause{radio.Faint: OutOfRange, radio.Garbled: Collision, radio.Dropped: Queue, radio.SwitchedOff: DeadUnit}

func (n *Network[Up, Down]) lose(notice *radio.Notice) {
	if notice.Tag < 0 {
		n.holdOrder(^notice.Tag, causeOf[notice.Fate])
	} else {
		n.loseBeacon(notice.Tag, causeOf[notice.Fate])
	}
}

func (n *Network[Up, Down]) transmit(p radio.Packet, as Message) {
	p.Bytes, p.Category = as.Bytes+radio.HeaderBytes, as.Category
	if !n.medium.Send(p, n.queue.Now()) {
		n.lose(&radio.Notice{Packet: p, Fate: radio.Dropped})
	}
}

func (n *Network[Up, Down]) moveClock(now engine.Time) {
	if now < n.queue.Now() || now > n.Due() {
		panic("comms: the caller's clock and the network's have parted")
	}
	n.queue.AdvanceTo(now)
}

// Fork returns an independent copy.
func (n *Network[Up, Down]) Fork() *Network[Up, Down] {
	return &Network[Up, Down]{state: snapshot.Clone(&n.state), config: n.config, medium: n.medium.Fork(), sites: n.sites}
}

// Archive saves all that changes, or restores it into a new network of the same Config.
func (n *Network[Up, Down]) Archive(a *snapshot.Archive) {
	a.Keep("comms", &n.state)
	n.medium.Archive(a)
}
