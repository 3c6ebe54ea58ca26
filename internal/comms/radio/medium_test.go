package radio

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
)

// Best effort's AIFS, and the airtime of frameBytes.
const aifs, airtime = 110 * microsecond, 496 * microsecond

func fatesOf(outcomes []outcome) []Fate {
	var fates []Fate
	for _, o := range outcomes {
		fates = append(fates, o.fate)
	}
	return fates
}

func TestALoneFrameTakesAIFSAndItsAirtime(t *testing.T) {
	for category, wait := range map[Category]engine.Time{Voice: 58, Video: 71, BestEffort: 110, Background: 149} {
		o := from(1, Everyone, 100, 0)
		o.Category = category
		if got := play(New(Defaults(), 2, 1), []offer{o})[0]; got != (outcome{Received, wait*microsecond + airtime}) {
			t.Errorf("category %d: %+v", category, got)
		}
	}
}

func TestNothingIsReceivedBeyondRange(t *testing.T) {
	for _, metres := range []float64{50, 300, 1000, 4000} {
		for _, exponent := range []float64{2, 2.7, 4} {
			settings := Defaults()
			settings.Range, settings.Exponent = metres, exponent
			got := fatesOf(play(New(settings, 2, 1), []offer{
				from(1, Everyone, metres, 0), from(1, 0, metres, engine.Second),
				from(1, Everyone, metres+0.001, 2*engine.Second), from(1, 0, metres+0.001, 3*engine.Second),
			}))
			if !slices.Equal(got, []Fate{Received, Received, Faint, Faint}) {
				t.Errorf("range %v, exponent %v: %v", metres, exponent, got)
			}
		}
	}
}

func TestWhatAReceiverMakesOfOverlappingFrames(t *testing.T) {
	const soon = 100 * microsecond
	short := func(o offer, y float64) offer {
		o.Bytes, o.FromAt[1] = ackBytes, y
		return o
	}
	for _, c := range []struct {
		name   string
		offers []offer
		want   []Fate
	}{
		{"equals drown each other", []offer{from(1, Everyone, -50, 0), from(2, Everyone, 50, 0)}, []Fate{Garbled, Garbled}},
		{"the much stronger is captured", []offer{from(1, Everyone, -50, 0), from(2, Everyone, 500, 0)}, []Fate{Received, Garbled}},
		{"a frame is not sensed at once", []offer{from(1, Everyone, -50, 0), from(2, Everyone, 50, senseTime-1)}, []Fate{Garbled, Garbled}},
		{"a sensed frame is waited for", []offer{from(1, Everyone, -50, 0), from(2, Everyone, 50, senseTime)}, []Fate{Received, Received}},
		{"an earlier frame holds the receiver", []offer{from(1, Everyone, -950, 0), from(2, Everyone, 100, soon)}, []Fate{Garbled, Garbled}},
		{"a frame from beyond range interferes", []offer{from(1, Everyone, -2000, 0), from(2, Everyone, 900, soon)}, []Fate{Faint, Garbled}},
		{"a sender hears nothing", []offer{from(1, Everyone, 1, 0), from(0, Everyone, 5000, 0)}, []Fate{Garbled, Faint}},
		// The first can bear 0.33 of the sensitivity, and each of the others brings 0.2.
		{"interference adds up", []offer{from(1, Everyone, 700, 0), short(from(2, Everyone, 0, soon), 2236), short(from(3, Everyone, 0, soon), -2236)}, []Fate{Garbled, Faint, Faint}},
		{"but only at one instant", []offer{from(1, Everyone, 700, 0), short(from(2, Everyone, 0, soon), 2236), short(from(3, Everyone, 0, 2*soon), -2236)}, []Fate{Received, Faint, Faint}},
	} {
		if got := fatesOf(play(New(Defaults(), 4, 1), c.offers)); !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}

func TestPostBackoffDelaysThePacketThatFollows(t *testing.T) {
	seen := map[engine.Time]bool{}
	for seed := range uint64(300) {
		got := play(New(Defaults(), 2, seed), []offer{from(1, Everyone, 10, 0), from(1, Everyone, 10, aifs+airtime+1)})
		seen[got[1].at-got[0].at-aifs-airtime] = true
	}
	for slots := range engine.Time(16) {
		if !seen[slots*slotTime] || len(seen) != 16 {
			t.Fatalf("the waits should be 0 to 15 slots: %v", seen)
		}
	}
}

func TestTheMoreUrgentQueueOfAStationGoesFirst(t *testing.T) {
	// The two backoffs end at the same instant.
	offers := []offer{from(1, Everyone, 10, 0), from(1, Everyone, 10, 4*slotTime)}
	offers[1].Category = Voice
	got := play(New(Defaults(), 2, 1), offers)
	if got[1] != (outcome{Received, aifs + airtime}) || got[0].fate != Received || got[0].at < 2*(aifs+airtime) {
		t.Errorf("%+v", got)
	}
}

func TestAnUnansweredPacketIsTriedSevenTimes(t *testing.T) {
	m := New(Defaults(), 2, 1)
	if got := play(m, []offer{from(1, Nobody, 10, 0)}); got[0].fate != Faint || m.Frames() != 7 {
		t.Errorf("%+v in %d frames", got, m.Frames())
	}
}

func TestALostAcknowledgementBringsARetryButNoDuplicate(t *testing.T) {
	m := New(Defaults(), 3, 1)
	// Station 2 senses neither, and is loud enough at station 1 to drown the acknowledgement.
	got := play(m, []offer{from(1, 0, 900, 0), from(2, Everyone, 2000, airtime+1)})
	if got[0] != (outcome{Received, aifs + airtime}) || m.Frames() < 5 {
		t.Errorf("%+v in %d frames", got, m.Frames())
	}
}

func TestQueuesAreFinite(t *testing.T) {
	burst := slices.Repeat([]offer{from(1, Everyone, 10, 0)}, 4)
	small, brief := Defaults(), Defaults()
	small.QueueLimit, brief.QueueLife = 2, 2*aifs+airtime+15*slotTime
	for _, settings := range []Settings{small, brief} {
		if got := fatesOf(play(New(settings, 2, 1), burst)); !slices.Equal(got, []Fate{Received, Received, Dropped, Dropped}) {
			t.Errorf("limit %d, life %d: %v", settings.QueueLimit, settings.QueueLife, got)
		}
	}
}

func BenchmarkCircleOf200(b *testing.B) {
	for b.Loop() {
		play(New(plainAccess(), 201, 1), circleOffers(200, Everyone, 1))
	}
}

// BenchmarkFrame sends one frame beside stations that are idle, or that are far off and all contending.
func BenchmarkFrame(b *testing.B) {
	for _, c := range []struct {
		name          string
		idle, distant int
	}{{"1000 idle", 1000, 0}, {"1000000 idle", 1e6, 0}, {"1000 distant", 0, 1000}, {"1000000 distant", 0, 1e6}} {
		b.Run(c.name, func(b *testing.B) {
			settings := Defaults()
			settings.Access[Background].AIFSN = math.MaxInt32 // so that they wait for hours
			m := New(settings, 2+c.idle+c.distant, 1)
			for i := range c.distant {
				m.Send(Packet{From: Station(2 + i), FromAt: orb.Point{float64(20_000 + i%1000*200), float64(i / 1000 * 200)}, Category: Background}, 0)
			}
			p, now := from(1, Everyone, 100, 0).Packet, engine.Time(0)
			for b.Loop() {
				m.Send(p, now)
				for now += engine.Millisecond; m.Due() < now; {
					if len(m.Step()) > 0 && m.Reception(0, orb.Point{}) != Received {
						b.Fatal("the frame was lost")
					}
				}
			}
		})
	}
}
