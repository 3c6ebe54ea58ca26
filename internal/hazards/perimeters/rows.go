package perimeters

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/network"
)

// rows cuts the plane into thin rows, and each row into runs by the first perimeter that holds them.
// That takes the union and the difference of any rings, however they touch or cross, with no clipping.
type rows struct {
	south, step float64
	starts      []int32 // by row, and one more: its first run
	runs        []run   // the first and the last of a row are unburnt, and so are the first and the last row
	hint        int32   // the place in its row of the run found last
}

// run lasts until the next one starts.
type run struct {
	from float32
	band int32 // the first perimeter that holds it
	part int32
}

const (
	unburnt = math.MaxInt32

	finestStep    = 2.0 // metres
	mostCrossings = 3 << 20
	mostRows      = 1 << 19

	// nudge keeps rows off round numbers, along which two perimeters may differ by rounding alone.
	nudge = 0.0137
	// sliver is the width below which a run is taken for such rounding.
	sliver = 0.5
)

type ring struct {
	points        orb.Ring
	polygon, band int32
	hole          bool
}

type crossing struct {
	x    float32
	ring int32 // twice its index, plus one if it runs north
}

func newRows(rings []ring, bands int, bound orb.Bound) *rows {
	climb := 0.0
	eachSide(rings, func(low, high orb.Point, _ int32) { climb += high[1] - low[1] })
	r, height := &rows{step: finestStep}, bound.Max[1]-bound.Min[1]
	for climb/r.step > mostCrossings || height/r.step > mostRows {
		r.step *= 2
	}
	enlargeSpecks(rings, r.step)
	r.south = (math.Floor(bound.Min[1]/r.step)-1)*r.step + nudge
	crossings, starts := r.cross(rings, int(height/r.step)+5)
	sweep := newSweep(rings, bands)
	r.runs = network.MakeLarge[run](0, len(crossings)+len(starts))
	for row := range len(starts) - 1 {
		r.starts = append(r.starts, int32(len(r.runs)))
		r.runs = append(r.runs, run{from: float32(math.Inf(-1)), band: unburnt})
		inRow := crossings[starts[row]:starts[row+1]]
		slices.SortFunc(inRow, func(a, b crossing) int { return cmp.Compare(a.x, b.x) })
		for _, c := range inRow {
			r.begin(c.x, sweep.pass(c))
		}
	}
	r.starts = append(r.starts, int32(len(r.runs)))
	r.absorbSlivers()
	return r
}

// enlargeSpecks makes a square of each outer ring that could fall between two rows, as a drawn ignition may.
func enlargeSpecks(rings []ring, step float64) {
	for i, ring := range rings {
		if b := ring.points.Bound(); !ring.hole && max(b.Right()-b.Left(), b.Top()-b.Bottom()) < 1.5*step {
			rings[i].points = b.Center().Bound().Pad(0.51 * step).ToRing()
		}
	}
}

func eachSide(rings []ring, visit func(low, high orb.Point, ring int32)) {
	for id, ring := range rings {
		a := ring.points[len(ring.points)-1]
		for _, b := range ring.points {
			if a[1] < b[1] {
				visit(a, b, int32(2*id+1))
			} else if b[1] < a[1] {
				visit(b, a, int32(2*id))
			}
			a = b
		}
	}
}

// cross returns where rings cross rows, row by row, and where each row's crossings start.
func (r *rows) cross(rings []ring, count int) ([]crossing, []int32) {
	above := func(p orb.Point) int { return int(math.Ceil((p[1] - r.south) / r.step)) }
	starts := make([]int32, count+1)
	eachSide(rings, func(low, high orb.Point, _ int32) {
		for row, end := above(low), above(high); row < end; row++ {
			starts[row]++
		}
	})
	for row := range count {
		starts[row+1] += starts[row]
	}
	crossings := network.MakeLarge[crossing](int(starts[count]), int(starts[count]))
	eachSide(rings, func(low, high orb.Point, ring int32) {
		for row, end := above(low), above(high); row < end; row++ {
			share := min(max((r.y(row)-low[1])/(high[1]-low[1]), 0), 1)
			starts[row]--
			crossings[starts[row]] = crossing{float32(low[0] + share*(high[0]-low[0])), ring}
		}
	})
	return crossings, starts
}

// begin starts a run in the row that is being built.
func (r *rows) begin(x float32, band int32) {
	if last := r.runs[len(r.runs)-1]; last.band != band && x-last.from < sliver {
		x, r.runs = last.from, r.runs[:len(r.runs)-1]
	}
	if r.runs[len(r.runs)-1].band != band {
		r.runs = append(r.runs, run{from: x, band: band})
	}
}

// absorbSlivers gives a run that is one row high to the older ground beside it. A front that stands
// still leaves such runs where it is nearly level, and they would seem to burn hours later.
func (r *rows) absorbSlivers() {
	r.eachBurnt(func(row int, id int32) {
		own, oldest, alone := &r.runs[id], int32(unburnt), true
		for _, next := range [2]int{row - 1, row + 1} {
			r.eachBetween(next, float64(own.from), float64(r.runs[id+1].from), func(other int32, _, _ float64) {
				oldest, alone = min(oldest, r.runs[other].band), alone && r.runs[other].band != own.band
			})
		}
		if alone {
			own.band = min(own.band, oldest)
		}
	})
}

func (r *rows) y(row int) float64 { return r.south + float64(row)*r.step }

func (r *rows) rowAt(y float64) int {
	return min(max(int((y-r.south)/r.step+0.5), 0), len(r.starts)-2)
}

// find gallops from the place of the last find, since calls come close together and neighbouring rows are alike.
func (r *rows) find(row int, x float64) int32 {
	runs := r.runs[r.starts[row]:r.starts[row+1]]
	low := min(int(r.hint), len(runs)-1)
	high := low + 1
	for stride := 1; low > 0 && float64(runs[low].from) > x; stride *= 2 {
		low, high = max(low-stride, 0), low
	}
	for stride := 1; high < len(runs) && float64(runs[high].from) <= x; stride *= 2 {
		low, high = high, min(high+stride, len(runs))
	}
	for high-low > 1 {
		if middle := (low + high) / 2; float64(runs[middle].from) <= x {
			low = middle
		} else {
			high = middle
		}
	}
	r.hint = int32(low)
	return r.starts[row] + r.hint
}

func (r *rows) at(p orb.Point) run { return r.runs[r.find(r.rowAt(p[1]), p[0])] }

func (r *rows) eachBurnt(visit func(row int, id int32)) {
	for row := range len(r.starts) - 1 {
		for id := r.starts[row]; id < r.starts[row+1]; id++ {
			if r.runs[id].band != unburnt {
				visit(row, id)
			}
		}
	}
}

// eachBetween visits the runs in a stretch of a row, cut to the stretch.
func (r *rows) eachBetween(row int, west, east float64, visit func(id int32, from, to float64)) {
	for id := r.find(row, west); west < east; id++ {
		to := east
		if id+1 < r.starts[row+1] && float64(r.runs[id+1].from) < east {
			to = float64(r.runs[id+1].from)
		}
		visit(id, west, to)
		west = to
	}
}
