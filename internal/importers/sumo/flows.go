package sumo

import (
	"bytes"
	"math"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// spacing has at most one of its fields set.
type spacing struct {
	period      engine.Time
	rate        float64 // of a Poisson process, each second
	probability float64 // of a vehicle in each second
}

// readFlow keeps to whole milliseconds, as SUMO does: the rounding can decide whether there is one vehicle more.
func (r *demandReader) readFlow(d *document, begin, end engine.Time) {
	begin, end = d.time("begin", begin), d.time("end", end)
	number, gap := int(d.number("number", -1, 0)), readSpacing(d)
	spaced := gap != spacing{}
	if end == engine.Never && (number < 0 || !spaced) {
		if end = r.config.End; end == engine.Never {
			end = begin + 24*engine.Hour
		}
		end = max(end, begin)
	}
	switch {
	case end < begin:
		d.fail("the flow ends before it begins; correct its times")
	case !spaced && number < 0:
		d.fail("the flow has no number, period, vehsPerHour or probability above zero; give one")
	case !spaced:
		gap.period, end = (end-begin)/engine.Time(max(number, 1))/engine.Millisecond*engine.Millisecond, engine.Never
	}
	t := r.readTemplate(d)
	if d.fault != nil {
		return
	}
	// A scale packs a flow more closely, where it would copy single vehicles.
	scale := r.config.Scale
	if t.scaled = len(t.types) == 1; t.scaled {
		scale *= r.types[t.types[0].value].scale
	}
	if scale == 0 {
		return
	}
	if number >= 0 {
		number = int(min(roundUp(float64(number)*scale), limits.Vehicles+1))
	}
	if gap = gap.scaled(scale); r.hasRoom(d, gap.expected(begin, end, number)) {
		r.emitFlow(d, &t, gap, begin, end, number)
	}
}

func (r *demandReader) emitFlow(d *document, t *template, gap spacing, begin, end engine.Time, number int) {
	chances, id, named := r.random.For(^int(r.drawn)), t.ID, 0
	r.drawn++
	var elapsed float64
	for i := 0; i != number && d.fault == nil; i++ {
		switch chance := chances.Uniform(uint64(i)); {
		case gap.rate > 0:
			elapsed -= math.Log(chance) / gap.rate
		case gap.probability > 0:
			elapsed += math.Floor(math.Log(chance)/math.Log1p(-gap.probability)) + float64(min(i, 1))
		default:
			elapsed = gap.period.Seconds() * float64(i)
		}
		if elapsed > largest || begin+inMilliseconds(elapsed) >= end {
			return
		}
		t.stopShift = inMilliseconds(elapsed)
		r.emit(d, t, id+"."+strconv.Itoa(named), begin+t.stopShift, 1)
		if begin+t.stopShift >= r.config.Begin {
			named++
		}
	}
}

func (s spacing) scaled(scale float64) spacing {
	period := engine.Seconds(min(s.period.Seconds()/scale, largest)) / engine.Millisecond * engine.Millisecond
	return spacing{period, s.rate * scale, min(s.probability*scale, 1)}
}

func inMilliseconds(seconds float64) engine.Time {
	return engine.Time(math.Round(seconds*1000)) * engine.Millisecond
}

func readSpacing(d *document) spacing {
	if inside, random := bytes.CutPrefix(d.Attr("period"), []byte("exp(")); random {
		rate, ok := xmlscan.Float(bytes.TrimSuffix(inside, []byte(")")))
		if !ok || rate <= 0 {
			d.reject("period", "exp() of a positive rate")
		}
		return spacing{rate: rate}
	}
	period := d.time("period", 0).Seconds()
	if perHour := d.number("vehsPerHour", d.number("perHour", 0, 0), 0); perHour > 0 {
		period = min(3600/perHour, largest)
	}
	if period > 0 {
		return spacing{period: max(inMilliseconds(period), engine.Millisecond)}
	}
	return spacing{probability: min(d.number("probability", 0, 0), 1)}
}
