package comms

import (
	"math"
	"math/bits"

	"github.com/evacsim/evacsim/internal/engine"
)

// A bin is a grain wide, or a 512th of its value if that is more.
const (
	grain         = engine.Millisecond / 1000
	octaveBits    = 9
	binsPerOctave = 1 << octaveBits
)

// histogram keeps delays in memory that grows only with the logarithm of the longest.
type histogram struct {
	bins              []int64
	count             int64
	sum               float64
	shortest, longest engine.Time
}

func (h *histogram) add(delay engine.Time) {
	grains := uint64(delay / grain)
	shift := max(bits.Len64(grains)-octaveBits-1, 0)
	bin := shift*binsPerOctave + int(grains>>shift)
	if bin >= len(h.bins) {
		h.bins = append(h.bins, make([]int64, bin+1-len(h.bins))...)
	}
	if h.count == 0 || delay < h.shortest {
		h.shortest = delay
	}
	h.bins[bin]++
	h.count, h.sum, h.longest = h.count+1, h.sum+float64(delay), max(h.longest, delay)
}

func (h *histogram) mean() engine.Time {
	return engine.Time(math.Round(h.sum / float64(max(h.count, 1))))
}

// quantile is the middle of the bin that holds it, but never outside the delays that were seen.
func (h *histogram) quantile(share float64) engine.Time {
	left := int64(math.Ceil(share * float64(h.count)))
	for bin, count := range h.bins {
		if left -= count; left <= 0 {
			shift := max(bin/binsPerOctave-1, 0)
			width := grain << shift
			return min(max(engine.Time(bin-shift*binsPerOctave)*width+width/2, h.shortest), h.longest)
		}
	}
	return 0
}
