package osm

import (
	"io"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// fuzzFormat fails unless a file is refused as bad input, or can be laid out. It also looks in it for stations.
func fuzzFormat(f *testing.F, roads func(string, io.Reader) (*layout.Map, error), stations func(string, io.Reader) (*[]Station, error), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if m, err := roads("map", strings.NewReader(content)); err == nil {
			layout.Build(*m, layout.Options{})
		} else if !problem.IsInput(err) {
			t.Error(err)
		}
		if _, err := stations("map", strings.NewReader(content)); err != nil && !problem.IsInput(err) {
			t.Error(err)
		}
	})
}

func FuzzXML(f *testing.F) {
	fuzzFormat(f, ReadXML, StationsInXML, sampleXML(sampleElements), sampleXML(append([]string{
		wayXML(3, "highway=primary junction=roundabout lanes=2", 3, 4, -1, 3), wayXML(4, "amenity=fuel", 2, 3, 4),
		restrictionXML("restriction=only_u_turn", "from way 2", "via way 1", "to way 3"),
	}, sampleElements...)))
}

func FuzzJSON(f *testing.F) { fuzzFormat(f, ReadJSON, StationsInJSON, sampleJSON) }

func FuzzPBFFile(f *testing.F) {
	file, _ := samplePBF()
	fuzzFormat(f, ReadPBF, StationsInPBF, string(file))
}

// FuzzTags reads a tag from each line.
func FuzzTags(f *testing.F) {
	f.Add("highway=primary\nlanes=5\nlanes:forward=3\nturn:lanes:forward=left|through|through;right\nmaxspeed=45 mph\nlanes:both_ways=1")
	f.Add("highway=motorway\noneway=-1\nbus:lanes=no|designated\nlanes:psv=1\nmaxspeed=DE:zone30;50\nsurface=gravel\naccess=private\nwidth=3")
	f.Add("highway=stop\ndirection=forward\nbarrier=gate\nstop=all")
	f.Fuzz(func(t *testing.T, lines string) {
		values := map[string]string{}
		for line := range strings.SplitSeq(lines, "\n") {
			key, value, _ := strings.Cut(line, "=")
			values[key] = value
		}
		ReadControl(values, "1", new(layout.Notes))
		road, ok := ReadWay(values, "1", new(layout.Notes))
		fewest, most := min(road.Lanes, road.BackLanes), max(road.Lanes, road.BackLanes)
		if ok && !(fewest >= 0 && most > 0 && most <= network.MaxLanes && road.Speed > 0 && road.BackSpeed >= 0 && max(road.Speed, road.BackSpeed) < 200) {
			t.Errorf("%+v", road)
		}
	})
}
