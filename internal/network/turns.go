package network

import "slices"

// routingAcceleration prices slowing for a turn or a sign: a typical car's rate, braking and speeding up alike.
const routingAcceleration = 2.5

func (n *Network) deriveTurns() {
	n.firstTurn = make([]TurnID, len(n.Links)+1)
	n.Turns = MakeLarge[Turn](0, len(n.Tracks)-len(n.Links))
	for from := range n.Links {
		link, first := &n.Links[from], len(n.Turns)
		for i := range int(link.Lanes) {
			for _, id := range n.Successors(link.Lane(i)) {
				connector := &n.Tracks[id]
				turn := Turn{From: LinkID(from), To: connector.Link, Seconds: n.crossingSeconds(id), Allow: connector.Allow}
				known := slices.IndexFunc(n.Turns[first:], func(t Turn) bool { return t.To == turn.To })
				if known < 0 {
					n.Turns = append(n.Turns, turn)
					continue
				}
				same := &n.Turns[first+known]
				same.Seconds, same.Allow = min(same.Seconds, turn.Seconds), same.Allow|turn.Allow
			}
		}
		n.firstTurn[from+1] = TurnID(len(n.Turns))
	}
}

// crossingSeconds is the time on a turn's connectors, plus what slowing down for it costs on the roads either side.
func (n *Network) crossingSeconds(id TrackID) float32 {
	first := &n.Tracks[id]
	var seconds float32
	for t := first; !t.IsLane(); t = &n.Tracks[t.To] {
		seconds += t.Length / t.Speed
	}
	slowest := first.Speed
	if first.Rule == Stop || first.Rule == AllWayStop {
		slowest = 0
	}
	for _, road := range [...]float32{n.Tracks[first.From].Speed, n.Tracks[first.Exit].Speed} {
		if drop := road - slowest; drop > 0 {
			seconds += drop * drop / (2 * routingAcceleration * road)
		}
	}
	return seconds
}

// markTrespass marks the turns from the public road system into private roads. Streets behind a gate often
// carry no tag of their own, so a patch of public roads counts only if it is the largest or has a main road.
func (n *Network) markTrespass() {
	if !slices.ContainsFunc(n.Links, func(l Link) bool { return l.Private }) {
		return
	}
	patch := make([]JunctionID, len(n.Junctions))
	for j := range patch {
		patch[j] = JunctionID(j)
	}
	find := func(j JunctionID) JunctionID {
		for patch[j] != j {
			patch[j], j = patch[patch[j]], patch[patch[j]]
		}
		return j
	}
	for i := range n.Links {
		if link := &n.Links[i]; !link.Private {
			patch[find(link.From)] = find(link.To)
		}
	}
	metres, public := make([]float32, len(patch)), make([]bool, len(patch))
	for i := range n.Links {
		if link := &n.Links[i]; !link.Private {
			root := find(link.From)
			metres[root] += link.Length
			public[root] = public[root] || link.Class <= Tertiary
		}
	}
	public[slices.Index(metres, slices.Max(metres))] = true
	for i := range n.Turns {
		turn := &n.Turns[i]
		from := &n.Links[turn.From]
		turn.Trespass = n.Links[turn.To].Private && !from.Private && public[find(from.To)]
	}
}

// Crossing is the length of the longest way from one link to the next, and the speed to which a driver slows for it.
// That is 0 at a stop sign, and at a signal it allows for a red light every other time.
func (n *Network) Crossing(from, to LinkID) (metres, speed float32) {
	const halfTheEnergy = 0.7
	link := &n.Links[from]
	for i := range int(link.Lanes) {
		for _, id := range n.Successors(link.Lane(i)) {
			first := &n.Tracks[id]
			if first.Link != to {
				continue
			}
			var length float32
			for t := first; !t.IsLane(); t = &n.Tracks[t.To] {
				length += t.Length
			}
			if metres, speed = max(metres, length), first.Speed; first.Signal != None {
				speed *= halfTheEnergy
			} else if first.Rule >= Stop {
				speed = 0
			}
		}
	}
	return metres, speed
}

// TurnSeconds is the time to cross from one link to the next with no other traffic, or 0 if the first is None.
func (n *Network) TurnSeconds(from, to LinkID) float32 {
	if from != None {
		for _, turn := range n.TurnsFrom(from) {
			if turn.To == to {
				return turn.Seconds
			}
		}
	}
	return 0
}
