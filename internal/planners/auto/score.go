package auto

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/units"
)

// The figures of a score, in the order in which they count. Lower is better.
const (
	lost      = iota // vehicles that did not arrive, for any reason
	exposure         // vehicle-minutes near the fire
	clearance        // seconds until the last arrival
	most             // seconds until nine in ten of those who arrive have done so
	meanTrip         // seconds from ready to arrival
	figures
)

type score struct {
	of [figures]float64
	// The fewest arrivals and the latest last one in any run, and the mean number of arrivals.
	fewest, latest, arrived float64
	unfinished              float64 // of the lost, those who were still on their way at the end
	held                    float64 // of the lost, those whom the fire reached at home after they were ready
	mostOfAll               float64 // seconds until nine in ten of all vehicles have arrived, or infinity
	driving                 float64 // vehicle-seconds on the roads
}

func scoreOf(r *sim.Result) (s score) {
	var arrivals []engine.Time
	for id, v := range r.Vehicles {
		if s.of[exposure] += v.Exposed.Seconds() / 60; v.Outcome == sim.Arrived {
			arrivals = append(arrivals, v.Arrive)
			s.of[meanTrip] += (v.Arrive - r.Setup.Trips[id].Ready).Seconds()
		} else if v.Outcome == sim.Unfinished {
			s.unfinished++
		} else if v.Outcome == sim.Overrun && v.Depart == engine.Never && v.OverrunAt > r.Setup.Trips[id].Ready {
			s.held++
		}
	}
	for _, link := range r.Links {
		s.driving += link.Seconds
	}
	slices.Sort(arrivals)
	s.mostOfAll = nineInTen(arrivals, len(r.Vehicles))
	if n := len(arrivals); n > 0 {
		s.of[clearance], s.of[most], s.of[meanTrip] = arrivals[n-1].Seconds(), nineInTen(arrivals, n), s.of[meanTrip]/float64(n)
	}
	s.of[lost], s.fewest, s.arrived, s.latest = float64(len(r.Vehicles)-len(arrivals)), float64(len(arrivals)), float64(len(arrivals)), s.of[clearance]
	return s
}

// nineInTen is the seconds by which that share of some vehicles have arrived, given the arrivals in order.
func nineInTen(arrivals []engine.Time, vehicles int) float64 {
	if rank := (9*vehicles + 9) / 10; rank > 0 && rank <= len(arrivals) {
		return arrivals[rank-1].Seconds()
	}
	return math.Inf(1)
}

func meanOf(scores []score) score {
	mean, n := score{fewest: math.Inf(1)}, float64(len(scores))
	for _, s := range scores {
		for i, value := range s.of {
			mean.of[i] += value / n
		}
		mean.driving, mean.unfinished = mean.driving+s.driving/n, mean.unfinished+s.unfinished/n
		mean.held, mean.mostOfAll = mean.held+s.held/n, mean.mostOfAll+s.mostOfAll/n
		mean.fewest, mean.latest, mean.arrived = min(mean.fewest, s.fewest), max(mean.latest, s.latest), mean.arrived+s.arrived/n
	}
	return mean
}

// harm makes one number of a score, for a search that must weigh small changes. A hundredth fewer lost is worth
// about 2.5 of exposure and 6 of time. The offsets keep a figure that is near zero from outweighing all else.
func (s score) harm() float64 {
	return 6*math.Log(s.of[lost]+5) + 2.5*math.Log(s.of[exposure]+20) + math.Log(1+s.of[meanTrip]+0.5*s.of[most]+0.1*s.of[clearance])
}

// A difference counts only if it is more than some share of the better figure, some amount, and its own standard error.
var (
	leastShare  = [figures]float64{0.02, 0.03, 0.03, 0.02, 0.03}
	leastAmount = [figures]float64{0.4, 5, 30, 30, 15}
)

// best takes each figure in turn, and keeps the candidates that are not clearly behind in it.
// Of equals it takes the one with the fewest reversals, which need officers and take away the way back;
// then with orders for the most drivers; and then with the least harm.
func best(all []*candidate) *candidate {
	all = slices.Clone(all)
	for figure := range figures {
		ahead := slices.MinFunc(all, func(a, b *candidate) int { return cmp.Compare(a.mean(figure), b.mean(figure)) })
		all = slices.DeleteFunc(all, func(c *candidate) bool {
			gap, standardError := c.behind(ahead, figure)
			return gap > max(leastShare[figure]*ahead.mean(figure), leastAmount[figure]) && gap > standardError
		})
	}
	return slices.MinFunc(all, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(len(a.plan.Reversals), len(b.plan.Reversals)), cmp.Compare(b.covered(), a.covered()), cmp.Compare(meanOf(a.scores).harm(), meanOf(b.scores).harm()))
	})
}

// ranked sorts candidates from the best down.
func ranked(all []*candidate) (order []*candidate) {
	for all = slices.Clone(all); len(all) > 0; {
		next := best(all)
		order, all = append(order, next), slices.DeleteFunc(all, func(c *candidate) bool { return c == next })
	}
	return order
}

func (c *candidate) covered() (vehicles int) {
	for _, g := range c.plan.Groups {
		vehicles += g.Vehicles
	}
	return vehicles
}

func (c *candidate) mean(figure int) float64 { return meanOf(c.scores).of[figure] }

// behind compares two candidates trial by trial.
func (c *candidate) behind(other *candidate, figure int) (gap, standardError float64) {
	gap, n := c.mean(figure)-other.mean(figure), float64(len(c.scores))
	for i, s := range c.scores {
		off := s.of[figure] - other.scores[i].of[figure] - gap
		standardError += off * off / max(n*(n-1), 1)
	}
	// One trial tells nothing of its own spread. A count of losses is then taken to vary by half its root.
	if n == 1 && figure == lost {
		standardError = other.mean(lost) / 4
	}
	return gap, math.Sqrt(standardError)
}

func (s score) describe(hasFire bool) string {
	parts := []string{fmt.Sprintf("%.4g lost", math.Round(10*s.of[lost])/10)}
	if hasFire {
		parts = append(parts, units.FormatCount(int(s.of[exposure]))+" vehicle-min exposed")
	}
	if s.arrived == 0 {
		return strings.Join(parts, ", ")
	}
	return strings.Join(append(parts, "nine in ten of the rest out in "+units.FormatDuration(s.of[most]), "the last in "+units.FormatDuration(s.of[clearance])), ", ")
}
