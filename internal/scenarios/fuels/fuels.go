// Package fuels knows the usual fuels: their names, the energy in them, and how fast a pump gives them.
package fuels

import (
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"golang.org/x/text/unicode/norm"
)

// The fuels that input is read into. Any other word is a fuel of the user's own.
const (
	Electric = energy.Electric
	Hydrogen = "hydrogen"
	Gasoline = "gasoline"
	Diesel   = "diesel"
)

// Fuel is what is assumed of one. Power and Ports are those of a station that states none, as a scenario would write them.
type Fuel struct {
	units.Fuel   // lower heating values
	Name         string
	Power, Ports string
	synonyms     string // as table.Key reduces them
}

var known = []Fuel{
	{units.Fuel{}, Electric, "50kW", "2", "elec ev bev electricity electrical battery"},
	{units.Fuel{Kilogram: 120e6}, Hydrogen, "1kg/min", "2", "h2 hy fcev fuelcell"},
	{units.Fuel{Litre: 32e6, Kilogram: 43.4e6}, Gasoline, "35L/min", "8", "petrol gas unleaded"},
	{units.Fuel{Litre: 35.8e6, Kilogram: 42.6e6}, Diesel, "35L/min", "4", "bd biodiesel rd renewablediesel"},
	{units.Fuel{Litre: 22.9e6, Kilogram: 29.2e6}, "e85", "35L/min", "2", "ethanol flexfuel"},
	{units.Fuel{Litre: 23.5e6, Kilogram: 46.3e6}, "lpg", "30L/min", "2", "propane autogas"},
	{units.Fuel{Kilogram: 47e6}, "cng", "5kg/min", "2", "naturalgas compressednaturalgas"},
	{units.Fuel{Litre: 20.8e6, Kilogram: 48.6e6}, "lng", "30kg/min", "2", "liquefiednaturalgas"},
}

// Named returns the fuel that a word stands for, in any letter case.
func Named(word string) Fuel {
	word = norm.NFKC.String(word)
	key := table.Key(word)
	for _, f := range known {
		if key == f.Name || slices.Contains(strings.Fields(f.synonyms), key) {
			return f
		}
	}
	// energy.Default burns it in an engine, so it flows about as fast as gasoline.
	return Fuel{Name: strings.ToLower(strings.Join(strings.Fields(word), " ")), Power: "18MW", Ports: "4"}
}

// Misspelt returns the usual fuel that a name is probably a slip for, or "".
func Misspelt(name string) string {
	for _, f := range known {
		// Short names such as cng and lng are each a slip from another.
		if _, near := suggest.Nearest(name, []string{f.Name}); near && len(f.Name) > 3 && name != f.Name && !strings.HasPrefix(name, f.Name) {
			return f.Name
		}
	}
	return ""
}
