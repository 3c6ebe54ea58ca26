package units

import (
	"math"
	"testing"
)

func TestFuelQuantities(t *testing.T) {
	liquid := Fuel{Litre: 32e6, Kilogram: 43e6}
	for _, c := range []struct {
		parse func(string) (float64, error)
		text  string
		want  float64 // 0 for an error
	}{
		{liquid.Amount().Parse, "60 kWh", 216e6}, {liquid.Amount().Parse, "50l", 1600e6}, {liquid.Amount().Parse, "10gal", 1211.33e6},
		{liquid.Amount().Parse, "2kg", 86e6}, {liquid.Amount().Parse, "60kW", 0}, {Fuel{}.Amount().Parse, "50L", 0},
		{liquid.Flow().Parse, "30 L/min", 16e6}, {liquid.Flow().Parse, "150kw", 150e3}, {liquid.Flow().Parse, "150kWh", 0},
		{Fuel{}.Consumption, "18 kWh/100 km", 648}, {Fuel{}.Consumption, "180Wh/km", 648}, {Fuel{}.Consumption, "4mi/kWh", 559.23},
		{Fuel{}.Consumption, "100 MPGe", 753.85}, {liquid.Consumption, "7L/100km", 2240}, {liquid.Consumption, "30mpg", 2508.96},
		{liquid.Consumption, "16km/L", 2000}, {Fuel{}.Consumption, "30mpg", 0}, {liquid.Consumption, "0mpg", 0},
		{liquid.Consumption, "18", 0}, {liquid.Consumption, "18kWh", 0}, {liquid.Consumption, "-7L/100km", 0},
		{RangeRate.Parse, "200mi/h", 89.408}, {Mass.Parse, "1.9t", 1900},
	} {
		if got, err := c.parse(c.text); (err != nil) != (c.want == 0) || math.Abs(got-c.want) > 1e-5*c.want {
			t.Errorf("%s is %v (%v), want %v", c.text, got, err, c.want)
		}
	}
}
