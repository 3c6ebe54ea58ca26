package importers_test

import (
	"math"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/network"
)

func wantRise(t *testing.T, n *network.Network, from, to string, metres float64) {
	t.Helper()
	if link := linkOf(t, n, from, to); math.Abs(float64(link.Grade*link.Length)-metres) > 0.01 {
		t.Errorf("from %s to %s rises %v m, want %v", from, to, link.Grade*link.Length, metres)
	}
}

func TestGMNSGrades(t *testing.T) {
	const nodes = "node_id,x_coord,y_coord,z_coord\na,500000,4400000,100\nb,501000,4400000,200\nc,502000,4400000,\n"
	links := func(capacity string) string {
		return "link_id,from_node_id,to_node_id,directed,length,free_speed,grade,capacity\n1,a,b,false,1,50,," + capacity + "\n2,c,b,false,1,50,2," + capacity + "\n"
	}
	const config = "short_length,long_length,speed,crs\nfoot,km,km/h,32614\n"
	planning := mustLoad(t, importers.Options{}, "link.csv", links("900"), "node.csv", nodes, "config.csv", config)
	wantRise(t, planning, "a", "b", 30.48)
	wantRise(t, planning, "b", "c", -20)
	streets := mustLoad(t, importers.Options{}, "link.csv", links(""), "node.csv", nodes, "config.csv", config)
	wantRise(t, streets, "a", "c", 10.48) // the two have become one road
	wantRise(t, streets, "c", "a", -10.48)
	unitless := mustLoad(t, importers.Options{}, "link.csv", links("900"), "node.csv", nodes, "config.csv", strings.Replace(config, "foot", "", 1))
	wantRise(t, unitless, "a", "b", 0)
	wantDoubt(t, unitless, "the unit of z_coord")
}

func TestGraphMLGrades(t *testing.T) {
	n := mustLoad(t, importers.Options{}, "map.graphml", strings.NewReplacer(
		`<node id="1">`, `<node id="1"><data key="elevation">10</data>`, `<node id="2">`, `<node id="2"><data key="elevation">35</data>`,
		`<node id="4">`, `<node id="4"><data key="elevation">nan</data>`, `<data key="d">510</data>`, `<data key="d">510</data><data key="grade">-0.1</data>`,
	).Replace(graphML))
	wantRise(t, n, "1", "2", 25)
	wantRise(t, n, "2", "1", -25)
	wantRise(t, n, "2", "3", -51)
	wantRise(t, n, "4", "2", 0)
}

func TestSUMOGrades(t *testing.T) {
	n, err := importers.Read("a.net.xml", strings.NewReader(`<net version="1.9">
<edge id="up" from="a" to="b"><lane id="up_0" index="0" speed="15" length="100" shape="0,0 50,0,9 100,0,4.5"/></edge>
<junction id="a" type="dead_end" x="0" y="0" incLanes=""/><junction id="b" type="dead_end" x="100" y="0" incLanes="up_0"/></net>`), importers.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantRise(t, n, "a", "b", 4.5)
}
