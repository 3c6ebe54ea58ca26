package ctm

import "math"

// Trace is a flow so small that it is only a solver's rounding.
const Trace = 1e-6

// Design is the choices L and Z.
type Design struct {
	Lanes []int  // by link; 0 for one that is not used, or is a turn
	Open  []bool // by shelter
}

// Solution is a design with its flows, by source, link or shelter and then by period. A model without time has one period.
type Solution struct {
	Design
	Leave, Enter, Exit, Arrive [][]float64
	Value                      float64 // in vehicle-hours
}

// NewSolution has nothing open and nothing moving.
func (p *Problem) NewSolution(periods int) *Solution {
	table := func(rows int) [][]float64 {
		all := make([][]float64, rows)
		for i := range all {
			all[i] = make([]float64, periods)
		}
		return all
	}
	return &Solution{
		Design: Design{make([]int, len(p.Links)), make([]bool, len(p.Shelters))},
		Leave:  table(len(p.Sources)), Enter: table(len(p.Links)), Exit: table(len(p.Links)), Arrive: table(len(p.Shelters)),
	}
}

// Evaluate returns (1a) in vehicle-hours. A vehicle counts in the period in which it leaves, and for one in its shelter's cell.
func (p *Problem) Evaluate(s *Solution) float64 {
	sum := 0.0
	for i, source := range p.Sources {
		there := 0.0
		for t, ready := range source.Ready {
			sum += (there + ready) * source.Weight.At(t)
			there += ready - s.Leave[i][t]
		}
		sum += there * p.Penalty
	}
	for e := range p.Links {
		l, on := &p.Links[e], 0.0
		for t, entering := range s.Enter[e] {
			sum += on + entering*(l.Cost(t)-float64(l.Cells))
			on += entering - s.Exit[e][t]
		}
	}
	for _, arrivals := range s.Arrive {
		sum += Sum(arrivals)
	}
	return sum * p.Hours
}

// Piece is a stretch of a link's flow in a model without time, with the cost of each vehicle in it.
type Piece struct{ Width, Cost float64 }

// Pieces is a link's cost by (A1) or by BPR, made linear in pieces that rise. Their widths add up to what it carries over the horizon.
func (p *Problem) Pieces(l *Link, lanes int, traffic Traffic) (pieces []Piece) {
	most := l.Flow[lanes] * float64(p.Periods)
	if traffic == FreeFlow {
		return []Piece{{most, l.Time}}
	}
	// The dearest piece is capped, since a cost beyond all measure would make staying at home look better.
	const alpha, beta, dearest = 0.15, 4, 1e4
	hourly := l.Flow[lanes] / p.Hours
	total := func(x float64) float64 { return l.Time * x * (1 + alpha*math.Pow(x/hourly, beta)) }
	for from := 0.0; from < most; {
		to := min(from+max(hourly, from)/8, most)
		pieces, from = append(pieces, Piece{to - from, min((total(to)-total(from))/(to-from), dearest)}), to
	}
	return pieces
}

// Ends is what each vehicle counts for at its source and its shelter. The models without time count it too, so that values compare.
const Ends = 2

// EvaluateStatic returns the value of a solution in a model without time, in vehicle-hours.
func (p *Problem) EvaluateStatic(s *Solution, traffic Traffic) float64 {
	sum := Ends * p.Vehicles()
	for e, lanes := range s.Lanes {
		if rest := s.Enter[e][0]; lanes > 0 {
			for _, piece := range p.Pieces(&p.Links[e], lanes, traffic) {
				sum, rest = sum+min(rest, piece.Width)*piece.Cost, max(rest-piece.Width, 0)
			}
		}
	}
	return sum * p.Hours
}
