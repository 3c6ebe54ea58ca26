package micro

import (
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// claim is a car's use of a connector, from when it asks until its rear is clear.
//
// Leave is decided afresh in every step until the car can no longer stop. With lasting reservations,
// every light, lane change and new route would have to cancel them.
type claim struct {
	line      float64 // the car's odometer at the connector's start
	toGo      float32 // to that line; negative once past it
	car       carID
	connector network.TrackID
	hop       vehicles.HopID
	since     int32 // the step in which it first asked
	leaveFor  int32 // steps for which it has had leave
	nextAsker int32 // in region.askers, counting from 1
	committed bool  // past the line, or unable to stop before it
	yields    bool
	granted   bool
	lacksRoom bool
}

// junctionState locates a junction's claims: the granted ones in order of precedence, then the refused.
type junctionState struct {
	first, count int32 // in its region's claims
	firstAsker   int32 // in its region's askers, counting from 1
	listed       bool
}

// arbitrate decides who may enter each busy junction, and keeps those inside out of each other's way.
func (r *region) arbitrate() {
	r.askers = r.askers[:0]
	for _, from := range r.regions {
		for _, request := range from.requests[r.index] {
			id := r.net.Tracks[request.connector].Junction
			j := &r.junctions[id]
			request.nextAsker = j.firstAsker
			r.askers = append(r.askers, request)
			j.firstAsker = int32(len(r.askers))
			if !j.listed {
				j.listed, r.busy = true, append(r.busy, id)
			}
		}
	}

	r.claims, r.lastClaims = r.lastClaims[:0], r.claims
	kept := r.busy[:0]
	for _, id := range r.busy {
		j := &r.junctions[id]
		r.decide(j)
		if j.listed = j.count > 0; j.listed {
			kept = append(kept, id)
		} else {
			j.first = 0
		}
	}
	r.busy = kept
}

func (r *region) decide(j *junctionState) {
	r.pending, r.refused = r.pending[:0], r.refused[:0]
	for i := j.firstAsker; i != 0; i = r.askers[i-1].nextAsker {
		r.pending = append(r.pending, r.askers[i-1])
	}
	last := r.lastClaims[j.first : j.first+j.count]
	j.firstAsker, j.first = 0, int32(len(r.claims))
	r.first = len(r.claims)

	for i := range last {
		r.renew(&last[i])
	}
	r.sortPending()
	for i := range r.pending {
		r.consider(&r.pending[i])
	}
	if granted := r.granted(); len(granted) > 1 {
		r.separate(granted)
	}
	for i := range r.refused {
		refused := &r.refused[i]
		c := &r.cars[refused.car]
		c.restrict(r.profiles[c.profile].stopSpeed(refused.toGo))
	}
	r.claims = append(r.claims, r.refused...)
	j.count = int32(len(r.claims)) - j.first
	r.closeZippers(r.claims[j.first:])
}

// granted lists the claims granted so far at the junction being decided.
func (r *region) granted() []claim { return r.claims[r.first:] }

// renew carries over a claim of the last step. One that had leave keeps its place in the order, if it still deserves it.
func (r *region) renew(old *claim) {
	c := &r.cars[old.car]
	if toGo := float32(old.line - c.odometer); toGo < 0 {
		if -toGo < r.net.Tracks[old.connector].Length+c.length {
			r.claims = append(r.claims, *old)
			renewed := &r.claims[len(r.claims)-1]
			renewed.toGo, renewed.committed, renewed.granted, renewed.leaveFor = toGo, true, true, old.leaveFor+1
		}
		return
	}
	for i := range r.pending {
		request := &r.pending[i]
		if request.car != old.car || request.connector != old.connector {
			continue
		}
		request.since = old.since
		if old.granted && (request.committed || !r.queuedBehindPending(request)) {
			request.leaveFor = old.leaveFor + 1
			r.consider(request)
			*request = r.pending[len(r.pending)-1]
			r.pending = r.pending[:len(r.pending)-1]
		}
		return
	}
}

func (r *region) queuedBehindPending(request *claim) bool {
	for i := range r.pending {
		if r.inFront(&r.pending[i], request) {
			return true
		}
	}
	return false
}

// inFront reports whether a is ahead of b on the same approach.
func (m *Model) inFront(a, b *claim) bool {
	return a.toGo < b.toGo && m.net.Tracks[a.connector].From == m.net.Tracks[b.connector].From
}

// sortPending puts first who cannot stop, then who has waited longest. That is what makes a jam merge in turn.
func (r *region) sortPending() {
	pending := r.pending
	for i := 1; i < len(pending); i++ {
		for k := i; k > 0 && r.servedBefore(&pending[k], &pending[k-1]); k-- {
			pending[k], pending[k-1] = pending[k-1], pending[k]
		}
	}
	for i := range pending {
		for k := i + 1; k < len(pending); k++ {
			if r.inFront(&pending[k], &pending[i]) {
				pending[k], pending[i] = pending[i], pending[k]
			}
		}
	}
}

func (m *Model) servedBefore(a, b *claim) bool {
	if a.committed != b.committed {
		return a.committed
	}
	if dueA, dueB := m.turnOf(a), m.turnOf(b); dueA != dueB {
		return dueA < dueB
	}
	if a.toGo != b.toGo {
		return a.toGo < b.toGo
	}
	if a.car != b.car {
		return a.car < b.car
	}
	return a.connector < b.connector
}

// turnOf is the step from which it is a claim's turn.
func (m *Model) turnOf(c *claim) int32 {
	if c.yields {
		return c.since + m.clock.courtesy
	}
	return c.since
}

func (r *region) consider(request *claim) {
	if request.granted = request.committed || r.deserves(request); request.granted {
		if r.net.HasCapacities && request.leaveFor == 0 {
			r.chargeMeter(r.net.Tracks[request.connector].Link)
		}
		r.claims = append(r.claims, *request)
	} else {
		r.refused = append(r.refused, *request)
	}
}

func (r *region) deserves(request *claim) bool {
	for i := range r.refused {
		if r.inFront(&r.refused[i], request) {
			return false
		}
	}
	connector := &r.net.Tracks[request.connector]
	if r.net.HasCapacities && request.leaveFor == 0 && !r.meterAllows(connector.Link) {
		return false
	}
	if request.yields && !r.wayIsClear(request, connector) {
		return false
	}
	if r.profiles[r.cars[request.car].profile].closesUp {
		return true
	}
	if connector.Ring != none {
		return r.ringHasRoom(&r.net.Roundabouts[connector.Ring], &r.cars[request.car])
	}
	request.lacksRoom = !r.exitHasRoom(request, connector)
	return !request.lacksRoom
}
