package briefing

import (
	"encoding/binary"
	"slices"
)

// classify sorts items into classes that share a key. Classes and their members keep the order in which they are met.
func classify[T any, K comparable](items []T, key func(T) K) (classes [][]T) {
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		i, known := index[k]
		if !known {
			i, index[k], classes = len(classes), len(classes), append(classes, nil)
		}
		classes[i] = append(classes[i], item)
	}
	return classes
}

// keyOf makes a list fit to be a key.
func keyOf[T ~int32](ids []T) string {
	key := make([]byte, 0, 4*len(ids))
	for _, id := range ids {
		key = binary.LittleEndian.AppendUint32(key, uint32(id))
	}
	return string(key)
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func sortedSet[T ~int32](ids []T) []T {
	slices.Sort(ids)
	return slices.Compact(ids)
}

// vehiclesOf sums some of the plan's groups.
func (b *Briefing) vehiclesOf(groups []int) (vehicles int) {
	for _, i := range groups {
		vehicles += b.Plan.Groups[i].Vehicles
	}
	return vehicles
}

// byVehicles sorts lists of groups, the largest first.
func (b *Briefing) byVehicles(x, y []int) int { return b.vehiclesOf(y) - b.vehiclesOf(x) }
