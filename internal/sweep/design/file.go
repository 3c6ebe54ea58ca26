package design

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

const format = 1

type file struct {
	document.Section
	Format   int            `yaml:"format" min:"1" max:"1"`
	Scenario string         `yaml:"scenario" required:"town.yaml"`
	Seeds    document.Value `yaml:"seeds"`
	Grid     document.Value `yaml:"grid"`
	Sample   document.Value `yaml:"sample"`
}

// Read reads a sweep file. Its error joins every problem that was found.
func Read(path string) (*Design, error) {
	content, warnings, err := document.ReadFile(path)
	if err != nil {
		return nil, err
	}
	d, err := parse(path, content)
	if err == nil {
		d.Warnings = warnings
	}
	return d, err
}

func parse(path, content string) (*Design, error) {
	doc, err := document.Parse(path, content, true)
	if err != nil {
		return nil, err
	} else if !doc.IsMapping() || doc.Text("network.file") != "" {
		return nil, problem.In(path, `is not a sweep file, which has the keys scenario, seeds, grid and sample; "evacsim sweep --help" shows one`)
	}
	// A newer format's keys would each be reported as a misspelling.
	if written, err := units.Number(doc.Text("format")); err == nil && written > format {
		return nil, problem.In(path, "has format %v, but this version of evacsim reads only format %d; install a newer version", written, format)
	}
	var f file
	doc.Decode(&f)
	d := &Design{File: path, Draws: 1, DrawSeed: 1, Seeds: 1}
	if f.Scenario != "" {
		d.Scenario, err = locate(path, f.Scenario)
		f.Check("scenario", err)
	}
	doc.Report(d.readSeeds(f.Seeds))
	for _, entry := range entries(doc, f.Grid, "{departure.mean: [15min, 30min]}") {
		axis, err := d.readAxis(entry, false)
		d.Grid = append(d.Grid, axis)
		doc.Report(err)
	}
	d.readSample(doc, f.Sample)
	runs := float64(d.Draws) * float64(d.Seeds)
	for _, axis := range d.Grid {
		runs *= float64(len(axis.Values))
	}
	if runs > limits.SweepRuns {
		f.Fail("", "asks for %.3g runs, and the limit is %s; use fewer values or seeds, or a sample in place of the grid", runs, units.FormatCount(limits.SweepRuns))
	}
	return d, doc.Err()
}

func locate(sweep, written string) (path string, err error) {
	if written == scenarios.Demo {
		return written, nil
	}
	if path, err = beside(sweep, written); err != nil {
		return "", err
	} else if !document.Exists(path) {
		return "", errors.New("there is no file " + path + "; paths are relative to the sweep file's folder")
	} else if path == scenarios.Demo {
		path = "." + string(filepath.Separator) + path
	}
	return path, nil
}

func beside(sweep, written string) (string, error) {
	return document.Locate(filepath.Dir(sweep), written)
}

func entries(doc *document.Document, section document.Value, example string) []document.Value {
	if !section.Given() {
		return nil
	} else if !section.IsMapping() {
		doc.Report(section.Fault("%s: needs keys and values, as in %s: %s", section.Key(), section.Key(), example))
		return nil
	} else if len(section.Parts()) > limits.SweepKeys {
		doc.Report(section.Fault("%s: has more keys than the limit of %s; vary fewer", section.Key(), units.FormatCount(limits.SweepKeys)))
		return nil
	}
	return section.Parts()
}

func (d *Design) readSeeds(seeds document.Value) (err error) {
	if !seeds.Given() {
		return nil
	} else if !seeds.IsList() || len(seeds.Parts()) == 0 {
		d.Seeds, err = readCount(seeds, "seeds: 10, or a list as in seeds: [1, 5, 9]")
		return err
	}
	listed := map[uint64]bool{}
	for _, entry := range seeds.Parts() {
		seed, err := readSeed(entry, "seeds")
		if err != nil {
			return err
		} else if listed[seed] {
			return entry.Fault("seeds: %d is listed twice, which would count one run as two; list it once", seed)
		}
		d.SeedList, listed[seed] = append(d.SeedList, seed), true
	}
	d.Seeds = len(d.SeedList)
	return nil
}

func readCount(v document.Value, example string) (int, error) {
	count, err := units.Number(v.Text())
	if err != nil || count < 1 || count > limits.SweepRuns || count != float64(int(count)) {
		return 1, v.Fault("%s: %s is not a count from 1 to %s; write it as in %s", v.Key(), v.YAML(), units.FormatCount(limits.SweepRuns), example)
	}
	if strings.HasSuffix(v.Text(), ".000") {
		return 1, v.Fault("%s: the point in %s may part thousands or decimals; write the count without it", v.Key(), v.Text())
	}
	return int(count), nil
}

func readSeed(v document.Value, key string) (uint64, error) {
	seed, err := strconv.ParseUint(v.Text(), 10, 64)
	if err != nil {
		return 0, v.Fault("%s: %s is not a whole number of 0 or more; write one such as 7", key, v.YAML())
	}
	return seed, nil
}

func (d *Design) readSample(doc *document.Document, sample document.Value) {
	const example = "{count: 100, departure.mean: {from: 15min, to: 45min}}"
	all := entries(doc, sample, example)
	for _, entry := range all {
		var err error
		switch entry.Key() {
		case "count":
			d.Draws, err = readCount(entry, "count: 100")
		case "seed":
			d.DrawSeed, err = readSeed(entry, "seed")
		default:
			var axis Axis
			axis, err = d.readAxis(entry, true)
			d.Sample = append(d.Sample, axis)
		}
		doc.Report(err)
	}
	counted := slices.ContainsFunc(all, func(entry document.Value) bool { return entry.Key() == "count" })
	if sample.Given() && sample.IsMapping() && (!counted || !d.IsSampled()) {
		doc.Report(sample.Fault("sample: needs a count of draws and some keys to draw, as in sample: %s", example))
	}
}
