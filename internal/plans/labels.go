package plans

import (
	"fmt"
	"strconv"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/suggest"
)

// label tells a link from those parallel to it: by its id in the source file, and where they share that, as in 17#2.
func label(net *network.Network, id network.LinkID) string {
	link := &net.Links[id]
	earlier := joining(net, link.From, link.To).where(func(other network.LinkID) bool { return other < id && net.Links[other].ID == link.ID })
	if len(earlier) == 0 {
		return link.ID
	}
	return link.ID + "#" + strconv.Itoa(len(earlier)+1)
}

func (l leg) labels(net *network.Network) string {
	var labels []string
	for _, id := range l {
		labels = append(labels, strconv.Quote(label(net, id)))
	}
	return suggest.List(labels, "or")
}

func (l leg) ends(net *network.Network) string {
	link := &net.Links[l[0]]
	return fmt.Sprintf("from node %s to node %s", net.Junctions[link.From].Name, net.Junctions[link.To].Name)
}
