package guidance

import (
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

const (
	pictureLife = engine.Minute
	// memory is the seconds in which news fades to 1/e. A few beacons of each vehicle fit in it.
	memory = 180
	// doubt is the crossings without delay that every link is given in advance, so that one slow driver closes no road.
	doubt = 0.5
	// dangerFactor is how many times over the seconds on a road near the fire count.
	dangerFactor = 3
)

// picture is the roads as a mind took them to be at one time. Many orders are worked out from each.
type picture struct {
	at, until engine.Time
	serial    int32
	delays    map[network.LinkID]float32
	blocked   map[network.LinkID]bool
}

func (m *mind) refresh(view sim.View) {
	now, net := view.Now(), view.Network()
	if now < m.picture.until {
		return
	}
	fade := float32(math.Exp(-(now - m.picture.at).Seconds() / memory))
	p := picture{at: now, until: now + pictureLife, serial: m.picture.serial + 1, delays: map[network.LinkID]float32{}, blocked: map[network.LinkID]bool{}}
	// What has come since the last picture is at most its life old, unless nothing has been heard for long.
	age := fade / max(fade, float32(math.Exp(-pictureLife.Seconds()/memory)))
	for id, news := range m.links {
		link := &net.Links[id]
		p.delays[id] = age*news.delay/(age*news.crossings+doubt) + age*news.danger*(dangerFactor-1)*link.Length/link.Speed
		news = linkNews{news.delay * fade, news.crossings * fade, news.sent * fade, news.danger * fade}
		const forgotten = 0.02
		if m.links[id] = news; news.delay+news.crossings+max(news.sent, -news.sent)+news.danger < forgotten {
			delete(m.links, id)
		}
	}
	var links []network.LinkID
	for i, knows := range slices.Backward(m.told) {
		before := len(p.blocked)
		links = view.AppendBlocked(links[:0], knows)
		for _, link := range links {
			p.blocked[link] = true
		}
		if len(p.blocked) == before {
			m.told = slices.Delete(m.told, i, i+1)
		}
	}
	m.picture = p
}

// chart is a picture laid out for searching. It follows from the picture alone, and so is no part of a snapshot.
type chart struct {
	serial  int32
	seconds []float32
	closed  []bool
	trees   map[sim.ShelterID]*network.Tree
}

// atlas keeps the latest charts.
type atlas struct {
	net    *network.Network // which a reversal replaces
	charts map[int32]*chart
	open   map[sim.ShelterID]*network.Tree // on empty roads
}

func (a *atlas) chartOf(view sim.View, unit int32, p *picture) *chart {
	c, net := a.charts[unit], view.Network()
	if c != nil && a.net == net && c.serial == p.serial {
		return c
	}
	const mostLinks = 4 << 20 // in all charts, which bounds the memory of many units on a large map
	if a.net != net || len(a.charts)*len(net.Links) > mostLinks {
		a.net, a.charts, a.open = net, map[int32]*chart{}, map[sim.ShelterID]*network.Tree{}
	}
	c = &chart{serial: p.serial, seconds: make([]float32, len(net.Links)), closed: make([]bool, len(net.Links)), trees: map[sim.ShelterID]*network.Tree{}}
	for id := range net.Links {
		c.seconds[id] = net.Links[id].Length / net.Links[id].Speed
	}
	for id, delay := range p.delays {
		c.seconds[id] += delay
	}
	for id := range p.blocked {
		c.closed[id] = true
	}
	a.charts[unit] = c
	return c
}

// tree leads to a shelter or, with None, to the nearest that is not full.
func (a *atlas) tree(view sim.View, c *chart, full []bool, shelter sim.ShelterID) *network.Tree {
	if c.trees[shelter] == nil {
		options := network.TreeOptions{Seconds: c.seconds, Closed: c.closed, Open: a.openTree(view, shelter)}
		c.trees[shelter] = view.Network().TreeTo(targetsOf(view, shelter, full), options)
	}
	return c.trees[shelter]
}

func (a *atlas) openTree(view sim.View, shelter sim.ShelterID) *network.Tree {
	if a.open[shelter] == nil {
		a.open[shelter] = view.Network().TreeTo(targetsOf(view, shelter, nil), network.TreeOptions{})
	}
	return a.open[shelter]
}

func targetsOf(view sim.View, shelter sim.ShelterID, full []bool) []network.Target {
	return slices.DeleteFunc(sim.TargetsOf(view.Network(), view.Shelters(), shelter), func(t network.Target) bool { return full != nil && full[t.Goal] })
}
