package scenarios

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/importers/sumo"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

// Options change an input as it is loaded.
type Options struct {
	Overrides []Override // applied in order
	Planner   string     // keeps the scenario's planner settings only if it names the same planner
	// UsualPlanner is that of a scenario that names none, in place of nearest.
	UsualPlanner string
	Vehicles     int   // for a bare map or the demo, in place of the guess; 0 for the guess
	Maps         *Maps // may be nil

	planned  bool // a plan replaces the planner
	keysOnly bool // for CheckKeys
}

// Override sets a dotted key to a YAML value.
type Override struct {
	Flag       string // how the user wrote it, for messages
	Key, Value string
}

// ParseOverride reads dotted.key=value. A malformed one is reported when it is applied.
func ParseOverride(assignment string) Override {
	key, value, _ := strings.Cut(assignment, "=")
	return Override{"--set " + assignment, key, value}
}

// TextOverride sets a key to some text, whatever YAML would make of it.
func TextOverride(flag, key, value string) Override { return Override{flag, key, quote(value)} }

// inputKinds are tried in order, before a scenario file. A new kind of input needs a line here, and a function that makes a Scenario of it.
var inputKinds = []struct {
	matches func(input string) bool
	load    func(input string, options Options) (*Scenario, error)
}{
	{isDemo, loadDemo},
	{sumo.IsConfig, loadSUMO},
	{importers.IsMap, loadBareMap},
	{isXML, loadBareMap}, // so that the importers say what is wrong with it
}

func isXML(input string) bool { return strings.EqualFold(filepath.Ext(input), ".xml") }

// Load reads a scenario file, a bare map or a built-in example. Its error joins every problem that was found.
func Load(input string, options Options) (*Scenario, error) {
	for _, kind := range inputKinds {
		if kind.matches(input) {
			return kind.load(input, options)
		}
	}
	return loadFile(input, options)
}

// source is the text of a scenario, and where the files that it names are.
type source struct {
	name, content string
	generated     bool // the user has not seen it, so its values are guesses and its lines mean nothing
	folder        string
	// A generated scenario brings its map, which readMap returns as long as network.file is mapName.
	mapName string
	readMap func(importers.Options) (*network.Network, error)
}

// foreignFormats are the files that people may take for an input, and that are not YAML.
var foreignFormats = []string{".shp", ".dbf", ".xlsx", ".xls", ".gpkg", ".kml", ".kmz"}

func refuseForeign(path string, instead string) error {
	if extension := strings.ToLower(filepath.Ext(path)); slices.Contains(foreignFormats, extension) {
		return errors.New(extension + " files are " + document.NotSupported + "; use " + instead)
	}
	return nil
}

func loadFile(path string, options Options) (*Scenario, error) {
	if err := refuseForeign(path, "a YAML scenario, a .sumocfg, or a map in one of the formats "+importers.FormatNames()); err != nil {
		return nil, problem.In(path, "%v", err)
	}
	if options.Vehicles > 0 {
		return nil, problem.In("", "--vehicles is for a bare map; in a scenario, use --set demand.0.vehicles=%d", options.Vehicles)
	}
	content, warnings, err := document.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := source{name: path, content: content, folder: filepath.Dir(path)}.load(options)
	if err == nil {
		s.Inputs, s.Warnings = append(s.Inputs, path), append(warnings, s.Warnings...)
	}
	return s, err
}

func (src source) load(options Options) (*Scenario, error) {
	doc, err := document.Parse(src.name, src.content, !src.generated)
	if err != nil {
		return nil, err
	}
	if !doc.IsMapping() {
		return nil, problem.In(src.name, "is neither a map nor a scenario, which has the keys network, demand and shelters; "+
			`"evacsim init MAP" writes one to start from`)
	}
	// Before the overrides, so that they can set the new planner's keys; and after, so that they cannot undo the flag.
	choosePlanner := func() {
		if options.Planner != "" && options.Planner != cmp.Or(doc.Text("planner.name"), "nearest") {
			doc.Set("--planner", "planner", "{name: "+quote(options.Planner)+"}")
		}
	}
	choosePlanner()
	for _, override := range options.Overrides {
		doc.Set(override.Flag, override.Key, override.Value)
	}
	if choosePlanner(); options.planned {
		dropPlanner(doc)
	} else if options.UsualPlanner != "" && options.Planner == "" && doc.Text("planner.name") == "" {
		doc.Set("planner", "planner.name", options.UsualPlanner)
	}
	// A newer format's keys would each be reported as a misspelling.
	if written, err := units.Number(doc.Text("format")); err == nil && written > format {
		return nil, problem.In(src.name, "has format %v, but this version of evacsim reads only format %d; install a newer version", written, format)
	}
	r := &reader{source: src, maps: options.Maps}
	if doc.Decode(&r.file); options.keysOnly {
		return &Scenario{}, doc.Err()
	}
	s := r.read()
	if err := doc.Err(); err != nil {
		return nil, err
	}
	s.Warnings, s.demand = doc.Warnings, r.demand
	for _, setting := range doc.Settings {
		basis := Given
		if setting.Default {
			basis = Default
		} else if src.generated && !setting.Flag {
			basis = Guess
		}
		s.Assumptions = append(s.Assumptions, Assumption{setting.Key, setting.Value, basis})
	}
	return s, nil
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// stem is a file's name without its extensions.
func stem(path string) string {
	base := filepath.Base(path)
	if strings.EqualFold(base, "link.csv") || base == "." { // a GMNS network is named by its folder
		if folder, err := filepath.Abs(filepath.Dir(path)); err == nil {
			return filepath.Base(folder)
		}
	}
	for _, extension := range []string{".gz", ".bz2", ".pbf", ".json", ".xml", ".overpass", ".osm", ".net", ".graphml", ".tntp", "_net", ".yaml", ".yml", ".csv", ".tsv", ".txt",
		".geojson", ".shp", ".kml", ".kmz", ".zip"} {
		if cut := len(base) - len(extension); cut > 0 && strings.EqualFold(base[cut:], extension) {
			base = base[:cut]
		}
	}
	return base
}
