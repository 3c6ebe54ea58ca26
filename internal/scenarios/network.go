package scenarios

import (
	"slices"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/units"
)

func (r *reader) readNetwork() {
	n := &r.file.Network
	options := importers.Options{
		Side:         map[drivingSide]importers.Side{"left": importers.LeftSide, "right": importers.RightSide}[n.DrivingSide],
		FixedSignals: n.Signals == "fixed",
	}
	for i := range n.Edits {
		if edit, ok := readEdit(&n.Edits[i]); ok {
			options.Edits = append(options.Edits, edit)
		}
	}
	if !r.readFileOptions(&options) || n.File == "" {
		return
	}
	read, name := r.readMap, r.mapName
	if n.File != r.mapName {
		path, found := r.pathWhere(n.Section, "file", n.File, func(path string) bool { return exists(path) || importers.IsMap(path) })
		if !found || !importers.IsMap(path) && !n.Check("file", refuseForeign(path, "a map in one of the formats "+importers.FormatNames())) {
			return
		}
		read, name = func(options importers.Options) (*network.Network, error) { return importers.Load(path, options) }, path
	}
	net, err := r.maps.network(name, options, read)
	if err != nil && options.Edits != nil {
		// If only an edit is at fault, the rest of the scenario can still be checked against the map.
		options.Edits = nil
		net, _ = r.maps.network(name, options, read)
	}
	n.Check("file", err)
	if net != nil {
		r.inputs = append(r.inputs, net.Files...)
		for _, warning := range net.Warnings {
			n.Warn("file", "%s", warning)
		}
	}
	if r.net = net; net != nil && net.LeftHand {
		n.Assume("driving_side", "left")
	} else {
		n.Assume("driving_side", "right")
	}
}

// readFileOptions reports whether the keys that say how to read the file are sound.
func (r *reader) readFileOptions(options *importers.Options) bool {
	n, found := &r.file.Network, true
	unit := func(key, written string, dimension units.Dimension) (size float64) {
		if written != "" {
			var err error
			size, err = dimension.Unit(written)
			n.Units.Check(key, err)
		}
		return size
	}
	options.Length = unit("length", n.Units.Length, units.Length)
	options.Time = unit("time", n.Units.Time, units.Duration)
	options.Speed = unit("speed", n.Units.Speed, units.Speed)
	if options.CRS = n.CRS; n.Nodes != "" {
		options.Nodes, found = r.path(n.Section, "nodes", n.Nodes)
	}
	return found && n.Units.Sound()
}

func readEdit(e *editEntry) (importers.Edit, bool) {
	switch {
	case !e.Sound():
	case e.Road == "" && len(e.Class) == 0:
		e.Fail("", "selects no roads; give road, class or both")
	case e.Remove:
		refuse(e.Section, "a road that is removed", "lanes", "speed")
	case len(e.Among("lanes", "speed", "remove")) == 0:
		e.Fail("", "changes nothing; give lanes, speed or remove: true")
	}
	edit := importers.Edit{Road: e.Road, Lanes: e.Lanes, Speed: e.Speed, Remove: e.Remove}
	edit.File, edit.Line = e.Where()
	for _, class := range e.Class {
		edit.Classes = append(edit.Classes, network.RoadClass(slices.Index(network.RoadClassNames, string(class))))
	}
	return edit, e.Sound()
}
