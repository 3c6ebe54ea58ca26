// Package gmns reads a network in the General Modeling Network Specification: a folder of tables.
package gmns

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

const configFile, nodeFile, linkFile, demandFile = "config.csv", "node.csv", "link.csv", "demand.csv"

// Is reports whether a path is a link table, or a folder that has one.
func Is(path string) bool {
	return isNamed(filepath.Base(path), linkFile) || fileIn(path, linkFile) != ""
}

// isNamed reports whether a file is one of the specification's tables, in any letter case and perhaps as a workbook.
func isNamed(file, name string) bool {
	return strings.EqualFold(file, name) || strings.EqualFold(file, strings.TrimSuffix(name, ".csv")+".xlsx")
}

func filesIn(folder, name string) (paths []string) {
	entries, _ := os.ReadDir(folder) // what is not a folder has no files
	for _, entry := range entries {
		if isNamed(entry.Name(), name) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// fileIn returns "" if the folder lacks the table.
func fileIn(folder, name string) string { return cmp.Or(filesIn(folder, name)...) }

// checkTwins refuses two files of one table, since nothing shows which of them was edited.
func (r *reader) checkTwins(name string) error {
	if paths := filesIn(r.folder, name); len(paths) > 1 {
		return problem.In(paths[0], "has %s beside it, and either could be the right one; move the other out of the folder", filepath.Base(paths[1]))
	}
	return nil
}

type reader struct {
	*directed.Graph
	folder  string
	options directed.Options

	crs, shortLength      string
	lengthUnit, speedUnit directed.Unit // of size zero where the configuration has none

	groups     map[string][]string // of uses
	unknownUse string
	zones      map[string][]int          // the nodes of each
	shapes     map[string]orb.LineString // by geometry_id
	lanes      map[string]laneCount      // by link_id
	linksNamed map[string][]int          // by link_id: none for a link that cars do not use, and two for an undirected one
	kinds      []layout.Road             // by link: what its facility type implies; the zero value where that is unknown
}

// Read reads the network at a path for which Is holds.
func Read(path string, options directed.Options) (*directed.Graph, error) {
	r := &reader{Graph: &directed.Graph{File: fileIn(path, linkFile)}, folder: path, options: options}
	if r.File == "" {
		r.File, r.folder = path, filepath.Dir(path)
	}
	for _, name := range []string{linkFile, nodeFile} {
		if fileIn(r.folder, name) == "" {
			return nil, problem.In(filepath.Join(r.folder, name), "there is no such file; a GMNS network needs node.csv and link.csv in one folder")
		}
	}
	for _, step := range []func() error{
		r.readConfig, r.readGroups, r.readNodes, r.readShapes, r.readLanes, r.readLinks, r.readSegments, r.readMovements, r.measure,
		func() error { return r.checkTwins(demandFile) },
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.finishLinks()
	r.SettleGrades(r.heightUnit())
	r.findCentroids()
	r.Source.Trips = fileIn(r.folder, demandFile)
	if r.unknownUse != "" {
		r.Warn("links and lanes for the use %.30q are taken to be closed to cars; if they are not, add auto to their allowed_uses", r.unknownUse)
	}
	return r.Graph, nil
}

func (r *reader) readConfig() error {
	return r.each(configFile, []string{"dataset_name", "long_length", "speed", "crs"}, func(s *sheet) {
		if len(s.Rows) > 1 {
			s.err = problem.At(s.Path, s.Rows[1].Line, "a configuration has one row below its header; remove the others")
		}
		unit := func(column string, dimension units.Dimension, given float64) directed.Unit {
			name := s.text(column)
			if name == "" || given > 0 {
				return directed.Unit{Name: name, Size: given}
			}
			size, err := dimension.Unit(name)
			if err != nil {
				s.fail(column, "%v", err)
			}
			return directed.Unit{Name: name, Size: size}
		}
		r.lengthUnit, r.speedUnit = unit("long_length", units.Length, r.options.Length), unit("speed", units.Speed, r.options.Speed)
		r.crs, r.shortLength, r.Source.Attribution = s.text("crs"), s.text("short_length"), s.text("attribution")
		if side := s.word("driving_side"); side == "left" || side == "right" {
			r.Source.LeftHand, r.SideStated = side == "left", true
		}
	})
}

// measure settles the units. Lengths that fit no unit plainly are miles if they are small numbers, and else metres.
func (r *reader) measure() error {
	if err := r.Locate(r.crs, r.options.CRS); err != nil {
		return err
	}
	var lengths []float64
	for _, link := range r.Links {
		if link.Length > 0 {
			lengths = append(lengths, link.Length)
		}
	}
	if r.lengthUnit.Size = cmp.Or(r.options.Length, r.lengthUnit.Size); r.lengthUnit.Size == 0 {
		unit, plain := r.UnitOnGround()
		if !plain {
			unit = map[bool]directed.Unit{true: directed.Mile, false: directed.Metre}[lengths != nil && directed.Median(lengths) < 20]
		}
		if r.lengthUnit = unit; lengths != nil {
			r.Warn("no config.csv gives the unit of length, so it is guessed to be %s; confirm or change that with network.units.length", unit.Name)
		}
	}
	if r.speedUnit.Size = cmp.Or(r.options.Speed, r.speedUnit.Size); r.speedUnit.Size == 0 {
		r.speedUnit.Name = "km/h"
		if unit := directed.NearestUnit(r.lengthUnit.Size); unit == directed.Mile || unit == directed.Foot {
			r.speedUnit.Name = "mph"
		}
		r.speedUnit.Size, _ = units.Speed.Size(r.speedUnit.Name)
		if slices.ContainsFunc(r.Links, func(l layout.Road) bool { return l.Speed > 0 }) {
			r.Warn("no config.csv gives the unit of speed, so it is guessed to be %s; confirm or change that with network.units.speed", r.speedUnit.Name)
		}
	}
	return r.Measure(r.lengthUnit, r.options.Length)
}

// heightUnit is that of z_coord, or 0 if it is not known: feet taken for metres would treble every climb.
func (r *reader) heightUnit() float64 {
	size, _ := units.Length.Unit(r.shortLength)
	if size == 0 && slices.ContainsFunc(r.Nodes, func(n directed.Node) bool { return n.Height != 0 }) {
		r.Warn("no config.csv gives the unit of z_coord, so heights are not used; set its short_length to meter or foot")
	}
	return size
}

// isPlanning reports whether the capacities are the file's whole account of its junctions.
func (r *reader) isPlanning() bool {
	return !slices.ContainsFunc(r.Links, func(l layout.Road) bool {
		return l.Capacity == 0 || max(l.Sign, r.Nodes[l.To].Control) != layout.Uncontrolled
	})
}

func (r *reader) finishLinks() {
	planning := r.isPlanning()
	for i := range r.Links {
		link, kind := &r.Links[i], &r.kinds[i]
		link.Speed *= r.speedUnit.Size
		timed := planning && r.Costs[i].Seconds != directed.Unstated
		if link.Speed == 0 && !timed {
			link.Speed = cmp.Or(kind.Speed, usualSpeed)
			r.Notes.Add(network.Assumed, "links have no free speed, and were given the default for their class", link.ID)
		}
		seconds := link.Length / link.Speed
		if timed {
			link.Speed, seconds = 0, r.Costs[i].Seconds
		}
		_, speed := directed.Drivable(link.Length, seconds)
		if link.Class, link.Slip = kind.Class, kind.Slip; kind.Speed == 0 {
			link.Class = directed.ClassBySpeed(speed)
			r.Notes.Add(network.Assumed, "links have no known facility type, and were classed by their speed", link.ID)
		}
		if needed := directed.LanesFor(link.Capacity, speed); planning && link.Capacity > directed.MostLaneFlow*float64(link.Lanes) {
			link.Lanes = needed
			r.Notes.Add(network.Assumed, "links have more capacity than their lanes can carry, and were given more lanes", link.ID)
		}
	}
	if !planning {
		r.Costs = nil
		return
	}
	r.Notes.Add(network.Assumed, "map gives every link a capacity and has no signs or signals, so it is a planning network, whose nodes cost no time", "")
}
