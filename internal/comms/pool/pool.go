// Package pool keeps short-lived records in a slice, so that they are plain data and cost no allocation.
package pool

// None is the index of no record.
const None = -1

// Pool hands out the indexes of Items. The zero value is empty.
type Pool[T any] struct {
	Items []T
	free  []int32
}

// Take returns a record as its last user left it, so that its slices can be used again.
// Pointers to the other records become invalid.
func (p *Pool[T]) Take() (int32, *T) {
	if last := len(p.free) - 1; last >= 0 {
		index := p.free[last]
		p.free = p.free[:last]
		return index, &p.Items[index]
	}
	var blank T
	p.Items = append(p.Items, blank)
	return int32(len(p.Items) - 1), &p.Items[len(p.Items)-1]
}

// Release gives a record back. It stays readable until the next Take.
func (p *Pool[T]) Release(index int32) { p.free = append(p.free, index) }

// Len is the number of records in use.
func (p *Pool[T]) Len() int { return len(p.Items) - len(p.free) }
