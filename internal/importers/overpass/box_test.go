package overpass

import (
	"strings"
	"testing"
)

func TestBoxes(t *testing.T) {
	// A tenth of a degree is 11.1 km of a meridian, and half that of the 60th parallel.
	for written, want := range map[string]string{
		"-0.05,59.95,0.05,60.05":        "59.95N 0.05W to 60.05N 0.05E, 5.6 km by 11.1 km",
		"[−0.05, 59.95, 5e-2, 60.05]":   "59.95N 0.05W to 60.05N 0.05E, 5.6 km by 11.1 km",
		"179.95 -60.05 -179.95 -59.95":  "60.05S 179.95E to 59.95S 179.95W, 5.6 km by 11.1 km",
		"":                              "is not four numbers",
		"6,1,49,5,6,2,49,6":             "with decimal points",
		"121.6W,39.7,121.5W,39.8":       `"121.6W" is not a number of degrees`,
		"NaN,39.7,-121.5,39.8":          `"NaN" is not a number`,
		"39.7,-121.6,39.8,-121.5":       "seem to be swapped; the order is west, south, east, north: -121.6,39.7,-121.5,39.8",
		"618000,4400000,625000,4410000": "are not degrees",
		"-121.6,39.8,-121.5,39.7":       "south, 39.8, is not below north, 39.7",
		"-121.5,39.7,-121.6,39.8":       "west, -121.5, is not below east, -121.6",
		"-121.5,39.7,-121.5,39.8":       "is not below east",
		"121.6,39.7,-121.5,39.8":        "is not below east",
		"-121.6,39.7,121.5,39.8":        "larger than the limit of 25,000 km²; check the minus signs",
		"6.1,6.2,49.5,49.6":             "larger than the limit",
	} {
		box, err := ParseBox(written)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && box.Describe() != want {
			t.Errorf("%q: got %v and %v, want %s", written, box, err, want)
		}
	}
}
