package comms

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
)

// Cause is why a beacon or an order was lost. An order that waited has the cause of its last failure.
type Cause uint8

// The causes.
const (
	OutOfRange Cause = iota // or faded; for an order, also a vehicle that was never heard or whose radio is off
	Collision
	Queue    // a radio's or the server's was full, or held it too long
	DeadUnit // only dead units were in range, or the unit that it had to pass was dead

	Causes = 4
)

// Flow counts beacons or orders, each once however often it was sent or heard. Sent is the sum of the other counts.
type Flow struct {
	Sent, Delivered, UnderWay int64
	Lost                      [Causes]int64
	MeanDelay, P95Delay       engine.Time // of those delivered, or 0 if none was
}

// UnitStats counts one unit's work. An order counts each time that it is given to the unit to send.
type UnitStats struct{ BeaconsHeard, OrdersSent int64 }

// Stats are the figures so far.
type Stats struct {
	Beacons, Orders Flow
	Frames          int64 // retries, relays and acknowledgements included
	Units           []UnitStats
}

type ledger struct {
	sent   int64
	lost   [Causes]int64
	delays histogram
}

func (l *ledger) flow(underWay int) Flow {
	return Flow{l.sent, l.delays.count, int64(underWay), l.lost, l.delays.mean(), l.delays.quantile(0.95)}
}

// Stats returns a copy of the figures.
func (n *Network[Up, Down]) Stats() Stats {
	return Stats{n.up.flow(n.beacons.Len() - n.unstarted), n.down.flow(n.orders.Len()), n.medium.Frames(), slices.Clone(n.units)}
}
