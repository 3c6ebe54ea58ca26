package scenarios

import (
	"fmt"
	"slices"
	"sync"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/network"
)

// Maps keeps the maps that were read last, so that many variants of a scenario read theirs once.
// It is safe for several threads. A nil Maps keeps nothing.
type Maps struct {
	mutex  sync.Mutex
	recent []keptMap // the latest last
}

type keptMap struct {
	key  string
	read func() (any, error)
}

// mostMaps bounds the memory of a sweep whose every setting edits the roads.
const mostMaps = 8

func remember[T any](m *Maps, key string, read func() (T, error)) (T, error) {
	if m == nil {
		return read()
	}
	m.mutex.Lock()
	kept := keptMap{key, sync.OnceValues(func() (any, error) { return read() })}
	if i := slices.IndexFunc(m.recent, func(other keptMap) bool { return other.key == key }); i >= 0 {
		kept = m.recent[i]
		m.recent = slices.Delete(m.recent, i, i+1)
	} else if len(m.recent) == mostMaps {
		m.recent = slices.Delete(m.recent, 0, 1)
	}
	m.recent = append(m.recent, kept)
	m.mutex.Unlock()
	value, err := kept.read()
	return value.(T), err
}

// network gives each scenario a copy, since a scenario adds its own grades and credits.
func (m *Maps) network(path string, options importers.Options, read func(importers.Options) (*network.Network, error)) (*network.Network, error) {
	net, err := remember(m, fmt.Sprintf("%q %#v", path, options), func() (*network.Network, error) { return read(options) })
	if m == nil || err != nil {
		return net, err
	}
	return net.Copy(), nil
}

// draft is draftFromMap. Neither result may be changed.
func (m *Maps) draft(path string, vehicles int) (*draft, *network.Network, error) {
	type both struct {
		draft *draft
		net   *network.Network
	}
	b, err := remember(m, fmt.Sprintf("draft %q %d", path, vehicles), func() (b both, err error) {
		b.draft, b.net, err = draftFromMap(path, vehicles)
		return b, err
	})
	return b.draft, b.net, err
}
