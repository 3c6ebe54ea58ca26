package radio

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

// offer is a packet and the time at which its sender is given it.
type offer struct {
	at engine.Time
	Packet
}

// outcome is a packet's fate at its ToAt. Station 0 listens there to a broadcast.
type outcome struct {
	fate Fate
	at   engine.Time
}

// play runs offers, which must be in order of time, until the channel is quiet.
func play(m *Medium, offers []offer) []outcome {
	outcomes := make([]outcome, len(offers))
	for next := 0; next < len(offers) || m.Due() != engine.Never; {
		now := m.Due()
		if next < len(offers) && offers[next].at < now {
			o := offers[next]
			if o.Tag = int32(next); !m.Send(o.Packet, o.at) {
				outcomes[next] = outcome{Dropped, o.at}
			}
			next++
			continue
		}
		for _, notice := range m.Step() {
			if notice.Fate == Aired {
				notice.Fate = m.Reception(0, notice.ToAt)
			}
			outcomes[notice.Tag] = outcome{notice.Fate, now}
		}
	}
	return outcomes
}

const frameBytes = 336

// from is a packet for the origin, from a station x metres east of it.
func from(station, to Station, x float64, at engine.Time) offer {
	return offer{at, Packet{From: station, To: to, FromAt: orb.Point{x, 0}, Bytes: frameBytes, Category: BestEffort}}
}

func onCircle(station, stations int, to Station) Packet {
	sin, cos := math.Sincos(2 * math.Pi * float64(station) / float64(stations))
	return Packet{From: Station(station), To: to, FromAt: orb.Point{50 * cos, 50 * sin}, Bytes: frameBytes, Category: BestEffort}
}

// plainAccess gives best effort the AIFSN of a station without categories.
func plainAccess() Settings {
	s := Defaults()
	s.Access[BestEffort].AIFSN = 2
	return s
}

// circleOffers is the load of bench/ns3: from each station, a packet at a random moment of every 100 ms, for 5 s.
func circleOffers(stations int, to Station, seed uint64) []offer {
	var offers []offer
	for station := 1; station <= stations; station++ {
		moments := engine.NewStream(seed, "moments").For(station)
		for period := range uint64(50) {
			offers = append(offers, offer{engine.Seconds((float64(period) + moments.Uniform(period)) / 10), onCircle(station, stations, to)})
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.at, b.at) })
	return offers
}

func summarize(offers []offer, outcomes []outcome) (delivered, delayMs float64) {
	for i, o := range outcomes {
		if o.fate == Received {
			delivered, delayMs = delivered+1, delayMs+1000*(o.at-offers[i].at).Seconds()
		}
	}
	return delivered / float64(len(offers)), delayMs / delivered
}
