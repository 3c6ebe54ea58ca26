package firetime

import (
	"math"
	"testing"
)

func FuzzRead(f *testing.F) {
	for i, table := range []string{
		"minutes=0|30|-9999", "time=0630|2350|0010; date=11/8/2018|11/8/2018|11/9/2018", "begin=2018-11-08T07:00Z; end=2018-11-08 9:00 PM",
		"ACQ_DATE=2018-11-08|2018-11-09; ACQ_TIME=1950|0210", "poly_CreateDate=1541690000000|1541700000000", "when=8 Nov 2018 07:00 +01:00; hours=1",
	} {
		f.Add(table, "UTC-8", uint8(i), uint8(0))
		f.Add(table, "", uint8(0), uint8(1+i))
	}
	f.Fuzz(func(t *testing.T, table, zone string, format, flags uint8) {
		o := Options{Format: append([]string{""}, Formats...)[int(format)%(len(Formats)+1)], FindEnd: flags&2 != 0}
		if flags&1 != 0 {
			o = started(o)
		}
		if flags&4 != 0 {
			o.Unit = 60
		}
		o.Zone, _ = Zone(zone)
		times, _, err := read(table, flags&8 != 0, o)
		if err != nil {
			return
		}
		if first, last := Range(times.From); math.IsInf(first, 0) || math.IsInf(last, 0) {
			t.Errorf("times from %v to %v", first, last)
		}
		for i, until := range times.Until {
			if until < times.From[i] {
				t.Errorf("feature %d lasts from %v to %v", i+1, times.From[i], until)
			}
		}
	})
}
