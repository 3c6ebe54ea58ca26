package units

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	wattHour, pound            = 3600.0, 0.45359237
	usGallon, imperialGallon   = 3.785411784, 4.54609 // litres
	gallonOfGasolineEquivalent = 33_700 * wattHour    // as in MPGe
)

// The dimensions of vehicles and their fuels, in kilograms, joules and watts.
var (
	Mass  = Dimension{"a mass", "1900kg or 4200lb", []factor{{"kg", 1}, {"t tonne tonnes", 1000}, {"lb lbs", pound}}, false}
	Area  = Dimension{"an area", "0.65m2", []factor{{"m2 m^2 m²", 1}, {"ft2 ft^2 ft²", foot * foot}}, false}
	Power = Dimension{"a power", "150kW", []factor{{"W watts", 1}, {"kW kVA kilowatts", 1e3}, {"MW", 1e6}}, false}
	// RangeRate is the range that a vehicle gains in a time.
	RangeRate = Dimension{"a gain of range", "200mi/h or 300km/h", []factor{
		{"km/h kph kmh km/hr", 1 / 3.6}, {"mi/h mph mi/hr miles/h miles/hour", mile / 3600}, {"km/min", 1000.0 / 60}, {"mi/min", mile / 60},
	}, false}
)

// Fuel is the joules in a litre and in a kilogram of something. Either is 0 if it is not measured so.
type Fuel struct{ Litre, Kilogram float64 }

// measures are its units of volume and mass, and examples of an amount, a flow and a consumption in the likeliest.
func (f Fuel) measures() (measures []factor, amount, flow, consumption string) {
	if f.Kilogram > 0 {
		measures = []factor{{"kg", f.Kilogram}, {"lb lbs", pound * f.Kilogram}}
		amount, flow, consumption = "5kg or ", "1kg/min or ", "1kg/100km, "
	}
	if f.Litre > 0 {
		measures = append(measures, factor{"L liter liters litre litres", f.Litre},
			factor{"gal gallon gallons usgal", usGallon * f.Litre}, factor{"impgal ukgal", imperialGallon * f.Litre})
		amount, flow, consumption = "50L, 13gal or ", "35L/min or ", "7L/100km, 30mpg, "
	}
	return measures, amount, flow, consumption
}

// Amount is the dimension of what a tank or battery holds.
func (f Fuel) Amount() Dimension {
	measures, example, _, _ := f.measures()
	energies := []factor{{"Wh", wattHour}, {"kWh", 1e3 * wattHour}, {"MWh", 1e6 * wattHour}, {"MJ", 1e6}, {"GGE", gallonOfGasolineEquivalent}}
	return Dimension{"an amount of this fuel", example + "60kWh", append(energies, measures...), false}
}

// Flow is Power, which may also be written as an amount of the fuel a minute.
func (f Fuel) Flow() Dimension {
	measures, _, example, _ := f.measures()
	flow := Dimension{Power.noun, example + Power.examples, slices.Clone(Power.factors), false}
	for _, m := range measures {
		flow.factors = append(flow.factors, factor{strings.ReplaceAll(m.spellings, " ", "/min ") + "/min", m.size / 60})
	}
	return flow
}

// Consumption reads joules a metre, written as an amount for a distance or as a distance for an amount.
func (f Fuel) Consumption(text string) (float64, error) {
	plain := strings.NewReplacer("mpge", "mi/gge", "mpg", "mi/gal").Replace(strings.ToLower(text))
	above, below, _ := strings.Cut(plain, "/")
	joules, notAmount := f.Amount().Parse(above)
	metres, notLength := Length.Unit(below)
	if notAmount != nil {
		metres, notLength = Length.Parse(above)
		joules, _ = f.Amount().Size(strings.Join(strings.Fields(below), ""))
	}
	if notLength != nil || joules <= 0 || metres <= 0 || math.IsInf(joules/metres, 0) {
		_, _, _, example := f.measures()
		return 0, fmt.Errorf("%q is not a consumption of this fuel; write one such as %s18kWh/100km or 3.5mi/kWh", text, example)
	}
	return joules / metres, nil
}
