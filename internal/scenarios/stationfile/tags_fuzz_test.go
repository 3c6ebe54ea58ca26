package stationfile

import (
	"strconv"
	"strings"
	"testing"
)

// FuzzTags reads one of OpenStreetMap's tags from each line.
func FuzzTags(f *testing.F) {
	f.Add("amenity=charging_station\ncapacity=4\nsocket:type2=2\nsocket:type2:output=22 kW;11kW\nsocket:chademo=yes\naccess=customers")
	f.Add("amenity=fuel\nfuel:diesel=yes\nfuel:octane_95=no\nfuel:LH2=yes\ncapacity:motorcar=6")
	f.Fuzz(func(t *testing.T, lines string) {
		given := tags{}
		for line := range strings.SplitSeq(lines, "\n") {
			key, value, _ := strings.Cut(line, "=")
			given[key] = value
		}
		var row Row
		given.read(&row)
		for _, supply := range row.Supplies {
			if ports, stated := supply.Terms["ports"]; stated {
				if count, err := strconv.Atoi(ports); err != nil || count < 1 {
					t.Errorf("%q ports", ports)
				}
			}
		}
	})
}
