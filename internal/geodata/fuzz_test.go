package geodata

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"
)

type memoryFolder map[string]string

func (m memoryFolder) names() ([]string, error) { return slices.Sorted(maps.Keys(m)), nil }

func (m memoryFolder) read(name string) ([]byte, error) { return []byte(m[name]), nil }

// checkPromises fails unless a file is refused as bad input, or gives a layer such as the types describe.
func checkPromises(t *testing.T, content string, beside memoryFolder) {
	l := &Layer{Path: "a"}
	if err := l.read(file{beside, "a.shp", []byte(content)}); err != nil {
		if !problem.IsInput(err) {
			t.Fatal(err)
		}
		return
	}
	if _, err := l.System(""); err != nil && !problem.IsInput(err) {
		t.Fatal(err)
	}
	if r := l.Raster; r != nil && (len(r.Values) != r.Columns*r.Rows || !(r.CellWidth > 0 && r.CellHeight > 0)) {
		t.Fatalf("%+v", r)
	}
	for _, f := range l.Features {
		_, _, polygons := f.Parts()
		for _, ring := range slices.Concat(polygons...) {
			if len(ring) < 4 || !ring.Closed() {
				t.Fatal(ring)
			}
		}
		for name, value := range f.Properties {
			if value == "" || !slices.Contains(l.Fields, name) {
				t.Fatal(f.Properties, l.Fields)
			}
		}
	}
}

func fuzzText(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) { checkPromises(t, content, nil) })
}

func FuzzJSON(f *testing.F) { fuzzText(f, sampleJSON, sampleEsriJSON) }
func FuzzKML(f *testing.F)  { fuzzText(f, sampleKML) }
func FuzzGrid(f *testing.F) { fuzzText(f, sampleGrid) }

func FuzzShapefile(f *testing.F) {
	shp, shx, dbf := sampleShapefile()
	f.Add(shp, shx, dbf, "1251")
	holed, _ := shapefile(polygonRecord(square(0, 9, true), square(1, 2, false)))
	f.Add(holed, "", "", "")
	f.Fuzz(func(t *testing.T, shp, shx, dbf, cpg string) {
		beside := memoryFolder{"a.shx": shx, "a.dbf": dbf, "a.cpg": cpg}
		maps.DeleteFunc(beside, func(_, content string) bool { return content == "" })
		checkPromises(t, shp, beside)
	})
}

func FuzzArchive(f *testing.F) {
	shp, shx, dbf := sampleShapefile()
	f.Add(zipped("a.shp", shp, "a.shx", shx, "a.dbf", dbf))
	f.Add(zipped("doc.kml", "<kml><NetworkLink><Link><href>a.kml</href></Link></NetworkLink></kml>", "a.kml", sampleKML))
	f.Fuzz(func(t *testing.T, content string) {
		l := &Layer{Path: "a.zip"}
		member, err := l.layerInArchive([]byte(content))
		if err == nil {
			err = l.read(member)
		}
		if err != nil && !problem.IsInput(err) {
			t.Error(err)
		}
	})
}

func TestOutlineAgreesWithAVisitToEveryEdge(t *testing.T) {
	point := rapid.Custom(func(t *rapid.T) orb.Point {
		return orb.Point{float64(rapid.IntRange(0, 30).Draw(t, "x")), float64(rapid.IntRange(0, 30).Draw(t, "y"))}
	})
	rapid.Check(t, func(t *rapid.T) {
		ring := orb.Ring(rapid.SliceOfN(point, 3, 40).Draw(t, "ring"))
		ring = append(ring, ring[0])
		outline := NewOutline(orb.Polygon{ring})
		for _, p := range rapid.SliceOfN(point, 20, 20).Draw(t, "points") {
			if p[0] += 1 / math.Pi; outline.Contains(p) != planar.RingContains(ring, p) && planar.DistanceFrom(ring, p) > 1e-9 {
				t.Fatalf("they differ at %v", p)
			}
		}
	})
}
