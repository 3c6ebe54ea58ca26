package comms

import (
	"math"
	"math/bits"

	"github.com/evacsim/evacsim/internal/engine"
)

// A bin is a grain wide, or at most a 512th of its value if that is more.
const (
	grain      = engine.Millisecond / 1000
	octaveBits = 9
)

// histogram keeps delays in memory that grows only with the logarithm of the longest.
type histogram struct {
	tally
	bins []tally
}

type tally struct {
	count int64
	sum   float64
}

func (t *tally) include(delay engine.Time) { t.count, t.sum = t.count+1, t.sum+float64(delay) }

func (t *tally) mean() engine.Time { return engine.Time(math.Round(t.sum / float64(max(t.count, 1)))) }

func (h *histogram) add(delay engine.Time) {
	grains := uint64(delay / grain)
	shift := max(bits.Len64(grains)-octaveBits-1, 0)
	bin := shift<<octaveBits + int(grains>>shift)
	if bin >= len(h.bins) {
		h.bins = append(h.bins, make([]tally, bin+1-len(h.bins))...)
	}
	h.bins[bin].include(delay)
	h.include(delay)
}

// quantile is the mean of the bin that holds it, which is exact on a quiet channel, where delays are all alike.
func (h *histogram) quantile(share float64) engine.Time {
	left := int64(math.Ceil(share * float64(h.count)))
	for _, bin := range h.bins {
		if left -= bin.count; left <= 0 {
			return bin.mean()
		}
	}
	return 0
}
