package units

import (
	"math"
	"strings"
	"testing"
	"time"
)

func FuzzQuantities(f *testing.F) {
	for _, seed := range []string{
		"1h30min", "45 mph", "1200/h", "−12.5", "25%", "0.01h", "60kWh", "18kWh/100km", "30mpg", "NNE", "7:57 PM", "2018-11-08T06:25-08:00",
		strings.Repeat("9", 308) + "d", "0." + strings.Repeat("0", 315) + "1mpg",
	} {
		f.Add(seed)
	}
	start := time.Date(2018, 11, 8, 6, 25, 0, 0, time.UTC)
	parsers := []func(string) (float64, error){Number, Share, Bearing, Duration.Unit, func(text string) (float64, error) {
		seconds, _, err := Moment(text, start)
		return seconds, err
	}}
	for _, d := range []Dimension{Duration, Length, Speed, Acceleration, Rate, OpticalDensity} {
		parsers = append(parsers, d.Parse)
	}
	for _, fuel := range []Fuel{{}, {Litre: 32e6}, {Kilogram: 120e6}} {
		parsers = append(parsers, fuel.Amount().Parse, fuel.Flow().Parse, fuel.Consumption)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for i, parse := range parsers {
			if value, err := parse(text); err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
				t.Errorf("parser %d gives %v", i, value)
			}
		}
	})
}
