package sumo

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
)

// readDemand keeps only so many vehicles at first, and counts the rest. A few lines can ask for
// more than the memory holds, so a larger demand is read again once it is known to be within the limit.
func (c *Config) readDemand(seed uint64, keptUncounted int) (*demandReader, error) {
	for room := min(keptUncounted, c.mostVehicles); ; room = c.mostVehicles {
		r := newDemandReader(c, seed)
		r.room = room
		for _, path := range slices.Concat(c.Additionals, c.Routes) {
			if err := r.readFile(path); err != nil {
				return nil, err
			}
		}
		if r.unkept == 0 {
			return r, nil
		}
	}
}

// hasRoom reports whether to keep some more vehicles.
func (r *demandReader) hasRoom(d *document, more float64) bool {
	kept := float64(len(r.vehicles))
	if r.unkept == 0 && kept+more <= float64(r.room) {
		return true
	}
	if r.unkept += more; kept+r.unkept > float64(r.config.mostVehicles) {
		d.refuse("vehicles", r.config.mostVehicles, "check the number or spacing of its flows, and the scale")
	}
	return false
}

// expected is the number of vehicles in a flow, which is negative if the flow does not state it.
func (s spacing) expected(begin, end engine.Time, number int) float64 {
	seconds := min(end.Seconds()-begin.Seconds(), largest)
	count := seconds * (s.rate + s.probability)
	if s.period > 0 {
		count = roundUp(seconds / s.period.Seconds())
	} else if s == (spacing{}) && seconds > 0 { // all at once, which only a number can end
		count = limits.Vehicles + 1
	}
	if number >= 0 {
		return min(count, float64(number))
	}
	return count
}
