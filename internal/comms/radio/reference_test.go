package radio

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/evacsim/evacsim/internal/engine"
)

func circle(stations int, to Station) (delivered, delayMs float64) {
	const seeds = 5
	for seed := range uint64(seeds) {
		offers := circleOffers(stations, to, seed)
		share, delay := summarize(offers, play(New(plainAccess(), stations+1, seed), offers))
		delivered, delayMs = delivered+share/seeds, delayMs+delay/seeds
	}
	return delivered, delayMs
}

func TestAgreesWithNS3(t *testing.T) {
	for _, c := range []struct {
		stations           int
		to                 Station
		delivered, delayMs float64
	}{
		{10, Everyone, 1, 0.57}, {50, Everyone, 0.990, 0.68}, {100, Everyone, 0.954, 0.89},
		{150, Everyone, 0.861, 1.30}, {200, Everyone, 0.686, 2.00},
		{10, 0, 1, 0.57}, {50, 0, 1, 0.76}, {100, 0, 1, 1.68},
	} {
		delivered, delayMs := circle(c.stations, c.to)
		t.Logf("%d stations, acknowledged %t: %.3f in %.2f ms", c.stations, c.to != Everyone, delivered, delayMs)
		if math.Abs(delivered-c.delivered) > 0.05 || math.Abs(delayMs/c.delayMs-1) > 0.25 {
			t.Errorf("ns-3 delivers %.3f in %.2f ms", c.delivered, c.delayMs)
		}
	}
}

// ns-3 delivers 0.603 in 193 ms.
func TestAcknowledgedTrafficCollapses(t *testing.T) {
	delivered, delayMs := circle(150, 0)
	t.Logf("%.3f in %.0f ms", delivered, delayMs)
	if delivered > 0.75 || delivered < 0.45 || delayMs < 100 || delayMs > 400 {
		t.Error("150 stations should lose much and wait long")
	}
}

// bianchi is the frames a second that saturated stations deliver, with a window of 16 slots that doubles six times.
func bianchi(stations float64) float64 {
	const window, doublings = 16, 6
	var attempt float64
	for low, high := 0.0, 1.0; high-low > 1e-12; {
		collision, series := (low+high)/2, 0.0
		for i := range doublings {
			series += math.Pow(2*collision, float64(i))
		}
		if attempt = 2 / (1 + window + collision*window*series); 1-math.Pow(1-attempt, stations-1) > collision {
			low = collision
		} else {
			high = collision
		}
	}
	// The frame, SIFS, the acknowledgement and AIFS. A collision lasts as long, since all wait out the acknowledgement.
	const slot, exchange = 13e-6, (496 + 32 + 64 + 58) * 1e-6
	idle, success := math.Pow(1-attempt, stations), stations*attempt*math.Pow(1-attempt, stations-1)
	return success / (idle*slot + (1-idle)*exchange)
}

func TestSaturationAgreesWithBianchi(t *testing.T) {
	const seconds = 10
	settings := plainAccess()
	settings.Tries, settings.QueueLife = math.MaxInt32, engine.Never // the model never gives up
	for _, stations := range []int{1, 2, 5, 10, 20, 50} {
		m, delivered := New(settings, stations+1, 1), 0.0
		for i := range 2 * stations {
			m.Send(onCircle(i%stations+1, stations, 0), 0)
		}
		for now := m.Due(); now < seconds*engine.Second; now = m.Due() {
			for _, notice := range m.Step() {
				if notice.Fate == Received {
					delivered++
				}
				m.Send(notice.Packet, now)
			}
		}
		got, want := delivered/seconds, bianchi(float64(stations))
		t.Logf("%d stations: %.0f frames a second, %+.1f%%", stations, got, 100*(got/want-1))
		if math.Abs(got/want-1) > 0.05 {
			t.Errorf("Bianchi's model gives %.0f", want)
		}
	}
}

func TestFadingAgreesWithItsClosedForm(t *testing.T) {
	const frames = 10_000
	for _, c := range []struct{ shape, exponent float64 }{{0.5, 2}, {1, 2}, {1.5, 2.7}, {3, 2}} {
		settings := Defaults()
		settings.Nakagami, settings.Exponent = c.shape, c.exponent
		for _, share := range []float64{0.3, 0.7, 1, 1.5} {
			offers := make([]offer, frames)
			for i := range offers {
				offers[i] = from(1, Everyone, share*settings.Range, engine.Time(i)*engine.Second)
			}
			got, _ := summarize(offers, play(New(settings, 2, 1), offers))
			want := mathext.GammaIncRegComp(c.shape, c.shape*math.Pow(share, c.exponent))
			t.Logf("m = %v at %v of the range: %.4f, %+.4f", c.shape, share, got, got-want)
			if math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/frames) {
				t.Errorf("more than four standard errors from %.4f", want)
			}
		}
		beyond := math.Pow(New(settings, 0, 1).Reach()/settings.Range, c.exponent)
		if chance := mathext.GammaIncRegComp(c.shape, c.shape*beyond); chance > rareFade {
			t.Errorf("m = %v: %v of the frames would be received at the reach", c.shape, chance)
		}
	}
}

// Two stations that cannot sense each other are pure ALOHA: a frame dies if the other starts within an airtime of it.
func TestHiddenStationsCollideAsInALOHA(t *testing.T) {
	const period, periods = 10 * engine.Millisecond, 10_000
	lossAt := func(x float64) float64 {
		var offers []offer
		moments := engine.NewStream(1, "moments")
		for i := range engine.Time(periods) {
			offers = append(offers, from(1, Everyone, -x, i*period), from(2, Everyone, x, i*period+engine.Time(moments.Uniform(uint64(i))*float64(period))))
		}
		delivered, _ := summarize(offers, play(New(Defaults(), 3, 1), offers))
		return 1 - delivered
	}
	hidden, audible, want := lossAt(600), lossAt(400), 2*496e-6/period.Seconds()
	t.Logf("hidden stations lose %.4f, against %.4f; others %.4f", hidden, want, audible)
	if math.Abs(hidden-want) > 0.01 || audible > 0.005 {
		t.Error("only hidden stations should lose as ALOHA does")
	}
}
