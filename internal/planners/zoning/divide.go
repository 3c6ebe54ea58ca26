package zoning

import (
	"fmt"
	"slices"
	"sort"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
)

// divide finds the smallest size of zone that makes no more than a number of them.
func divide(setup *sim.Setup, homes []*home, about int) []cluster {
	var fixed []cluster
	total := 0
	homes = slices.DeleteFunc(homes, func(h *home) bool {
		if total += h.vehicles; h.arc == none {
			fixed = append(fixed, cluster{homes: []*home{h}})
		}
		return h.arc == none
	})
	classes := classify(setup, homes, about)
	ofSize := func(size int) []cluster {
		clusters := slices.Clone(fixed)
		for _, class := range classes {
			parts := class.homes[0].drains.cut(class.homes, size)
			if class.name != "" && (len(parts) == 1 || class.vehicles() <= 2*size) {
				parts = []cluster{class}
			}
			clusters = append(clusters, parts...)
		}
		return clusters
	}
	// However many must be kept apart, no zone grows to many times the size that was asked for.
	const mostGrowth = 4
	return ofSize(1 + sort.Search(mostGrowth*total/about, func(size int) bool { return len(ofSize(size+1)) <= about }))
}

func (c cluster) vehicles() (sum int) {
	for _, h := range c.homes {
		sum += h.vehicles
	}
	return sum
}

// classify sorts homes into those that may share a zone. Orders that follow a fire's advance may all differ, so they count
// as one within a window, which widens until there are few enough.
func classify(setup *sim.Setup, homes []*home, about int) []cluster {
	type key struct {
		wants, zone string
		order       engine.Time
	}
	names, members := sim.ZoneNames(setup.Network, setup.Origins), map[string]int{}
	for _, h := range homes {
		members[names[h.id]]++
	}
	window := engine.Minute
	for ; ; window *= 2 {
		orders := map[engine.Time]bool{}
		for _, h := range homes {
			orders[setup.Origins[h.id].Order/window] = true
		}
		if len(orders) <= max(about/5, 2) {
			break
		}
	}
	var classes []cluster
	index, parts := map[key]int{}, map[string]int{}
	for _, h := range homes {
		k := key{fmt.Sprint(h.wants), names[h.id], setup.Origins[h.id].Order / window}
		// A name of one origin is no zone, and the scenario's zones give way if there are far more than were asked for.
		if members[k.zone] == 1 || len(members) > 2*about {
			k.zone = ""
		}
		if _, known := index[k]; !known {
			index[k], classes = len(classes), append(classes, cluster{name: k.zone})
			parts[k.zone]++
		}
		classes[index[k]].homes = append(classes[index[k]].homes, h)
	}
	for i := range classes {
		if parts[classes[i].name] > 1 {
			classes[i].name = ""
		}
	}
	return classes
}
