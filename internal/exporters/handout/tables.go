package handout

import (
	"bufio"
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/results"
)

// signature is how much of a header tells a file for one of these, so that a later version may add columns.
const signature = 24

const (
	scheduleColumns = "sheet,zone,route,group,origin,type,min_charge,ready_s,vehicles,start_s,last_due_s,start,last_due,rate_per_h,shelter,stops,via"
	reversalColumns = "reversal,road,from,to,heading,length_m,lanes_reversed,lanes_with,lanes_against,vehicles,from_node,to_node,from_lat,from_lon,to_lat,to_lon,nodes"
	junctionColumns = "post,junction,node,lat,lon,vehicles,reasons,duties"
	loadColumns     = "kind,name,id,from_node,to_node,flow_per_h,capacity_per_h,ratio"
)

// table writes a CSV file a cell at a time.
type table struct {
	*subject
	w    *bufio.Writer
	line []byte
}

func (s *subject) newTable(w *bufio.Writer, columns string) *table {
	_, _ = w.WriteString(columns + "\n")
	return &table{subject: s, w: w}
}

func (t *table) text(cells ...string) *table {
	for _, cell := range cells {
		t.line = append(append(t.line, results.TextCell(cell)...), ',')
	}
	return t
}

func (t *table) number(decimals int, cells ...float64) *table {
	for _, cell := range cells {
		t.line = results.AppendNumberCell(t.line, cell, decimals)
	}
	return t
}

// positive leaves a cell empty for 0, or for more than any road takes.
func (t *table) positive(decimals int, value float64) *table {
	if value > 0 && value < 1e12 {
		return t.number(decimals, value)
	}
	return t.text("")
}

func (t *table) point(p orb.Point) *table {
	if t.net.Projection == nil {
		return t.text("", "")
	}
	at := t.net.Projection.ToLonLat(p)
	return t.number(6, at.Lat(), at.Lon())
}

func (t *table) end() {
	t.line[len(t.line)-1] = '\n'
	_, _ = t.w.Write(t.line)
	t.line = t.line[:0]
}

// timestamp is empty in a scenario with no clock.
func (s *subject) timestamp(t engine.Time) string {
	if s.start.IsZero() {
		return ""
	}
	return s.start.Add(time.Duration(t)).Round(time.Second).Format(time.RFC3339)
}

func (s *subject) stopNames(stops []int32) string {
	var names []string
	for _, id := range stops {
		names = append(names, s.Setup.Energy.Stations[id].Name)
	}
	return strings.Join(names, " > ")
}

// writeSchedule has a row for each group, with nothing summed or left out.
func (s *subject) writeSchedule(w *bufio.Writer) error {
	t := s.newTable(w, scheduleColumns)
	for _, z := range s.Zones {
		routeOf := z.RouteOf()
		for _, i := range slices.Sorted(slices.Values(z.Groups)) {
			g, kind := &s.Plan.Groups[i], ""
			if g.Type != none {
				kind = s.Setup.Types[g.Type].Name
			}
			t.text(z.Tag, z.Name, letter(routeOf[i])).number(0, float64(i)).text(g.Origin, kind).positive(6, g.MinCharge).
				number(3, g.Ready.Seconds(), float64(g.Vehicles), g.Start.Seconds(), briefing.LastDue(g).Seconds())
			if g.IsScheduled() {
				t.text(s.timestamp(g.Start), s.timestamp(briefing.LastDue(g)))
			} else {
				t.text("", "")
			}
			t.positive(3, g.Rate).text(s.Setup.Shelters[g.Shelter].Name, s.stopNames(g.Stops), strings.Join(s.Via(g.Links), " > ")).end()
		}
	}
	return nil
}

func (s *subject) writeReversals(w *bufio.Writer) error {
	t := s.newTable(w, reversalColumns)
	for i, r := range s.Stretches {
		from, to := &s.net.Junctions[r.From], &s.net.Junctions[r.To]
		t.text(stretchName(i), r.Road, s.JunctionName(r.From), s.JunctionName(r.To), r.Heading).
			number(0, r.Metres, float64(r.Reversed), float64(r.With), float64(r.Against), float64(r.Vehicles)).
			text(from.Name, to.Name).point(from.Point).point(to.Point).text(strings.Join(s.Nodes(r.Links), " > ")).end()
	}
	return nil
}

func (s *subject) writeJunctions(w *bufio.Writer) error {
	t := s.newTable(w, junctionColumns)
	for i, post := range s.Posts {
		junction := &s.net.Junctions[post.Junction]
		reasons, texts := duties(&post)
		t.text(postName(i), post.Name, junction.Name).point(junction.Point).number(0, float64(post.Vehicles)).
			text(strings.Join(reasons, " "), strings.Join(texts, " ")).end()
	}
	return nil
}

// writeLoads puts the fullest first.
func (s *subject) writeLoads(w *bufio.Writer) error {
	ratio := func(load plans.Load) float64 {
		if load.Capacity <= 0 {
			return 0
		}
		return load.Flow / load.Capacity
	}
	t, loads := s.newTable(w, loadColumns), slices.Clone(s.remarks.Loads)
	slices.SortStableFunc(loads, func(x, y plans.Load) int { return cmp.Compare(ratio(y), ratio(x)) })
	for _, load := range loads {
		if load.Link != none {
			link := &s.net.Links[load.Link]
			t.text("link", link.Name, link.ID, s.net.Junctions[link.From].Name, s.net.Junctions[link.To].Name)
		} else {
			t.text("station", s.Setup.Energy.Stations[load.Station].Name, "", "", "")
		}
		if t.number(3, load.Flow).positive(3, load.Capacity); load.Capacity > 0 {
			t.number(4, ratio(load)).end()
		} else {
			t.text("").end()
		}
	}
	return nil
}
