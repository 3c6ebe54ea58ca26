package fueltrees

import "math"

// curve is the vehicle-hours that a load costs on a road, at a shelter's gate or at a station. It is convex, rising, and 0 with no load.
type curve struct {
	base, scale, capacity float64
	power                 float64 // of the BPR function; 0 for a queue
}

// roadCurve is the BPR function, for a link that takes some hours when empty and passes capacity vehicles in the period.
func roadCurve(hours, b, power, capacity float64) curve {
	if power <= 0 {
		return curve{base: hours * (1 + b), capacity: capacity}
	}
	return curve{hours, hours * b, capacity, power}
}

// queueCurve has each vehicle wait half a period times r²/(1+r), at a load of r times the capacity. Far above capacity, that is
// the mean wait in a steady queue. Below, it stands for the waits that bunched arrivals cause.
func queueCurve(period, capacity, loadOfOne float64) curve {
	return curve{scale: period / 2 / loadOfOne, capacity: capacity}
}

// delay is what crowding adds to each unit of a load.
func (c *curve) delay(load float64) float64 {
	if c.scale == 0 || load <= 0 {
		return 0
	}
	switch r := load / c.capacity; c.power {
	case 0:
		return c.scale * r * r / (1 + r)
	case 4:
		return c.scale * (r * r) * (r * r)
	default:
		return c.scale * math.Pow(r, c.power)
	}
}

func (c *curve) at(load float64) float64 { return load * (c.base + c.delay(load)) }

func (c *curve) slope(load float64) float64 {
	if c.scale != 0 && c.power == 0 {
		r := load / c.capacity
		return c.base + c.delay(load)*(3+2*r)/(1+r)
	}
	return c.base + c.delay(load)*(1+c.power)
}
