package results

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/comms"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
)

// Comms sums what the radio carried. The figures that do not name orders are of beacons, and all are 0 with no radio.
type Comms struct {
	Sent            int     `json:"sent"`
	Delivered       int     `json:"delivered"`
	PDR             float64 `json:"pdr"`
	MeanDelay       float64 `json:"mean_delay_ms"`
	P95Delay        float64 `json:"p95_delay_ms"`
	Lost            Losses  `json:"lost"`
	UnderWay        int     `json:"under_way"`
	OrdersSent      int     `json:"orders_sent"`
	OrdersDelivered int     `json:"orders_delivered"`
	OrdersMeanDelay float64 `json:"orders_mean_delay_ms"`
	OrdersP95Delay  float64 `json:"orders_p95_delay_ms"`
	OrdersLost      Losses  `json:"orders_lost"`
	OrdersUnderWay  int     `json:"orders_under_way"`
	Connected       int     `json:"connected"`
	Units           int     `json:"units"`
	UnitsLost       int     `json:"units_lost"`
	Frames          int     `json:"frames"`
	Present         bool    `json:"-"` // the run had a radio
}

// Losses counts beacons or orders by why they were lost.
type Losses struct {
	OutOfRange int `json:"out_of_range"`
	Collision  int `json:"collision"`
	Queue      int `json:"queue"`
	DeadUnit   int `json:"dead_unit"`
}

// Loss is one of Losses, with its key and some words that read on from "lost".
type Loss struct {
	Key, Words string
	Count      int
}

// List returns the losses in the order of summary.json.
func (l Losses) List() []Loss {
	return []Loss{
		{"out_of_range", "out of range", l.OutOfRange}, {"collision", "to collisions", l.Collision},
		{"queue", "in queues", l.Queue}, {"dead_unit", "to dead units", l.DeadUnit},
	}
}

// Worst is the cause that lost the most.
func (l Losses) Worst() Loss {
	return slices.MaxFunc(l.List(), func(a, b Loss) int { return cmp.Compare(a.Count, b.Count) })
}

func lossesOf(f *comms.Flow) Losses {
	return Losses{int(f.Lost[comms.OutOfRange]), int(f.Lost[comms.Collision]), int(f.Lost[comms.Queue]), int(f.Lost[comms.DeadUnit])}
}

func measureComms(r *sim.Result) Comms {
	if r.Comms == nil {
		return Comms{}
	}
	milliseconds := func(t engine.Time) float64 { return round(1000*t.Seconds(), 3) }
	up, down := &r.Comms.Beacons, &r.Comms.Orders
	c := Comms{
		Sent: int(up.Sent), Delivered: int(up.Delivered), PDR: round(float64(up.Delivered)/float64(max(up.Sent, 1)), 6),
		MeanDelay: milliseconds(up.MeanDelay), P95Delay: milliseconds(up.P95Delay), Lost: lossesOf(up), UnderWay: int(up.UnderWay),
		OrdersSent: int(down.Sent), OrdersDelivered: int(down.Delivered), OrdersLost: lossesOf(down), OrdersUnderWay: int(down.UnderWay),
		OrdersMeanDelay: milliseconds(down.MeanDelay), OrdersP95Delay: milliseconds(down.P95Delay),
		Connected: r.Comms.Connected, Units: len(r.Comms.Units), Frames: int(r.Comms.Frames), Present: true,
	}
	for _, unit := range UnitUses(r) {
		if len(unit.Down) > 0 {
			c.UnitsLost++
		}
	}
	return c
}

// Downtime is a time for which a unit was out of service. Until is engine.Never if it still was at the run's end.
type Downtime struct{ From, Until engine.Time }

// UnitUse is a roadside unit, and what became of it.
type UnitUse struct {
	comms.Unit
	comms.UnitStats
	Down   []Downtime  // during the run, in order and apart
	FireAt engine.Time // even after the run's end; or engine.Never
}

// UnitUses returns the use of each unit of a run that has a radio.
func UnitUses(r *sim.Result) []UnitUse {
	uses := make([]UnitUse, len(r.Comms.Units))
	for id, fireAt := range r.Comms.FireAt {
		uses[id] = UnitUse{r.Setup.Comms.Units[id], r.Comms.Units[id], []Downtime{{fireAt, engine.Never}}, fireAt}
	}
	for _, outage := range r.Setup.Comms.Outages {
		for _, id := range outage.Units {
			uses[id].Down = append(uses[id].Down, Downtime{outage.From, outage.Until})
		}
	}
	for id := range uses {
		uses[id].Down = mergeDowntimes(uses[id].Down, r.End)
	}
	return uses
}

func mergeDowntimes(all []Downtime, end engine.Time) (merged []Downtime) {
	slices.SortFunc(all, func(a, b Downtime) int { return cmp.Compare(a.From, b.From) })
	for _, down := range all {
		if down.From = max(down.From, 0); down.From > end || down.Until <= down.From {
			continue
		}
		if down.Until > end {
			down.Until = engine.Never
		}
		if last := len(merged) - 1; last >= 0 && down.From <= merged[last].Until {
			merged[last].Until = max(merged[last].Until, down.Until)
		} else {
			merged = append(merged, down)
		}
	}
	return merged
}

// DownFor sums its downtimes up to the run's end.
func (u *UnitUse) DownFor(end engine.Time) (total engine.Time) {
	for _, down := range u.Down {
		total += min(down.Until, end) - down.From
	}
	return total
}

func writeUnits(w *bufio.Writer, run *Run) error {
	line := row(nil).cell("name,lat,lon,beacons_heard,orders_sent,failed_s,down_s,fire_s").end(w)
	for _, u := range UnitUses(run.Result) {
		failed := engine.Never
		if len(u.Down) > 0 {
			failed = u.Down[0].From
		}
		line = line.cell(encodeText(u.Name)).point(run.Setup.Network, u.Point, true).count(int(u.BeaconsHeard)).count(int(u.OrdersSent)).
			time(failed).time(u.DownFor(run.End)).time(u.FireAt).end(w)
	}
	return nil
}
