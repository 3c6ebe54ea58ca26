package comms

import (
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
)

// mostRelays is the greatest Config.RelayHops.
const mostRelays = 8

// Architecture says where beacons are read and orders decided.
type Architecture uint8

// The architectures.
const (
	Cloud Architecture = iota // at one server, which every unit reaches by backhaul
	Fog                       // at each unit, alone
)

// Unit is a roadside unit.
type Unit struct {
	Name  string
	Point orb.Point
}

// Message is how beacons, or orders, go on the air.
type Message struct {
	Bytes    int32 // of payload
	Category radio.Category
}

// Config is plain data. A Network and its forks share its Units.
type Config struct {
	Seed         uint64
	Vehicles     int
	Radio        radio.Settings
	Units        []Unit
	Architecture Architecture

	Backhaul    engine.Time // each way between a unit and the cloud
	ServiceTime engine.Time // of the cloud's server, for one beacon
	ServerQueue int         // the beacons that may wait for it

	Beacon, Order       Message
	AcknowledgedBeacons bool        // sent to the nearest unit, with retries, instead of broadcast
	RelayHops           int         // the most vehicles that may pass one packet on
	OrderLife           engine.Time // after which an undelivered order is not sent again
	CoverageCell        float64     // metres
}

// Defaults returns the settings whose basis docs/radio.md gives, with no vehicles or units.
func Defaults() Config {
	return Config{
		Radio:    radio.Defaults(),
		Backhaul: 200 * engine.Millisecond, ServiceTime: engine.Millisecond / 20, ServerQueue: 10_000,
		Beacon: Message{100, radio.BestEffort}, Order: Message{300, radio.BestEffort},
		OrderLife: 5 * engine.Minute, CoverageCell: 250,
	}
}

// Check returns the first setting that the model cannot work with.
func (c *Config) Check() error {
	switch {
	case c.Vehicles < 0 || c.Vehicles > math.MaxInt32-len(c.Units):
		return fmt.Errorf("a radio network cannot have %d vehicles", c.Vehicles)
	case c.Architecture > Fog:
		return errors.New("the architecture must be cloud or fog")
	case c.Backhaul < 0 || c.Backhaul > engine.Hour || c.ServiceTime < 0 || c.ServiceTime > engine.Hour:
		return errors.New("the backhaul delay and the server's service time must be between 0 and 1 h")
	case c.ServerQueue < 0 || c.OrderLife < 0:
		return errors.New("the server's queue and the life of an order must not be negative")
	case c.RelayHops < 0 || c.RelayHops > mostRelays:
		return fmt.Errorf("the relay hops must be between 0 and %d", mostRelays)
	case !(c.CoverageCell >= 1) || math.IsInf(c.CoverageCell, 0):
		return errors.New("a cell of the coverage map must be at least 1 m wide")
	}
	for _, m := range []Message{c.Beacon, c.Order} {
		if m.Bytes < 0 || m.Bytes > radio.MostPayload || m.Category >= radio.Categories {
			return fmt.Errorf("a beacon or an order must have between 0 and %d bytes, and one of the four access categories", radio.MostPayload)
		}
	}
	for _, u := range c.Units {
		if sum := u.Point[0] + u.Point[1]; math.IsNaN(sum) || math.IsInf(sum, 0) {
			return fmt.Errorf("the roadside unit %q has no place on the map", u.Name)
		}
	}
	return c.Radio.Check()
}
