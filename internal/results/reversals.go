package results

import (
	"bufio"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// Reversals sums the rows of reversals.csv. It has no total of vehicles, which would count one again on each link of a road.
type Reversals struct {
	Ordered     int      `json:"ordered"`
	InForce     int      `json:"in_force"`
	Ended       int      `json:"ended"`
	MaxWait     *float64 `json:"max_wait_s"`
	MaxVehicles int      `json:"max_vehicles"`
}

func measureReversals(r *sim.Result) *Reversals {
	if len(r.Reversals) == 0 {
		return nil
	}
	sum, longest := &Reversals{Ordered: len(r.Reversals)}, engine.Time(0)
	for _, reversal := range r.Reversals {
		if reversal.InForce != engine.Never {
			sum.InForce, longest = sum.InForce+1, max(longest, reversal.InForce-reversal.Ordered)
		}
		if reversal.Ended != engine.Never {
			sum.Ended++
		}
		sum.MaxVehicles = max(sum.MaxVehicles, int(reversal.Vehicles))
	}
	if sum.InForce > 0 {
		sum.MaxWait = new(round(longest.Seconds(), 3))
	}
	return sum
}

// Receiver is the link to which a reversal gives its lanes.
func Receiver(net *network.Network, reversal *sim.Reversal) network.LinkID {
	road, _ := net.Reversible(reversal.Link)
	return road.Receiver
}

// wasRoad is false of the wrong way along a one-way road, unless a reversal opened it.
func wasRoad(r *sim.Result, id network.LinkID) bool {
	net := r.Setup.Network
	return !net.IsDormant(id) || slices.ContainsFunc(r.Reversals, func(reversal sim.Reversal) bool {
		return reversal.InForce != engine.Never && reversal.Link == net.Links[id].Reverse
	})
}

func writeReversals(w *bufio.Writer, run *Run) error {
	net := run.Setup.Network
	line := row(nil).cell("link,name,from,to,lanes,usual_lanes,opposite_link,ordered_s,in_force_s,ended_s,vehicles").end(w)
	for _, r := range run.Reversals {
		link := &net.Links[r.Link]
		line = line.count(int(r.Link)).cell(encodeText(link.Name)).cell(encodeText(net.Junctions[link.From].Name)).cell(encodeText(net.Junctions[link.To].Name)).
			count(int(r.Lanes)).count(int(net.UsualLanes(r.Link))).count(int(Receiver(net, &r))).
			time(r.Ordered).time(r.InForce).time(r.Ended).count(int(r.Vehicles)).end(w)
	}
	return nil
}
