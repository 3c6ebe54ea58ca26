package radio

import "github.com/paulmach/orb"

// Reception tells what a station made of the broadcast that the last Step reported as Aired.
func (m *Medium) Reception(listener Station, at orb.Point) Fate {
	return m.reception(&m.frames.Items[m.aired], listener, at)
}

func (m *Medium) reception(f *frame, listener Station, at orb.Point) Fate {
	if listener == Nobody {
		return Faint
	}
	if m.off[listener] {
		return SwitchedOff
	}
	signal := m.power(&f.emission, listener, at)
	if signal < 1 {
		return Faint
	}
	if len(f.overlaps) > 0 && m.isGarbled(f, listener, at, signal/m.leastSINR-m.noise) {
		return Garbled
	}
	return Received
}

// isGarbled reports whether the listener was sending, or held by an earlier frame, or at any instant met more
// interference than it can bear.
func (m *Medium) isGarbled(f *frame, listener Station, at orb.Point, bearable float64) bool {
	m.powers = m.powers[:0]
	var total float64
	for i := range f.overlaps {
		other := &f.overlaps[i]
		power := m.power(other, listener, at)
		if other.from == listener || power >= 1 && other.start+senseTime <= f.start {
			return true
		}
		m.powers, total = append(m.powers, power), total+power
	}
	if total <= bearable {
		return false
	}
	// Interference rises only when a frame starts.
	for i := range f.overlaps {
		instant, interference := max(f.overlaps[i].start, f.start), 0.0
		for j := range f.overlaps {
			if other := &f.overlaps[j]; other.start <= instant && instant < other.end {
				interference += m.powers[j]
			}
		}
		if interference > bearable {
			return true
		}
	}
	return false
}
