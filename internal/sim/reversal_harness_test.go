package sim_test

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func (w *town) declare(t reporter, links ...network.LinkID) {
	t.Helper()
	net, err := w.Network.WithReversible(links)
	if err != nil {
		t.Fatalf("%v", err)
	}
	if w.Network = net; w.Fire != nil {
		w.Fire = sim.NewFire(net, w.Fire.FireSpec)
	}
}

func (w *town) reverse(t reporter, links []network.LinkID, lanes int32, from, until engine.Time) {
	t.Helper()
	w.declare(t, links...)
	w.Reversals = append(w.Reversals, sim.TimedReversal{Links: links, Lanes: lanes, From: from, Until: until})
}

// oncomingReferee fails if traffic is ever in one strip of a road in both directions.
func (w *town) oncomingReferee(t reporter) func(engine.Time, []vehicles.Position) {
	return func(now engine.Time, positions []vehicles.Position) {
		used := map[network.TrackID]bool{}
		for _, p := range positions {
			used[p.Track] = true
		}
		net := w.Network
		for _, road := range net.Reversibles() {
			donor, receiver := &net.Links[road.Donor], &net.Links[road.Receiver]
			for k := range min(int(road.Lanes), int(receiver.Spare)) {
				if used[donor.Lane(int(donor.Lanes)-1-k)] && used[receiver.Lane(int(receiver.Lanes)+k)] {
					t.Fatalf("at %v s, both directions use lane %d from the middle of %s", now.Seconds(), k, net.Describe(road.Donor))
				}
			}
		}
	}
}
