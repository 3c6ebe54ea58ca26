package radio

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
)

const (
	lightSpeed = 299_792_458
	// rareFade is the chance of reception below which a station counts as out of reach.
	rareFade = 1e-4
	// slightInterference is the share of what would drown the weakest frame, below which a frame is ignored.
	slightInterference = 0.1
)

// propagation gives powers as multiples of the sensitivity, so a frame is strong enough at 1.
type propagation struct {
	rangeSquared, exponent, shape float64
	noise, leastSINR              float64
	reach                         float64 // beyond which nothing is received or sensed
	horizon                       float64 // beyond which two senders do not disturb each other's receivers
	fades                         engine.Stream
}

func newPropagation(s *Settings, seed uint64) propagation {
	ratio := func(decibels float64) float64 { return math.Pow(10, decibels/10) }
	amplitudeAtOneMetre := lightSpeed / s.Hertz / (4 * math.Pi)
	sensitivity := s.Milliwatts * amplitudeAtOneMetre * amplitudeAtOneMetre / math.Pow(s.Range, s.Exponent)
	p := propagation{
		rangeSquared: s.Range * s.Range, exponent: s.Exponent, shape: s.Nakagami, leastSINR: ratio(s.SINRdB),
		reach: s.Range * math.Pow(strongestFade(s.Nakagami), 1/s.Exponent), fades: engine.NewStream(seed, "radio fading"),
	}
	// A range that the noise would not allow implies antennas with enough gain to reach it.
	p.noise = min(ratio(s.NoiseDBm)/sensitivity, 1/p.leastSINR)
	p.horizon = p.reach + s.Range*math.Pow(p.leastSINR/slightInterference, 1/s.Exponent)
	return p
}

// strongestFade is a gain that is exceeded less often than rareFade, by Chernoff's bound on the gamma distribution.
func strongestFade(shape float64) float64 {
	gain := 1.0
	for i := 0; i < 200 && shape > 0; i++ {
		gain = 1 + math.Log(gain) - math.Log(rareFade)/shape
	}
	return gain
}

// power is the same however often it is asked, so that sensing, reception and interference agree.
func (p *propagation) power(e *emission, listener Station, at orb.Point) float64 {
	power := p.rangeSquared / max(planar.DistanceSquared(e.at, at), 1)
	if p.exponent != 2 {
		power = math.Pow(power, p.exponent/2)
	}
	if p.shape > 0 {
		path := p.fades.For(int(e.from)).For(int(listener))
		power *= gamma(engine.Stream(path.Bits(uint64(e.start))), p.shape) / p.shape
	}
	return power
}

// gamma draws a variate of scale 1 by the method of Marsaglia and Tsang.
func gamma(random engine.Stream, shape float64) float64 {
	if shape < 1 {
		return gamma(random, shape+1) * math.Pow(random.Uniform(0), 1/shape)
	}
	d := shape - 1.0/3
	for counter := uint64(1); ; counter += 2 {
		normal := math.Sqrt2 * math.Erfinv(2*random.Uniform(counter)-1)
		root := 1 + normal/math.Sqrt(9*d)
		if root <= 0 {
			continue
		}
		cube, square, u := root*root*root, normal*normal, random.Uniform(counter+1)
		if u < 1-0.0331*square*square || math.Log(u) < square/2+d*(1-cube+math.Log(cube)) {
			return d * cube
		}
	}
}
