//go:build linux && !race

package cli

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/limits"
	"google.golang.org/protobuf/encoding/protowire"
)

// memoryCap is in KB, and is less than any input below would take. The race detector alone takes more.
const memoryCap = "-d 450000"

func (c capped) refuses(arguments, want string) {
	c.Helper()
	if status, complaint := c.run(memoryCap, arguments); status != exitBadInput || !strings.Contains(complaint, want) || len(complaint) > 2000 {
		c.Errorf("%s: status %d, %.400s\nwant %s", arguments, status, complaint, want)
	}
}

// sparse makes a huge file that takes no room on the disk.
func (c capped) sparse(name, start string, size int64) {
	c.write(name, start)
	c.must(os.Truncate(c.path(name), size))
}

// inflating is gzip of a start, and then of a filler repeated to some megabytes.
func inflating(start, filler string, megabytes int) string {
	member := func(content string) string {
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		_, _ = packer.Write([]byte(content))
		packer.Close()
		return packed.String()
	}
	return member(start) + strings.Repeat(member(strings.Repeat(filler, limits.MB/len(filler)+1)), megabytes)
}

// pbfBlock packs some content, and declares a size for it.
func pbfBlock(kind string, content []byte, size uint64) string {
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	_, _ = packer.Write(content)
	packer.Close()
	blob := protowire.AppendBytes(append(protowire.AppendVarint([]byte{2 << 3}, size), 3<<3|2), packed.Bytes())
	header := protowire.AppendVarint(append(protowire.AppendString([]byte{1<<3 | 2}, kind), 3<<3), uint64(len(blob)))
	return string(binary.BigEndian.AppendUint32(nil, uint32(len(header)))) + string(header) + string(blob)
}

func TestTheMemoryCapIsReal(t *testing.T) {
	c := newCapped(t)
	if status, complaint := c.run(memoryCap, "run town.yaml"); status != exitDone {
		t.Errorf("a small town: status %d, %.400s", status, complaint)
	}
	c.sparse("a.geojson", "{", limits.GeodataFile)
	if _, complaint := c.run(memoryCap, "check town.yaml --set fire.file=a.geojson"); !strings.Contains(complaint, "goroutine") {
		t.Errorf("a file at its limit should exhaust the memory: %.400s", complaint)
	}
}

func TestMapsPastALimit(t *testing.T) {
	c := newCapped(t)
	header := pbfBlock("OSMHeader", nil, 0)
	c.sparse("a.osm", "<osm>", limits.StreamedFile+1)
	c.sparse("a.osm.pbf", header, limits.PBFFile+1)
	c.sparse("a_net.tntp", "<NUMBER OF LINKS> 1\n", limits.TextFile+1)
	c.sparse("endless.osm", "<osm><!--", limits.GB)
	c.write("a.osm.gz", inflating("<osm>", "<!--"+strings.Repeat(" ", 8000)+"-->", 1000))
	c.write("block.pbf", header+pbfBlock("OSMData", nil, 1<<40))
	c.write("blocks.pbf", header+strings.Repeat(pbfBlock("OSMData", protowire.AppendBytes([]byte{15<<3 | 2}, make([]byte, limits.MB-4)), limits.MB), 1000))
	c.write("understated.pbf", header+pbfBlock("OSMData", make([]byte, limits.MB), 10))
	c.write("header.pbf", header+"\xff\xff\xff\xff")
	c.write("deep.json", `{"elements": `+strings.Repeat("[", 1e5))
	for name, root := range map[string]string{"deep.osm": "<osm>", "deep.net.xml": "<net>", "deep.graphml": "<graphml>"} {
		c.write(name, root+strings.Repeat("<a>", 1e5))
	}
	const deep = "nested deeper than the limit of 200 levels"
	for name, want := range map[string]string{
		"a.osm": "a.osm: is larger than the limit of 64 GB", "a.osm.pbf": "limit of 8 GB", "a_net.tntp": "limit of 512 MB",
		"endless.osm": "longer than the limit of 64 MB",
		"a.osm.gz":    "a.osm.gz: unpacks to more than the limit of 300 times its size", "blocks.pbf": "300 times its size",
		"block.pbf": "limit of 32 MB", "understated.pbf": "damaged", "header.pbf": "damaged",
		"deep.json": deep, "deep.osm": deep, "deep.net.xml": deep, "deep.graphml": deep,
	} {
		c.refuses("inspect "+name, want)
	}
}

func TestGeodataPastALimit(t *testing.T) {
	c := newCapped(t)
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	_, err := packer.CreateRaw(&zip.FileHeader{Name: "doc.kml", Method: zip.Deflate, UncompressedSize64: 2 * limits.GB})
	c.must(err)
	c.must(packer.Close())
	c.write("a.kmz", archive.String())
	c.sparse("a.geojson", "{", limits.GeodataFile+1)
	c.write("a.asc.gz", inflating("ncols 2\n", " ", 513))
	c.write("deep.geojson", strings.Repeat(`{"type": "GeometryCollection", "geometries": [`, 101)+strings.Repeat("]}", 101))
	c.write("a.kml", "<kml>"+strings.Repeat("<Folder>", 1e5))
	grid := func(side int) string {
		return fmt.Sprintf("ncols %d nrows %[1]d xllcorner 0 yllcorner 0 cellsize 1 5", side)
	}
	c.write("a.asc", grid(10_001))
	c.write("short.asc", grid(10_000))
	c.write("deep.asc", grid(1))
	c.write("deep.prj", strings.Repeat("PROJCS[", 1e5))
	// One polygon, which claims two thousand million parts and points.
	c.write("a.shp", "\x00\x00\x27\x0a"+strings.Repeat("\x00", 96)+"\x00\x00\x00\x01\x00\x00\x00\x16\x05"+strings.Repeat("\x00", 35)+strings.Repeat("\xff\xff\xff\x7f", 2))
	for name, want := range map[string]string{
		"a.geojson": "a.geojson: is larger than the limit of 512 MB", "a.kmz": "a.kmz: unpacks to more than the limit of 512 MB",
		"a.asc.gz": "a.asc.gz: unpacks to more than the limit of 512 MB", "a.kml": "limit of 200 levels", "deep.asc": "limit of 16 levels",
		"a.asc": "limit of 100,000,000", "short.asc": "truncated", "a.shp": "damaged", "deep.geojson": "limit of 200 levels",
	} {
		c.refuses("check town.yaml --set 'fire={file: "+name+", time: {unit: min}}'", want)
	}
	c.sparse("state", "evacsim snapshot\n", limits.Snapshot+1)
	c.refuses("run town.yaml --resume state", "state: is larger than the limit of 4 GB")
}

func TestScenariosPastALimit(t *testing.T) {
	c := newCapped(t)
	c.write("homes.csv", "lat,lon,households\n"+strings.Repeat("40.005,-105.005,9000000\n", 3))
	c.write("od.csv", "origin,destination,vehicles\n6,5,3e7\n")
	const vehicles, days = "20,000,000", "limit of 30 days"
	for setting, want := range map[string]string{
		"demand.0.vehicles=20000001": "20000000",
		"demand=[{node: 6, vehicles: 15000000}, {spread: residential, vehicles: 15000000}]": vehicles,
		"demand=[{node: 6, households: 9000000, vehicles_per_household: 3}]":                vehicles,
		"demand=[{file: homes.csv}]": vehicles, "demand=[{od: od.csv}]": vehicles, "background=[{od: od.csv, departure: {curve: instant}}]": vehicles,
		"until=31d": days, "until=\"\"": "until", "demand.0.order=1000000000000000000000d": days, "events=[{time: 31d, close: {road: Main Street}}]": days,
		"departure.mean=400d": "7d", "comms={penetration: 1, beacon: 0.001ms}": "0.05s", "planner={name: rolling-horizon, replan: 1ms}": "30s",
	} {
		c.refuses("run town.yaml --set '"+setting+"'", want)
	}
	c.refuses("run town.osm --vehicles 20000001", vehicles)
	c.refuses("run town.yaml --controller cat --controller-interval 1ms", "0.1s")
	c.refuses("compare town.yaml --seeds 1001", "1,000")
	c.refuses("generate town --households 1000001", "1,000,000")
	c.refuses("generate grid --size 31x31", "3 to 30")
}

func TestSUMOPastALimit(t *testing.T) {
	c := newCapped(t)
	c.write("net.xml", `<net><edge id="e" from="A" to="B"><lane id="e_0" index="0" speed="10" length="100" shape="0,0 100,0"/></edge>
		<junction id="A" type="dead_end" x="0" y="0"/><junction id="B" type="dead_end" x="100" y="0"/></net>`)
	c.write("inner.xml", "<routes>"+strings.Repeat(`<include href="empty.xml"/>`, 200)+"</routes>")
	c.write("empty.xml", "<routes/>")
	const car, vehicles = `<vehicle id="v" route="r" depart="0"/>`, "more vehicles than the limit of 20,000,000"
	for _, each := range []struct{ routes, options, flags, want string }{
		{`<flow id="f" route="r" number="20000001"/>`, "", "", vehicles},
		{`<flow id="f" route="r" period="exp(1000)"/>`, "", "", vehicles},
		{strings.Repeat(`<flow id="f" route="r" period="0.01"/>`, 3), "", "", vehicles},
		{car + `<vehicle id="w" route="r" depart="0"/>`, `<scale value="15000000"/>`, "", vehicles},
		{`<route id="s" edges="e" repeat="900000000"/>`, "", "", "routes that repeat than the limit of 20,000,000"},
		{strings.Repeat(`<include href="inner.xml"/>`, 200), "", "", "included files than the limit of 1,000"},
		{`<vehicle id="v" route="r" depart="90000000"/>`, "", "", "limit of 30 days"},
		{car, "", "--until 31d", "limit of 30 days"},
		{car, `<step-length value="0.001"/>`, "--fcd fcd.xml", "more frames than the limit of 30,000,000"},
	} {
		c.write("routes.xml", `<routes><route id="r" edges="e"/>`+each.routes+"</routes>")
		c.write("a.sumocfg", `<configuration><net-file value="net.xml"/><route-files value="routes.xml"/>`+each.options+"</configuration>")
		c.refuses("run a.sumocfg "+each.flags, each.want)
	}
}
