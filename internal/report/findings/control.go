package findings

import "github.com/evacsim/evacsim/internal/network"

// Control is what holds traffic back at a place. Where several apply, the last in this list prevails.
type Control uint8

// The controls. Those up to Signal are found at the end of a link.
const (
	OpenRoad Control = iota
	Priority
	Merge
	LaneEnds
	GiveWay
	Stop
	AllWayStop
	Roundabout
	Signal
	Driveways
	ShelterGate
	StationQueue
)

// ControlNames holds the plain name of each Control.
var ControlNames = []string{
	"Open road", "Junction", "Merge", "Lane ends", "Give way", "Stop sign", "All-way stop", "Roundabout", "Traffic signal",
	"Joining the road from home", "Shelter gate", "Queue for a station",
}

func (c Control) String() string { return ControlNames[c] }

// ControlAt returns what drivers meet at the end of a link.
func ControlAt(net *network.Network, id network.LinkID) Control {
	if !net.IsDormant(id) {
		net = net.Plain() // spare lanes bring connectors and conflicts that the usual road does not have
	}
	link, control := &net.Links[id], OpenRoad
	allGiveWay, onward := true, false
	for i := range link.Width() {
		leadsOn := false
		for _, next := range net.Successors(link.Lane(i)) {
			if net.Tracks[next].Link == link.Reverse {
				continue // turning round gives way on any road
			}
			leadsOn, onward = true, true
			control = max(control, controlOf(net, next))
			allGiveWay = allGiveWay && net.Tracks[next].Rule == network.GiveWay
		}
		if !leadsOn {
			control = max(control, LaneEnds)
		}
	}
	switch {
	case !onward:
		return OpenRoad
	case allGiveWay:
		return max(control, GiveWay)
	}
	return control
}

// controlOf leaves giving way to its caller, since a main road's far turn gives way too.
func controlOf(net *network.Network, id network.TrackID) Control {
	switch connector := &net.Tracks[id]; {
	case connector.Signal != none:
		return Signal
	case connector.Ring != none:
		return Roundabout
	case connector.Rule == network.AllWayStop:
		return AllWayStop
	case connector.Rule == network.Stop:
		return Stop
	}
	control := OpenRoad
	for _, conflict := range net.Conflicts(id) {
		if conflict.Merge && net.Tracks[id].Rule == network.Proceed && net.Tracks[conflict.Other].Rule == network.Proceed {
			return Merge
		}
		control = Priority
	}
	return control
}
