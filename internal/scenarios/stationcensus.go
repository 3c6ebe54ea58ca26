package scenarios

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/stationfile"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/units"
)

const offTheMap = "off the map"

// census is what became of a file's stations.
type census struct {
	kept, teslaOnly  int
	leftOut, assumed counts
	moved            []string // where their rows are
	farthest         float64
	served           map[string]bool // the entry's keys that filled a gap in some row
}

// counts are by a phrase that reads on from the number.
type counts struct {
	phrases []string
	of      map[string]int
}

func (c *counts) add(phrase string) {
	if c.of == nil {
		c.of = map[string]int{}
	}
	if c.of[phrase]++; c.of[phrase] == 1 {
		c.phrases = append(c.phrases, phrase)
	}
}

func (c *counts) String() string {
	parts := slices.Clone(c.phrases)
	slices.SortStableFunc(parts, func(a, b string) int { return c.of[b] - c.of[a] })
	for i, phrase := range parts {
		parts[i] = units.FormatCount(c.of[phrase]) + " " + phrase
	}
	return suggest.List(parts, "and")
}

func (c *census) keep(row *stationfile.Row, distance float64) {
	if c.kept++; row.TeslaOnly {
		c.teslaOnly++
	}
	if distance > locate.LongSnap {
		c.moved, c.farthest = append(c.moved, row.Where()), max(c.farthest, distance)
	}
}

func (r *listReader) report() {
	l := r.list
	all := units.Count(len(l.Rows), "station")
	switch {
	case !l.Sound():
		return
	case len(l.Rows) == 0:
		l.Fail(l.key, "%s has no stations; add some, or remove the entry", l.Path)
	case r.leftOut.of[offTheMap] == len(l.Rows):
		l.Check(l.key, l.Fault(&l.Rows[0], "every station of the file is off the map; here, %s", r.whyOff(&l.Rows[0])))
	case r.kept < len(l.Rows):
		l.Warn(l.key, "%s gives %s of its %s; left out are %s", l.Path, units.FormatCount(r.kept), all, &r.leftOut)
	}
	if r.assumed.phrases != nil {
		l.Warn(l.key, "where %s does not say, stations are taken to be as usual: %s", l.Path, &r.assumed)
	}
	for _, key := range append(slices.Sorted(maps.Keys(l.defaults)), l.Among("fast_power", "level2_power")...) {
		if !r.served[key] && r.kept > 0 {
			l.Warn(key, "has no effect: it is only for stations of which %s does not say, and there are none", l.Path)
		}
	}
	if r.teslaOnly > 0 {
		l.Warn(l.key, "any electric vehicle may use the %s with only Tesla's connectors; remove them from %s if few can", units.Count(r.teslaOnly, "station"), l.Path)
	}
	if r.moved != nil {
		where := strings.Join(r.moved[:min(len(r.moved), 3)], ", ")
		if len(r.moved) > 3 {
			where += fmt.Sprintf(" and %s more", units.FormatCount(len(r.moved)-3))
		}
		l.Warn(l.key, "stations from %s to %s from the nearest public road that leads from the homes to a shelter are placed on that road: %s",
			units.FormatLength(locate.LongSnap), units.FormatLength(r.farthest), where)
	}
}

func (r *listReader) whyOff(row *stationfile.Row) string {
	if at, near := locate.At(r.net, row.LonLat); near {
		return fmt.Sprintf("it is %s beyond the roads at the map's edge; use a map that covers it", units.FormatLength(at.Distance))
	}
	return locate.Explain(r.net, row.LonLat)
}
