package generate

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"

	"github.com/evacsim/evacsim/internal/atomicfile"
)

// Name is the instance's, as in "grid 6x6 aside".
func (b *Benchmark) Name() string {
	layout := "aside"
	if b.Surrounding {
		layout = "surrounding"
	}
	return fmt.Sprintf("%s %dx%d %s", b.Topology, b.Height, b.Width, layout)
}

// Files are the scenario, which comes first, and its network in GMNS.
func (b *Benchmark) Files(folder string) []atomicfile.File {
	const metresAMile = 1609.344
	var nodes, links bytes.Buffer
	nodes.WriteString("node_id,x_coord,y_coord\n")
	for i, at := range b.Nodes {
		fmt.Fprintf(&nodes, "%d,%.1f,%.1f\n", i+1, at[0]*metresAMile, at[1]*metresAMile)
	}
	links.WriteString("link_id,from_node_id,to_node_id,directed,length,facility_type,lanes,capacity,free_speed\n")
	for i, road := range b.Roads {
		for way, ends := range [][2]int{{road.From, road.To}, {road.To, road.From}} {
			fmt.Fprintf(&links, "%d,%d,%d,true,%.4f,%s,%d,%d,%d\n",
				2*i+way+1, ends[0]+1, ends[1]+1, b.Miles(road), road.Class.Name, road.Class.Lanes, road.Class.Capacity, road.Class.Speed)
		}
	}
	return []atomicfile.File{
		atomicfile.Of(filepath.Join(folder, "scenario.yaml"), b.scenario()),
		atomicfile.Of(filepath.Join(folder, "node.csv"), nodes.Bytes()),
		atomicfile.Of(filepath.Join(folder, "link.csv"), links.Bytes()),
		atomicfile.Of(filepath.Join(folder, "config.csv"), []byte("dataset_name,long_length,speed\n"+b.Name()+",mile,mph\n")),
	}
}

func (b *Benchmark) scenario() []byte {
	const occupancy = 0.8
	var out bytes.Buffer
	fmt.Fprintf(&out, "# After Moreno, Bélanger, Cherkesly and Rancourt, section 5.1, with seed %d and shelters %g mi or more from the sources.\n", b.Seed, b.Distance)
	fmt.Fprintf(&out, "format: 1\nname: %s\nnetwork: {file: link.csv}\ndeparture: {curve: instant}\ndemand:\n", b.Name())
	total := 0
	for i, node := range b.Sources {
		total += b.Vehicles[i]
		fmt.Fprintf(&out, "  - {node: %d, vehicles: %d}\n", node+1, b.Vehicles[i])
	}
	out.WriteString("shelters:\n")
	for _, node := range b.Shelters {
		fmt.Fprintf(&out, "  - {name: S%d, node: %[1]d, capacity: %.0f}\n", node+1, math.Ceil(float64(total)/(occupancy*float64(len(b.Shelters)))))
	}
	// Beyond the paper's sizes its shares would be more than a source or a shelter has.
	onRoad, inShelter := min(1, 8/float64(len(b.Sources))), min(5, 60/float64(len(b.Shelters)))
	fmt.Fprintf(&out, "planner:\n  name: network-design\n  period: 18s\n  inbound_lanes: 1\n  min_road_use: %.2g%%\n  min_shelter_use: %.2g%%\n", onRoad, inShelter)
	return out.Bytes()
}
