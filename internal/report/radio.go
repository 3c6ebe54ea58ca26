package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/report/packed"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/units"
)

// radioKeys say how the squares of the coverage map are told apart.
type radioKeys struct {
	Good     float64 `json:"good"` // shares of beacons delivered
	Poor     float64 `json:"poor"`
	Few      int     `json:"few"` // beacons, below which a share says little
	Failures bool    `json:"-"`
}

func (s *subject) radioKeys() *radioKeys {
	if s.run.Comms == nil {
		return nil
	}
	return &radioKeys{Good: 0.9, Poor: 0.5, Few: 5, Failures: s.summary.Comms.UnitsLost > 0}
}

// radioTable is the section on the radio, and what script/radio/units.js reads.
type radioTable struct {
	*radioKeys
	Range  float64 `json:"range"`
	Side   float64 `json:"side"` // of a square
	Packed []byte  `json:"packed"`

	Comms           *results.Comms `json:"-"`
	Vehicles        int            `json:"-"`
	Fog             bool           `json:"-"`
	Period          float64        `json:"-"`
	Reach, Square   string         `json:"-"`
	Squares, Silent int            `json:"-"` // with enough beacons to judge, and those of them that are poor
	Flows           []flowRow      `json:"-"`
	Rows            []unitRow      `json:"-"`
	Idle, Others    int            `json:"-"` // units that heard nothing, and that are not listed
}

// flowRow sets one figure of the beacons beside that of the orders.
type flowRow struct {
	Label string
	Cells []flowCell
}

type flowCell struct{ Value, Share string }

type unitRow struct {
	Title        string
	Heard, Sent  int
	Failed, Down string
}

func buildRadio(s *subject) any {
	const mostRows = 50
	if s.run.Comms == nil {
		return nil
	}
	config, uses := s.run.Setup.Comms, results.UnitUses(s.run.Result)
	slices.SortStableFunc(uses, func(a, b results.UnitUse) int {
		return cmp.Or(cmp.Compare(min(len(b.Down), 1), min(len(a.Down), 1)), cmp.Compare(b.BeaconsHeard, a.BeaconsHeard))
	})
	table := radioTable{
		radioKeys: s.radioKeys(), Range: config.Radio.Range, Side: config.CoverageCell, Packed: packRadio(uses, s.run.Comms.Coverage, config.CoverageCell).Deflate(),
		Comms: &s.summary.Comms, Vehicles: len(s.run.Vehicles), Fog: config.Architecture == comms.Fog, Period: config.BeaconPeriod.Seconds(),
		Reach: units.FormatLength(config.Radio.Range), Square: units.FormatLength(config.CoverageCell),
		Flows: flowRows(&s.summary.Comms), Others: max(len(uses)-mostRows, 0),
	}
	for i := range uses {
		if uses[i].BeaconsHeard == 0 {
			table.Idle++
		}
		if i < mostRows {
			table.Rows = append(table.Rows, s.unitRow(&uses[i]))
		}
	}
	for _, cell := range s.run.Comms.Coverage {
		if cell.Sent < int64(table.Few) {
			continue
		}
		if table.Squares++; float64(cell.Delivered) < table.Poor*float64(cell.Sent) {
			table.Silent++
		}
	}
	return table
}

func (s *subject) unitRow(use *results.UnitUse) unitRow {
	row := unitRow{Title: use.Name, Heard: int(use.BeaconsHeard), Sent: int(use.OrdersSent)}
	if len(use.Down) == 0 {
		return row
	}
	row.Failed, row.Down = s.moment(use.Down[0].From.Seconds()).Brief(), "out of service for "+units.FormatDuration(use.DownFor(s.run.End).Seconds())
	if use.FireAt <= s.run.End {
		row.Down = "destroyed by the " + s.fire.Kind + " " + s.moment(use.FireAt.Seconds()).String()
	}
	return row
}

// flowRows has a column for beacons and, if any were sent, one for orders.
func flowRows(c *results.Comms) (rows []flowRow) {
	column := func(sent, delivered, underWay int, lost results.Losses, mean, p95 float64) {
		at := 0
		put := func(label string, cell flowCell) {
			if at == len(rows) {
				rows = append(rows, flowRow{Label: label})
			}
			rows[at].Cells, at = append(rows[at].Cells, cell), at+1
		}
		part := func(n int) flowCell {
			return flowCell{units.FormatCount(n), formatShare(float64(n) / float64(max(sent, 1)))}
		}
		delay := func(milliseconds float64) flowCell {
			if delivered == 0 {
				return flowCell{Value: "–"}
			}
			return flowCell{Value: formatDelay(milliseconds)}
		}
		put("Sent", flowCell{Value: units.FormatCount(sent)})
		put("Delivered", part(delivered))
		for _, loss := range lost.List() {
			put("Lost "+loss.Words, part(loss.Count))
		}
		put("Under way at the end", part(underWay))
		put("Mean delay of those delivered", delay(mean))
		put("95% of them took at most", delay(p95))
	}
	if column(c.Sent, c.Delivered, c.UnderWay, c.Lost, c.MeanDelay, c.P95Delay); c.OrdersSent > 0 {
		column(c.OrdersSent, c.OrdersDelivered, c.OrdersUnderWay, c.OrdersLost, c.OrdersMeanDelay, c.OrdersP95Delay)
	}
	return rows
}

// formatDelay spans a frame's fraction of a millisecond and an order's minutes of waiting.
func formatDelay(milliseconds float64) string {
	switch {
	case milliseconds < 9.95:
		return fmt.Sprintf("%.2g ms", milliseconds)
	case milliseconds < 9999.5:
		return formatRounded(milliseconds) + " ms"
	}
	return units.FormatDuration(milliseconds / 1000)
}

// packRadio writes every unit, in the order of the table, and every square.
func packRadio(uses []results.UnitUse, cells []comms.Cell, side float64) (out packed.Stream) {
	out.Uint(len(uses))
	for _, use := range uses {
		out.Block([]byte(use.Name))
		packPoint(&out, use.Point)
		out.Uint(int(use.BeaconsHeard))
		out.Uint(int(use.OrdersSent))
		packMoment(&out, use.FireAt)
		out.Uint(len(use.Down))
		for _, down := range use.Down {
			out.Uint(wholeSeconds(down.From))
			packMoment(&out, down.Until)
		}
	}
	out.Uint(len(cells))
	var lastColumn, lastRow int
	for _, cell := range cells {
		column, row := int(math.Round(cell.Bound.Min[0]/side)), int(math.Round(cell.Bound.Min[1]/side))
		out.Int(column - lastColumn)
		out.Int(row - lastRow)
		out.Uint(int(cell.Sent))
		out.Uint(int(cell.Delivered))
		lastColumn, lastRow = column, row
	}
	return out
}

// packMoment writes a time that may be engine.Never.
func packMoment(out *packed.Stream, t engine.Time) {
	out.Optional(t != engine.Never, float64(wholeSeconds(t)))
}
