package overpass

import (
	"fmt"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/network"
)

// The values of highway and amenity that the importer keeps. Paths would double a city's download.
var (
	roadPattern    = "^(" + strings.Join(network.RoadClassNames, "|") + "|road|track)(_link)?$"
	stationPattern = "^(charging_station|fuel)$"
)

// queryTemplate prints nodes with their tags, for the signals, signs and gates. A station that is an area gets its centre.
const queryTemplate = `[out:xml][timeout:%d];
way["highway"~"%[3]s",i](%[2]s)->.roads;
(.roads; node(w.roads); rel(bw.roads)[~"^restriction"~"."];);
out body;
nwr["amenity"~"%[4]s"](%[2]s);
out body center;
`

// query is in Overpass QL, whose boxes start with the south.
func query(b Box, timeout time.Duration) string {
	return fmt.Sprintf(queryTemplate, max(int(timeout.Seconds()), 1), b.swapped(), roadPattern, stationPattern)
}
