package sweep

import (
	"maps"
	"slices"

	"github.com/evacsim/evacsim/internal/stats"
)

// Neighbourhood is how the homes of a square fared over some runs.
type Neighbourhood struct {
	Square
	Name string
	// Vehicles and VehiclesOverrun are means over the runs, the first over those with a fire in which the square has any.
	Vehicles, VehiclesOverrun float64
	// Overrun is the share of runs in which some vehicle from here was; Reached, in which the fire got to a home before the end.
	Overrun, Reached float64
	Interval         *stats.Interval // of Overrun; nil where the runs are no random sample
}

// census sums the runs of some settings by square.
type census struct {
	runs    int
	squares map[Square]*squareTotals
}

type squareTotals struct {
	name                                                   string
	inhabited, reached, overrun, vehicles, vehiclesOverrun int
}

func (c *census) at(q Square) *squareTotals {
	if c.squares == nil {
		c.squares = map[Square]*squareTotals{}
	}
	if c.squares[q] == nil {
		c.squares[q] = &squareTotals{}
	}
	return c.squares[q]
}

func (c *census) add(all []homes, run *runRecord) {
	c.runs++
	for _, h := range all {
		totals := c.at(h.Square)
		if totals.inhabited == 0 {
			totals.name = h.Name
		}
		// The summary rounds its end to a millisecond, and a fire that overruns the last vehicle ends the run.
		if totals.inhabited, totals.vehicles = totals.inhabited+1, totals.vehicles+h.Vehicles; h.FireAt.Seconds() < run.Summary.End+0.001 {
			totals.reached++
		}
	}
	for _, l := range run.Overrun {
		totals := c.at(l.Square)
		totals.overrun, totals.vehiclesOverrun = totals.overrun+1, totals.vehiclesOverrun+l.Vehicles
	}
}

// neighbourhoods lists them from north to south. The intervals count some independent trials, and with 0 there are none.
func (c *census) neighbourhoods(trials int) (all []Neighbourhood) {
	for _, q := range slices.SortedFunc(maps.Keys(c.squares), Square.compare) {
		totals, runs := c.squares[q], float64(c.runs)
		n := Neighbourhood{
			Square: q, Name: totals.name, Vehicles: float64(totals.vehicles) / float64(max(totals.inhabited, 1)),
			VehiclesOverrun: float64(totals.vehiclesOverrun) / runs, Overrun: float64(totals.overrun) / runs, Reached: float64(totals.reached) / runs,
		}
		if trials > 0 {
			n.Interval = new(stats.Wilson(n.Overrun, trials))
		}
		all = append(all, n)
	}
	return all
}
