package manual

import (
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// place is where the town's node 17 lies.
type place struct{ lat, lon float64 }

var paradise = place{39.75, -121.6}

// placeOf moves the town to the fire that a block describes.
func placeOf(block string) place {
	switch {
	case strings.Contains(block, "lon: -105.") || strings.Contains(block, "roxborough"):
		return place{39.45, -105.08}
	case strings.Contains(block, "mount-alexander"):
		return place{-37.06, 144.22}
	}
	return paradise
}

var position = regexp.MustCompile(`\[(-121\.\d+), (39\.\d+)\]`)

// move takes the GeoJSON positions in a file from Paradise to the town.
func (p place) move(content string) string {
	return position.ReplaceAllStringFunc(content, func(pair string) string {
		found := position.FindStringSubmatch(pair)
		lon, _ := strconv.ParseFloat(found[1], 64)
		lat, _ := strconv.ParseFloat(found[2], 64)
		return fmt.Sprintf("[%.5f, %.5f]", lon-paradise.lon+p.lon, lat-paradise.lat+p.lat)
	})
}

// The town has the ids and names that the manual uses. Its nodes are given in degrees from node 17.
//
//	                     2
//	                     |
//	       +--Pine Road--10
//	       |             | Main Street
//	86430944--12--Ridge--17
//	          |Oak       | Skyway
//	       14-13---Elm---11
//	                     |
//	                     1
var (
	nodes = []struct {
		id          int64
		north, east float64
	}{
		{1, -0.01, 0}, {2, 0.05, 0}, {10, 0.02, 0}, {11, -0.001, 0}, {12, 0, -0.002}, {13, -0.001, -0.002}, {14, -0.001, -0.003}, {17, 0, 0},
		{86430944, 0, -0.015},
	}
	ways = []struct {
		highway, name, lanes string
		nodes                []int64
	}{
		{"primary", "Skyway", "4", []int64{1, 11, 17}},
		{"secondary", "Main Street", "4", []int64{17, 10, 2}},
		{"tertiary", "Ridge Road", "2", []int64{17, 12, 86430944}},
		{"unclassified", "Pine Road", "2", []int64{86430944, 10}},
		{"residential", "Oak Lane", "2", []int64{12, 13}},
		{"residential", "Elm Lane", "2", []int64{14, 13, 11}},
	}
)

func (p place) xml() string {
	text := `<osm version="0.6">` + "\n"
	for _, n := range nodes {
		text += fmt.Sprintf(`<node id="%d" lat="%.7f" lon="%.7f"/>`+"\n", n.id, p.lat+n.north, p.lon+n.east)
	}
	for i, w := range ways {
		text += fmt.Sprintf(`<way id="%d">`, i+1)
		for _, id := range w.nodes {
			text += fmt.Sprintf(`<nd ref="%d"/>`, id)
		}
		text += fmt.Sprintf(`<tag k="highway" v=%q/><tag k="name" v=%q/><tag k="lanes" v=%q/></way>`+"\n", w.highway, w.name, w.lanes)
	}
	return text + "</osm>\n"
}

// pbf has one uncompressed block. The numbers are those of the fields in osmformat.proto and fileformat.proto.
func (p place) pbf() string {
	data := func(field protowire.Number, content string) string {
		return string(protowire.AppendString(protowire.AppendTag(nil, field, protowire.BytesType), content))
	}
	number := func(field protowire.Number, value int) string {
		return string(protowire.AppendVarint(protowire.AppendTag(nil, field, protowire.VarintType), uint64(value)))
	}
	signed := func(value int64) int { return int(protowire.EncodeZigZag(value)) }
	degrees := func(value float64) int { return signed(int64(math.Round(value * 1e7))) }
	block := func(kind, content string) string {
		blob := data(1, content)
		header := data(1, kind) + number(3, len(blob))
		return string(binary.BigEndian.AppendUint32(nil, uint32(len(header)))) + header + blob
	}
	table := data(1, "") + data(1, "highway") + data(1, "name") + data(1, "lanes")
	var nodeGroup, wayGroup string
	for _, n := range nodes {
		nodeGroup += data(1, number(1, signed(n.id))+number(8, degrees(p.lat+n.north))+number(9, degrees(p.lon+n.east)))
	}
	for i, w := range ways {
		table += data(1, w.highway) + data(1, w.name) + data(1, w.lanes)
		var steps []byte
		var last int64
		for _, id := range w.nodes {
			steps, last = protowire.AppendVarint(steps, uint64(signed(id-last))), id
		}
		first := byte(4 + 3*i)
		wayGroup += data(3, number(1, i+1)+data(2, "\x01\x02\x03")+data(3, string([]byte{first, first + 1, first + 2}))+data(8, string(steps)))
	}
	return block("OSMHeader", data(4, "OsmSchema-V0.6")) + block("OSMData", data(1, table)+data(2, nodeGroup)+data(2, wayGroup))
}
