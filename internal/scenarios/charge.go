package scenarios

import (
	"math"
	"strconv"

	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// distribution reads the share that vehicles start with, in any of its forms.
func (c *chargeSection) distribution() energy.Distribution {
	switch {
	case c.Has("table"):
		refuse(c.Section, "a table", "mean", "deviation", "min", "max")
		return c.table()
	case c.Given():
		return c.normal()
	case c.Between == nil:
		return energy.Exactly(c.Exactly)
	case len(c.Between) != 2:
		c.Fail("", "a list is the lowest and the highest charge, as in [0.2, 0.9]; for more points, give {table: [[0.2, 0], [0.5, 0.3], [0.9, 1]]}")
	case c.Between[0] > c.Between[1]:
		c.Fail("", "the first value is above the second; write [%v, %v]", c.Between[1], c.Between[0])
	default:
		return energy.Between(c.Between[0], c.Between[1])
	}
	return nil
}

// normal leaves out what lies beyond the limits. Moving it onto them would make a heap of vehicles that are exactly empty.
func (c *chargeSection) normal() energy.Distribution {
	const steps, reach = 200, 5 // deviations
	low, high := 0.0, 1.0
	override(c.Section, "min", "", &low, c.Min)
	override(c.Section, "max", "", &high, c.Max)
	switch {
	case !c.Has("mean") || !c.Has("deviation"):
		c.Fail("", "a normal distribution needs mean and deviation, as in {mean: 0.6, deviation: 0.2}; write an even spread as [0.2, 0.9]")
		return nil
	case c.Mean < low || c.Mean > high:
		c.Fail("", "the mean, %.4g, is not between min, %.4g, and max, %.4g; change one of them", c.Mean, low, high)
		return nil
	}
	if low, high = max(low, c.Mean-reach*c.Deviation), min(high, c.Mean+reach*c.Deviation); high-low < 1e-9 {
		return energy.Exactly(c.Mean)
	}
	below := func(value float64) float64 { return math.Erf((value - c.Mean) / c.Deviation / math.Sqrt2) }
	curve := energy.Distribution{{Value: low}}
	for i := 1.0; i < steps; i++ {
		value := low + (high-low)*i/steps
		curve = append(curve, energy.Quantile{Share: (below(value) - below(low)) / (below(high) - below(low)), Value: value})
	}
	return append(curve, energy.Quantile{Share: 1, Value: high})
}

func (c *chargeSection) table() (curve energy.Distribution) {
	var last energy.Quantile
	for i, row := range c.Table {
		key := "table." + strconv.Itoa(i)
		switch {
		case len(row) != 2:
			c.Fail(key, "a row is a charge and the share of vehicles with that much or less, as in [0.5, 0.3]")
			return nil
		case row[0] < last.Value:
			c.Fail(key, "the charge falls; put the rows in order")
			return nil
		case row[1] < last.Share:
			c.Fail(key, "the share falls; give the share of all vehicles that have this charge or less")
			return nil
		case i == 0:
			curve = append(curve, energy.Quantile{Value: row[0]})
		}
		last = energy.Quantile{Share: row[1], Value: row[0]}
		curve = append(curve, last)
	}
	if last.Share != 1 {
		c.Fail("table", "the shares end at %.6g; give the share of all vehicles that have each charge or less, which ends at 1", last.Share)
	}
	return curve
}
