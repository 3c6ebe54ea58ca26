package geodata

import (
	"fmt"
	"strings"
	"testing"
)

const sampleGrid = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n1 2.5 -1.0\n4 5 6\n"

func TestGridSpellings(t *testing.T) {
	for _, edits := range [][]string{
		{},
		{"xllcorner 100", "XLLCENTER\t105", "yllcorner 200", "yllcentre 205"},
		{"cellsize 10", "dy 10\ndx 10"},
		{"NODATA_value -1\n", "", "-1.0", "-9999"},
		{"-1.0", "-NaN"},
		{"-1.0", "*", "-1", "*"},
		{"-1.0", "-3.40282e+38", "-1", "-3.4028234663852886e+38"},
		{"2.5 ", "2,5\n", "\n4", " 4"},
	} {
		l := mustRead(t, "a.asc", strings.NewReplacer(edits...).Replace(sampleGrid))
		if got := fmt.Sprint(*l.Raster, l.Warnings); got != "{3 2 [100 200] 10 10 [4 5 6 1 2.5 NaN]} []" {
			t.Errorf("%q gives %s", edits, got)
		}
	}
	if l := mustRead(t, "a.asc", strings.Replace(sampleGrid, "2.5", "1541687100", 1)); len(l.Warnings) != 1 || !strings.Contains(l.Warnings[0], "rounded by up to 60") {
		t.Errorf("epoch seconds give the warnings %q", l.Warnings)
	}
	if l := mustRead(t, "a.asc.gz", gzipped(sampleGrid), "A.PRJ", "EPSG:32613\x00"); l.ownSystem != "EPSG:32613" {
		t.Errorf("the system is %q", l.ownSystem)
	}
}

func TestBadGridsAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{" 6\n", "", "is truncated: it has 5 of its 6 values"},
		{" 6\n", " 6 7", "a.asc:8: there are more values"},
		{"2.5", "two", `a.asc:7: "two" is not a number`},
		{"cellsize 10\n", "", "the header lacks cellsize"},
		{"cellsize 10", "cellsize 10 dx 5", "both cellsize and dx"},
		{"cellsize 10", "cellsize 0", "above 0"},
		{"nrows 2", "nrows 2.5", "whole numbers"},
		{"nrows 2", "nrows 2 nrows 1", "given twice"},
		{"nrows 2", "nrows 1e12", "than the limit of 100,000,000"},
		{"100", "inf", "not a number"},
	} {
		wantRefusal(t, c[2], "a.asc", strings.Replace(sampleGrid, c[0], c[1], 1))
	}
}
