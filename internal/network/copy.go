package network

import (
	"reflect"
	"slices"
)

// Copy returns a network whose Source and whose links' grades can be changed without a change to this one. All else is shared.
func (n *Network) Copy() *Network {
	n.spatial() // so that the copies share one index, and its Once is at rest
	copied := new(Network)
	reflect.ValueOf(copied).Elem().Set(reflect.ValueOf(n).Elem())
	copied.Links = slices.Clone(n.Links)
	return copied
}
