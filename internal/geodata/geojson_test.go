package geodata

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

const sampleJSON = `{"features": [
{"properties": {"z": 1541687100000, "a": " Café ", "blank": " ", "none": null}, "type": "Feature",
 "geometry": {"coordinates": [[[0, 0, 9], [4, 0, 9], [0, 4, 9]], [[1, 1], [1, 2], [2, 1], [1, 1]]], "type": "Polygon"}},
{"type": "Feature", "properties": {"z": 1.5416871e12, "on": true}, "geometry": null},
{"type": "Feature", "properties": null, "geometry": {"type": "GeometryCollection", "geometries": [
 {"type": "MultiLineString", "coordinates": [[[0, 0], [1e0, -1.5, null, 3]], []]}, {"type": "Point", "coordinates": []},
 {"type": "GeometryCollection", "geometries": [{"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}]}]}}
], "type": "FeatureCollection"}`

func TestGeoJSON(t *testing.T) {
	l := mustRead(t, "a.json", sampleJSON)
	wantFeatures(t, l, "POLYGON((0 0,4 0,0 4,0 0),(1 1,1 2,2 1,1 1)) [a:Café z:1541687100000]", "none [on:true z:1541687100000]",
		"GEOMETRYCOLLECTION(MULTIPOINT((1 2),(3 4)),LINESTRING(0 0,1 -1.5)) []")
	if !slices.Equal(l.Fields, []string{"z", "a", "blank", "none", "on"}) || l.Features[2].Number != 3 {
		t.Errorf("fields %q", l.Fields)
	}
}

func TestAGuessedEncodingIsAWarning(t *testing.T) {
	l := mustRead(t, "a.json", `{"type": "Feature", "properties": {"a": "Caf`+"\xe9"+` \u0000"}}`)
	if wantFeatures(t, l, "none [a:Café]"); len(l.Warnings) != 1 {
		t.Errorf("warnings %q", l.Warnings)
	}
}

const sampleEsriJSON = `{"spatialReference": {"wkid": 102100, "latestWkid": 3857}, "features": [
{"attributes": {"id": 1}, "geometry": {"rings": [[[1, 1], [2, 1], [1, 2]], [[0, 0], [0, 4], [4, 0]]]}},
{"attributes": {"id": 2}, "geometry": {"paths": [[[0, 0], [1, 1]]]}}, {"geometry": {"x": 1, "y": 2}}, {"geometry": {"x": "NaN"}}]}`

func TestEsriJSON(t *testing.T) {
	l := mustRead(t, "a.json", sampleEsriJSON)
	wantFeatures(t, l, "POLYGON((0 0,0 4,4 0,0 0),(1 1,2 1,1 2,1 1)) [id:1]", "LINESTRING(0 0,1 1) [id:2]", "POINT(1 2) []", "none []")
	if l.ownSystem != "3857" {
		t.Errorf("the system is %q", l.ownSystem)
	}
}

func TestBadJSONIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"{\n\"type\": NaN}":                                                       "a.json:2: not valid JSON",
		`[1, 2]`:                                                                  "is not GeoJSON",
		`{"error": "busy"}`:                                                       "is not GeoJSON",
		`{"type": "Point", "coordinates": [1]}`:                                   "feature 1: a point lacks a coordinate",
		`{"type": "Point", "coordinates": [1, null]}`:                             "lacks a coordinate",
		`{"type": "Point", "coordinates": ["1,5", "2"]}`:                          "not the lists of numbers that a Point has",
		`{"type": "Point", "coordinates": [1e999, 2]}`:                            "not the lists of numbers",
		`{"type": "Polygon", "coordinates": [[0, 0], [1, 1], [1, 0]]}`:            "not the lists of numbers",
		`{"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [0, 0]]]}`:          "fewer than three corners",
		`{"type": "Circle", "coordinates": [1, 2]}`:                               `"Circle" is not a type`,
		`{"type": "Topology"}`:                                                    "TopoJSON",
		`{"features": [], "properties": {"exceededTransferLimit": true}}`:         "only some of its layer's features",
		`{"features": [], "exceededTransferLimit": true}`:                         "only some of its layer's features",
		`{"features": [{"geometry": {"curveRings": []}}]}`:                        "curves",
		`{"crs": "EPSG:4326", "features": [{"geometry": {"crs": "EPSG:32610"}}]}`: "two coordinate systems",
	} {
		wantRefusal(t, want, "a.json", content)
	}
}

func BenchmarkMillionVertices(b *testing.B) {
	var ring []string
	for i := range 10_000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 10_000)
		ring = append(ring, fmt.Sprintf("[%.14f, %.14f]", -121.6+cos/10, 39.76+sin/10))
	}
	feature := `{"type": "Feature", "properties": {"minutes": 1}, "geometry": {"type": "Polygon", "coordinates": [[` + strings.Join(ring, ", ") + `]]}}`
	data := []byte(`{"type": "FeatureCollection", "features": [` + strings.Repeat(feature+",\n", 99) + feature + `]}`)
	for b.SetBytes(int64(len(data))); b.Loop(); {
		if err := new(Layer).read(file{data: data}); err != nil {
			b.Fatal(err)
		}
	}
}
