package report

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/exporters/handout/sketch"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/units"
)

// zoneSchedule is the section on a plan's zones: their map, and a chart of when each was to leave and when it did.
type zoneSchedule struct {
	marked[zoneRow]

	Overview, Roads template.HTML `json:"-"`
	Busiest         int           `json:"-"`
	Gathered        bool          `json:"-"`
	Reversed        bool          `json:"-"`
	Ticks           []tick        `json:"-"`
	Promised        *bar          `json:"-"`
}

type zoneRow struct {
	Title                  string
	Vehicles, Lost         int
	Planned, Left, Arrived *bar // nil for what did not happen
}

// bar is a span of time, in hundredths of the chart's width.
type bar struct {
	From, Width float64
	Text        string
}

type tick struct {
	At    float64
	Label string
}

func buildZones(s *subject) any {
	var table zoneSchedule
	if s.plan == nil || len(s.plan.Zones) == 0 {
		return table
	}
	atlas := sketch.New(s.plan.Briefing)
	table.Overview, table.Busiest = atlas.Overview(900, 720)
	table.Roads, table.Reversed = atlas.Roads(), len(s.plan.Reversals) > 0
	zones, last := slices.Clone(s.plan.Zones), max(s.plan.Promised.Clearance, engine.Minute)
	for _, z := range zones {
		last = max(last, z.Due().To, z.Left.To, z.Arrived.To)
	}
	var end float64
	table.Ticks, end = s.timeAxis(last.Seconds())
	draw := func(span briefing.Span) *bar {
		if span.IsEmpty() {
			return nil
		}
		from, to := span.From.Seconds(), span.To.Seconds()
		const thinnest = 0.4
		text := slices.Compact([]string{s.axisLabel(from), s.axisLabel(to)})
		return &bar{min(100*from/end, 100-thinnest), max(100*(to-from)/end, thinnest), strings.Join(text, " to ")}
	}
	if promised := s.plan.Promised.Clearance; promised > 0 {
		table.Promised = draw(briefing.NoSpan.With(promised))
	}
	slices.SortStableFunc(zones, func(a, b findings.ZoneOutcome) int { return cmp.Compare(a.Due().From, b.Due().From) })
	for _, z := range zones {
		row := zoneRow{z.Label(), z.Members, z.Lost, draw(z.Due()), draw(z.Left), draw(z.Arrived)}
		table.Rows, table.Marks, table.Gathered = append(table.Rows, row), append(table.Marks, zoneMark(z, row)), table.Gathered || z.Gathered
	}
	return table
}

func zoneMark(z findings.ZoneOutcome, row zoneRow) mark {
	text := func(b *bar, none string) string {
		if b == nil {
			return none
		}
		return b.Text
	}
	m := mark{Title: row.Title, Kind: "Zone of the plan", Point: z.Point, Links: slices.Concat(z.Links, z.Routes[0].Links), Facts: []fact{
		{"Vehicles", units.FormatCount(z.Members)}, {"Due to leave", text(row.Planned, "when ready")}, {"Left", text(row.Left, "none")}, {"Arrived", text(row.Arrived, "none")},
	}}
	if z.Lost > 0 {
		m.Facts = append(m.Facts, fact{"Did not get out", units.FormatCount(z.Lost)})
	}
	if !z.Left.IsEmpty() {
		m.Time = (z.Left.From + z.Left.To).Seconds() / 2
	}
	return m
}

// timeAxis marks round times, of the clock if the scenario has one, and ends a little after some seconds.
func (s *subject) timeAxis(seconds float64) (ticks []tick, end float64) {
	const most, day = 6, 24 * 3600
	step := 60
	for _, minutes := range [...]int{2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440} {
		if seconds > float64(most*step) {
			step = 60 * minutes
		}
	}
	for seconds > float64(most*step) {
		step *= 2
	}
	hour, minute, second := s.scenario.Start.Clock()
	end = 1.02 * seconds
	for at := (day - 3600*hour - 60*minute - second) % day % step; float64(at) < 0.97*end; at += step {
		ticks = append(ticks, tick{100 * float64(at) / end, s.axisLabel(float64(at))})
	}
	return ticks, end
}

// axisLabel is the time of day, with the date if that is not the first. With no clock, it is the time since the start.
func (s *subject) axisLabel(seconds float64) string {
	clock := s.clock(seconds)
	if clock == "" {
		return units.FormatDuration(seconds)
	}
	timeOfDay, date, _ := strings.Cut(clock, " on ")
	if strings.HasSuffix(s.clock(0), " on "+date) {
		return timeOfDay
	}
	return date + " " + timeOfDay
}
