package briefing

import (
	"slices"

	"github.com/evacsim/evacsim/internal/network"
)

// branch is a link of a tree in which routes share their ends.
type branch struct {
	link     network.LinkID
	feeders  []*branch
	vehicles int
	own      []int // the groups that set off on it
}

// graft adds a route to a root, and returns the branch on which it starts.
func (br *branch) graft(links []network.LinkID, vehicles int) *branch {
	br.vehicles += vehicles
	for _, link := range slices.Backward(links) {
		i := slices.IndexFunc(br.feeders, func(feeder *branch) bool { return feeder.link == link })
		if i < 0 {
			i, br.feeders = len(br.feeders), append(br.feeders, &branch{link: link})
		}
		br = br.feeders[i]
		br.vehicles += vehicles
	}
	return br
}

// harvest is the groups of some streets.
type harvest struct {
	groups  []int
	streets int
}

// prune cuts off the largest parts of a branch until it has few enough streets, and returns what is left on it.
func (br *branch) prune(most int, cut func([]int)) harvest {
	parts, left := make([]harvest, len(br.feeders)), harvest{br.own, min(len(br.own), 1)}
	for i, feeder := range br.feeders {
		parts[i] = feeder.prune(most, cut)
		left.streets += parts[i].streets
	}
	slices.SortStableFunc(parts, func(x, y harvest) int { return y.streets - x.streets })
	for _, part := range parts {
		if left.streets > most {
			left.streets -= part.streets
			cut(part.groups)
		} else {
			left.groups = append(left.groups, part.groups...)
		}
	}
	return left
}
