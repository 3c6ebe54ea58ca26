package validation

import (
	"cmp"
	"slices"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
)

// A group is late if it is behind by muchLater seconds, and for arrivals also by lateShare of its trip, which slow drivers take anyway.
const muchLater, lateShare = 300, 0.25

const mostRefusals = 10

// Breakdown is where a plan did not work. Its figures are means over all seeds, and each list has the worst first.
type Breakdown struct {
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	Groups      []Group      `json:"groups"`
	Shelters    []Shelter    `json:"shelters"`
	Stations    []Station    `json:"stations"`
	Dropped     float64      `json:"dropped_routes"`
	Ignored     float64      `json:"ignored_orders"`
	Refused     float64      `json:"refused_orders"`
	Refusals    []string     `json:"refusals"` // the reasons for the first few
}

// Bottleneck is a place at which queues had their head.
type Bottleneck struct {
	Name   string  `json:"name"`
	Cause  string  `json:"cause"`
	Delay  float64 `json:"delay_s"` // vehicle-seconds
	Seeds  int     `json:"seeds"`   // in which it was among the worst
	Groups []int   `json:"groups"`  // whose routes pass it, the largest first

	approaches []network.LinkID
}

// Group is one that was late, changed its route or lost vehicles.
type Group struct {
	Group       int     `json:"group"`
	Origin      string  `json:"origin"`
	IsLate      bool    `json:"late"`
	LeftLate    float64 `json:"left_late_s"`
	ArrivedLate float64 `json:"arrived_late_s"`
	NotReady    float64 `json:"not_ready"`
	Rerouted    float64 `json:"rerouted"`
	Lost        float64 `json:"lost"`
}

// Shelter is one that turned drivers away.
type Shelter struct {
	Name       string  `json:"name"`
	TurnedAway float64 `json:"turned_away"`
}

// Station is one that was overwhelmed.
type Station struct {
	Name      string  `json:"name"`
	QueueTime float64 `json:"queue_s"` // vehicle-seconds, in the seeds in which it was
	Seeds     int     `json:"seeds"`
}

// entry returns the one of a list that matches, which it adds if there is none.
func entry[T any](list *[]T, fresh T, matches func(T) bool) *T {
	i := slices.IndexFunc(*list, matches)
	if i < 0 {
		i, *list = len(*list), append(*list, fresh)
	}
	return &(*list)[i]
}

// rank turns a list's sums into means, and puts the largest first.
func rank[T any](list []T, seeds int, sum func(*T) *float64) {
	for i := range list {
		*sum(&list[i]) = round(*sum(&list[i]) / float64(seeds))
	}
	slices.SortStableFunc(list, func(a, b T) int { return cmp.Compare(*sum(&b), *sum(&a)) })
}

func sumUp(plan plans.Plan, seeds []trouble) *Breakdown {
	b := &Breakdown{Bottlenecks: sumBottlenecks(plan, seeds), Groups: sumGroups(plan, seeds), Shelters: []Shelter{}, Stations: []Station{}, Refusals: []string{}}
	for _, t := range seeds {
		for _, s := range t.shelters {
			entry(&b.Shelters, Shelter{Name: s.Name}, func(other Shelter) bool { return other.Name == s.Name }).TurnedAway += s.TurnedAway
		}
		for _, s := range t.stations {
			sum := entry(&b.Stations, Station{Name: s.Name}, func(other Station) bool { return other.Name == s.Name })
			sum.QueueTime, sum.Seeds = sum.QueueTime+s.QueueTime, sum.Seeds+1
		}
		for _, refusal := range t.orders.Refusals {
			if len(b.Refusals) < mostRefusals && !slices.Contains(b.Refusals, refusal.Reason) {
				b.Refusals = append(b.Refusals, refusal.Reason)
			}
		}
	}
	rank(b.Shelters, len(seeds), func(s *Shelter) *float64 { return &s.TurnedAway })
	rank(b.Stations, len(seeds), func(s *Station) *float64 { return &s.QueueTime })
	b.Dropped = mean(seeds, func(t *trouble) int { return t.orders.Dropped })
	b.Ignored = mean(seeds, func(t *trouble) int { return t.orders.Ignored })
	b.Refused = mean(seeds, func(t *trouble) int { return t.orders.Refused })
	return b
}

func mean[N int | float64](seeds []trouble, of func(*trouble) N) float64 {
	var sum N
	for i := range seeds {
		sum += of(&seeds[i])
	}
	return round(float64(sum) / float64(len(seeds)))
}

// sumBottlenecks takes two for the same if they share an approach, since a place is named after its worst, which may change with the seed.
func sumBottlenecks(plan plans.Plan, seeds []trouble) []Bottleneck {
	all := []Bottleneck{}
	shareLink := func(a, b []network.LinkID) bool {
		return slices.ContainsFunc(a, func(link network.LinkID) bool { return slices.Contains(b, link) })
	}
	for _, t := range seeds {
		counted := map[int]bool{}
		for _, found := range t.bottlenecks {
			i := slices.IndexFunc(all, func(b Bottleneck) bool { return shareLink(b.approaches, found.Approaches) })
			if i < 0 {
				i, all = len(all), append(all, Bottleneck{Name: found.Name, Cause: found.Cause(), Groups: []int{}})
			}
			b := &all[i]
			if b.Delay, b.approaches = b.Delay+found.Delay, append(b.approaches, found.Approaches...); !counted[i] {
				b.Seeds, counted[i] = b.Seeds+1, true
			}
		}
	}
	rank(all, len(seeds), func(b *Bottleneck) *float64 { return &b.Delay })
	for i := range all {
		b := &all[i]
		for index, g := range plan.Groups {
			if shareLink(g.Links, b.approaches) {
				b.Groups = append(b.Groups, index)
			}
		}
		slices.SortStableFunc(b.Groups, func(x, y int) int { return plan.Groups[y].Vehicles - plan.Groups[x].Vehicles })
	}
	return all
}

func sumGroups(plan plans.Plan, seeds []trouble) []Group {
	all := []Group{}
	for i := range plan.Groups {
		g := Group{
			Group: i, Origin: plan.Groups[i].Origin,
			LeftLate:    mean(seeds, func(t *trouble) float64 { return t.groups[i].leftLate }),
			ArrivedLate: mean(seeds, func(t *trouble) float64 { return t.groups[i].arrivedLate }),
			NotReady:    mean(seeds, func(t *trouble) int { return t.groups[i].notReady }),
			Rerouted:    mean(seeds, func(t *trouble) int { return t.groups[i].rerouted }),
			Lost:        mean(seeds, func(t *trouble) int { return t.groups[i].lost }),
		}
		allowed := mean(seeds, func(t *trouble) float64 { return t.groups[i].allowed })
		if g.IsLate = g.LeftLate >= muchLater || g.ArrivedLate >= max(muchLater, lateShare*allowed); g.IsLate || g.Rerouted > 0 || g.Lost > 0 {
			all = append(all, g)
		}
	}
	slices.SortStableFunc(all, func(a, b Group) int {
		return cmp.Or(cmp.Compare(b.Lost, a.Lost), cmp.Compare(max(b.LeftLate, b.ArrivedLate), max(a.LeftLate, a.ArrivedLate)))
	})
	return all
}
