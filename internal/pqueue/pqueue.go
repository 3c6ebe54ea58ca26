// Package pqueue is a priority queue that, unlike container/heap, allocates nothing for an item.
package pqueue

// Queue gives its items back from the lowest key up. Its zero value is empty.
type Queue[T any] []keyed[T]

type keyed[T any] struct {
	key  float64
	item T
}

// Push adds an item.
func (h *Queue[T]) Push(key float64, item T) {
	all := append(*h, keyed[T]{})
	i := len(all) - 1
	for ; i > 0 && key < all[(i-1)/2].key; i = (i - 1) / 2 {
		all[i] = all[(i-1)/2]
	}
	all[i], *h = keyed[T]{key, item}, all
}

// Pop removes the item with the lowest key. There must be one.
func (h *Queue[T]) Pop() (float64, T) {
	all := *h
	top, last, i := all[0], all[len(all)-1], 0
	*h = all[:len(all)-1]
	for child := 1; child < len(*h); child = 2*i + 1 {
		if child+1 < len(*h) && all[child+1].key < all[child].key {
			child++
		}
		if all[child].key >= last.key {
			break
		}
		all[i], i = all[child], child
	}
	all[i] = last
	return top.key, top.item
}
