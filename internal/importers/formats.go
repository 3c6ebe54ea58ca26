package importers

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/graphml"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/importers/matsim"
	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/importers/sumo"
	"github.com/evacsim/evacsim/internal/importers/tntp"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/problem"
)

// format is one kind of map file. Any of them may also be compressed.
type format struct {
	name      string
	endings   []string
	recognise func(head []byte) bool
	read      func(name string, r io.Reader) (*layout.Map, error) // returns a map with roads, or an error
	// readFinished takes the place of read for a format that has its own lanes and junctions.
	readFinished func(name string, r io.Reader) (*network.Network, error)
	// readLinks takes its place for a format that lists nodes and one-way links.
	readLinks func(name string, r io.Reader, options directed.Options) (*directed.Graph, error)
	takes     setting
	largest   int64 // in bytes, if less than limits.StreamedFile
	// readStations is nil for a format that has none.
	readStations func(name string, r io.Reader) (*[]osm.Station, error)
}

var formats = []format{
	{name: "OSM XML", endings: []string{".osm", ".osm.xml"}, recognise: osm.IsXML, read: osm.ReadXML, readStations: osm.StationsInXML},
	{name: "OSM PBF", endings: []string{".osm.pbf", ".pbf"}, recognise: osm.IsPBF, largest: limits.PBFFile, read: osm.ReadPBF, readStations: osm.StationsInPBF},
	{name: "Overpass JSON", endings: []string{".json"}, recognise: osm.IsJSON, read: osm.ReadJSON, readStations: osm.StationsInJSON},
	{name: "SUMO network", endings: []string{".net.xml"}, recognise: sumo.IsNetwork, readFinished: sumo.ReadNetwork},
	{name: "TNTP", endings: []string{".tntp"}, recognise: tntp.IsNetwork, largest: limits.TextFile, readLinks: tntp.Read, takes: nodesFile | coordinateSystem | lengthUnit | timeUnit},
	{name: "OSMnx GraphML", endings: []string{".graphml"}, recognise: graphml.Is, readLinks: graphml.Read, takes: coordinateSystem | lengthUnit},
	{name: "MATSim network", recognise: matsim.Is, readLinks: matsim.Read, takes: coordinateSystem | lengthUnit},
}

// headSize is enough to see past a licence at the top of a file.
const headSize = 16 << 10

// input is a map file whose format is known.
type input struct {
	name       string
	format     *format
	recognised bool // by its content, and not only by its ending
	source     watchedReader
}

// watchedReader remembers a failure to read or unpack, which a parser would report as a fault in its own syntax.
type watchedReader struct {
	io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) && w.err == nil {
		w.err = err
	}
	return n, err
}

func open(name string, r io.Reader) (*input, error) {
	in := &input{name: name}
	limit := limits.Bytes{File: name, Most: limits.StreamedFile, Remedy: "cut out the area that you need, as osmium extract does"}
	buffered := bufio.NewReaderSize(r, headSize)
	head, err := buffered.Peek(headSize)
	if unpacker := unpackerOf(head); unpacker != nil {
		var unpacked io.Reader
		if unpacked, err = limit.Unpacking(buffered, unpacker); err != nil {
			return nil, in.damaged(err)
		}
		buffered = bufio.NewReaderSize(unpacked, headSize)
		head, err = buffered.Peek(headSize)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, in.damaged(err)
	}
	if len(head) < headSize && len(bytes.TrimSpace(head)) == 0 {
		return nil, problem.In(name, "the file is empty; download or export the map again")
	}
	if i := slices.IndexFunc(formats, func(f format) bool { return f.recognise(head) }); i >= 0 {
		in.format, in.recognised = &formats[i], true
	} else if err := diagnose(name, head); err != nil {
		return nil, err
	} else if in.format = formatByEnding(name); in.format == nil {
		return nil, problem.In(name, "this is not a map in a known format; use one of %s", FormatNames())
	}
	limit.Most = cmp.Or(in.format.largest, limit.Most)
	in.source.Reader = limit.Reader(buffered)
	return in, limit.CheckFile(r)
}

// unpackerOf returns nil for a file that is not compressed.
func unpackerOf(head []byte) func(io.Reader) (io.Reader, error) {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case bytes.HasPrefix(head, []byte("BZh")):
		return func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	}
	return nil
}

func readWith[T any](in *input, read func(string, io.Reader) (*T, error)) (*T, error) {
	m, err := read(in.name, &in.source)
	if err == nil {
		// An archive's checksum comes last.
		_, _ = io.Copy(io.Discard, &in.source)
	}
	if in.source.err != nil {
		return nil, in.damaged(in.source.err)
	}
	return m, err
}

func (in *input) damaged(cause error) error {
	if refused := limits.Refusal(cause); refused != nil {
		return refused
	}
	return problem.In(in.name, "the file is truncated or damaged (%v); download or copy it again", cause)
}

// diagnose names what is often saved in place of a map.
func diagnose(name string, head []byte) error {
	start := strings.ToLower(string(head[:min(len(head), 512)]))
	switch {
	case strings.HasPrefix(start, "pk\x03\x04"), strings.HasPrefix(start, "\xfd7zxz"), strings.HasPrefix(start, "\x28\xb5\x2f\xfd"):
		return problem.In(name, "only gzip and bzip2 archives can be read; unpack the map first")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return problem.In(name, "this is a Git LFS pointer, not the map; fetch the map with git lfs pull")
	case strings.Contains(start, "<!doctype html"), strings.Contains(start, "<html"):
		return problem.In(name, "this is a web page, not a map; the download failed, so try it again")
	}
	return nil
}

func formatByEnding(name string) *format {
	name = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".bz2")
	for i := range formats {
		if slices.ContainsFunc(formats[i].endings, func(ending string) bool { return strings.HasSuffix(name, ending) }) {
			return &formats[i]
		}
	}
	return nil
}

// FormatNames lists the formats for a message.
func FormatNames() string {
	var names []string
	for _, f := range formats {
		if f.endings == nil {
			names = append(names, f.name)
		} else {
			names = append(names, f.name+" ("+f.endings[0]+")")
		}
	}
	return strings.Join(append(names, "GMNS (a folder with link.csv)"), ", ")
}
