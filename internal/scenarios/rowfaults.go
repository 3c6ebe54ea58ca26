package scenarios

import (
	"fmt"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// rowFaults reports the problems of a file's rows or features.
type rowFaults struct {
	section document.Section
	path    string
	faults  int
}

// reject reports a row's problem. After a few it only counts them, since one mistake is often in every row.
func (f *rowFaults) reject(err error) {
	if err != nil {
		if f.faults++; f.faults <= mostRowsListed {
			f.section.Check("file", err)
		}
	}
}

const mostRowsListed = 5

func (f *rowFaults) reportTheRest() {
	if f.faults > mostRowsListed {
		f.section.Check("file", problem.In(f.path, "has %s like these", units.Count(f.faults-mostRowsListed, "more problem")))
	}
}

func (f *rowFaults) at(s site, message string) error {
	if s.isFeature {
		return problem.In(f.path, "feature %d: %s", s.line, message)
	}
	return problem.At(f.path, s.line, "%s", message)
}

// locateSites tolerates a few sites off the map, as every geocoded list has, unless their cause is plain.
func (r *reader) locateSites(g *group, faults *rowFaults, places []orb.Point) {
	var off tally
	var slips []error
	first := -1
	for i, lonLat := range places {
		s := &g.sites[i]
		if s.hasHome = locate.OnEarth(lonLat); s.hasHome {
			s.home = r.net.Projection.ToPlane(lonLat)
		}
		if s.at, s.onMap = locate.At(r.net, lonLat); s.onMap {
			continue
		}
		if off.add(*s); first < 0 {
			first = i
		}
		if slip := locate.Slip(r.net, lonLat); slip != "" {
			slips = append(slips, faults.at(*s, slip))
		} else if !locate.OnEarth(lonLat) {
			slips = append(slips, faults.at(*s, locate.Explain(r.net, lonLat)))
		}
	}
	switch {
	case 2*off.rows > len(places):
		file, row := "table", "row"
		if off.ofFeatures {
			file, row = "layer", "point"
		}
		g.Check("file", faults.at(g.sites[first], fmt.Sprintf("the %s is mostly off the map (%s of %s); in this %s, %s",
			file, units.FormatCount(off.rows), units.Count(len(places), row), row, locate.Explain(r.net, places[first]))))
	case slips != nil:
		for _, slip := range slips {
			faults.reject(slip)
		}
		faults.reportTheRest()
	case off.rows > 0:
		g.Warn("", "homes more than %s from any road will end as unreachable: %s", units.FormatLength(locate.LongestSnap), off)
	}
}
