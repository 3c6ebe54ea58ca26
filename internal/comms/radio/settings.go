package radio

import (
	"errors"
	"math"

	"github.com/evacsim/evacsim/internal/engine"
)

const microsecond = engine.Millisecond / 1000

// The timing of a 10 MHz channel.
const (
	slotTime = 13 * microsecond
	sifs     = 32 * microsecond

	// senseTime is how long a station takes to notice a frame. Two that start closer together than this collide.
	senseTime = 8 * microsecond
)

// Sizes in bytes.
const (
	HeaderBytes = 38   // the QoS header, the link control header and the checksum
	MostPayload = 2296 // that one frame can carry
	ackBytes    = 14
)

// airtimeOf is how long a frame of so many bytes, headers included, lasts at 6 Mb/s.
func airtimeOf(bytes int) engine.Time {
	const preamble, symbol, bitsPerSymbol, serviceAndTailBits = 40 * microsecond, 8 * microsecond, 48, 22
	return preamble + symbol*engine.Time((serviceAndTailBits+8*bytes+bitsPerSymbol-1)/bitsPerSymbol)
}

// Category is a priority of access to the channel.
type Category uint8

// The categories, most urgent first.
const (
	Voice Category = iota
	Video
	BestEffort
	Background

	Categories = 4
)

// Access is how one category contends.
type Access struct {
	AIFSN                int32 // idle slots to wait after SIFS, before the backoff counts
	MinWindow, MaxWindow int32 // the most slots of backoff at the first try, and at any
}

// AIFS is how long the medium must be idle before the backoff counts.
func (a Access) AIFS() engine.Time { return sifs + engine.Time(a.AIFSN)*slotTime }

// Settings are those of every station.
type Settings struct {
	Range      float64 // metres at which the mean received power just suffices
	Exponent   float64 // of the path loss
	Nakagami   float64 // the shape m of the fading: 1 is Rayleigh, more is milder, and 0 is no fading
	Milliwatts float64
	Hertz      float64
	NoiseDBm   float64
	SINRdB     float64 // the least ratio of a frame to noise and interference at which it can be decoded
	Access     [Categories]Access
	Tries      int32 // of an acknowledged frame, the first included
	QueueLimit int32 // packets of one category at one station
	QueueLife  engine.Time
}

// Defaults returns the settings whose basis docs/radio.md gives.
func Defaults() Settings {
	return Settings{
		Range: 1000, Exponent: 2, Milliwatts: 20, Hertz: 5.89e9, NoiseDBm: -98, SINRdB: 5,
		Access: [Categories]Access{Voice: {2, 3, 7}, Video: {3, 7, 15}, BestEffort: {6, 15, 1023}, Background: {9, 15, 1023}},
		Tries:  7, QueueLimit: 500, QueueLife: 500 * engine.Millisecond,
	}
}

// Check returns the first setting that the model cannot work with.
func (s *Settings) Check() error {
	between := func(x, low, high float64) bool { return x >= low && x <= high } // and so not NaN
	switch {
	case !between(s.Range, 1, 1e6):
		return errors.New("the radio's range must be between 1 m and 1,000 km")
	case !between(s.Exponent, 2, 6):
		return errors.New("the path-loss exponent must be between 2 and 6")
	case s.Nakagami != 0 && !between(s.Nakagami, 0.5, 1000):
		return errors.New("the Nakagami shape must be between 0.5 and 1,000, or 0 for no fading")
	case !between(s.Milliwatts, 1e-6, 1e6) || !between(s.Hertz, 1e6, 1e12) || math.IsNaN(s.NoiseDBm):
		return errors.New("the radio needs a power, a frequency and a noise floor")
	case !between(s.SINRdB, 1, 30):
		return errors.New("the ratio of signal to interference that a frame needs must be between 1 and 30 dB")
	case s.Tries < 1 || s.QueueLimit < 1 || s.QueueLife <= 0:
		return errors.New("the radio's tries, queue limit and queue life must be more than zero")
	}
	for _, a := range s.Access {
		if a.AIFSN < 1 || a.MinWindow < 0 || a.MaxWindow < a.MinWindow || a.MaxWindow > math.MaxInt16 {
			return errors.New("an access category needs an AIFSN of 1 or more, and contention windows in order between 0 and 32,767")
		}
	}
	return nil
}
