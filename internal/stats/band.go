package stats

// Band is the mean and the range of several curves, each sampled at the same regular steps and constant after its last value.
// To stay small it keeps only every second, fourth or further step, and is exact at those.
type Band struct {
	curves int
	shift  int // it keeps one step in 2^shift
	points []point
}

type point struct{ sum, least, most int }

// mostPoints is more than a chart can show.
const mostPoints = 1024

// Add takes in a curve, which must have a value.
func (b *Band) Add(curve []int) {
	last := len(curve) - 1
	for last > 0 && curve[last-1] == curve[last] {
		last--
	}
	shift := b.shift
	for pointsTo(last, shift) > mostPoints {
		shift++
	}
	points := make([]point, pointsTo(max(last, b.lastStep()), shift))
	for i := range points {
		value := curve[min(i<<shift, last)]
		if points[i] = (point{value, value, value}); b.curves > 0 {
			p := b.at(i << shift)
			points[i] = point{p.sum + value, min(p.least, value), max(p.most, value)}
		}
	}
	b.curves, b.shift, b.points = b.curves+1, shift, points
}

// pointsTo is how many points it takes to reach a step.
func pointsTo(step, shift int) int { return (step+1<<shift-1)>>shift + 1 }

func (b *Band) lastStep() int { return max(len(b.points)-1, 0) << b.shift }

func (b *Band) at(step int) point { return b.points[min(step>>b.shift, len(b.points)-1)] }

// At gives the figures at one of the band's Steps.
func (b *Band) At(step int) (mean float64, least, most int) {
	p := b.at(step)
	return float64(p.sum) / float64(b.curves), p.least, p.most
}

// Steps lists the steps at which all of some bands are exact, up to the one after which none changes.
func Steps(bands ...*Band) []int {
	var last, shift int
	for _, b := range bands {
		last, shift = max(last, b.lastStep()), max(shift, b.shift)
	}
	steps := make([]int, pointsTo(last, shift))
	for i := range steps {
		steps[i] = i << shift
	}
	return steps
}
