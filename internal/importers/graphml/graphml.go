// Package graphml reads the street networks that OSMnx saves as GraphML.
package graphml

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/directed"
	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/xmlscan"
	"github.com/paulmach/orb"
)

// Is reports whether a file starts as GraphML does.
func Is(head []byte) bool { return xmlscan.RootName(head) == "graphml" }

// item is the graph, a node or an edge, with its data by name.
type item struct {
	line           int
	id             string
	source, target string
	data           map[string]string
}

type reader struct {
	directed.XML
	graph      *directed.Graph
	names      map[string]string            // of the keys, by id
	defaults   map[string]map[string]string // by kind of item, and name
	whole      item
	edges      []item
	undirected bool

	current *item
	store   func(text string) // takes the text of the element being read; nil where none is wanted
	key     struct{ kind, name string }
}

// Read reads a graph.
func Read(name string, source io.Reader, options directed.Options) (*directed.Graph, error) {
	r := &reader{
		XML: directed.XML{Scanner: xmlscan.New(source), File: name}, graph: &directed.Graph{File: name},
		names: map[string]string{}, defaults: map[string]map[string]string{"node": {}, "edge": {}}, whole: item{data: map[string]string{}},
	}
	r.current = &r.whole
	for r.Next() {
		switch {
		case r.Kind == xmlscan.Start:
			r.start()
		case r.Kind == xmlscan.End:
			r.end()
		case r.store != nil:
			r.store(string(r.Text))
		}
	}
	// An edge may come before its nodes.
	for i := 0; i < len(r.edges) && r.Err() == nil; i++ {
		r.addEdge(&r.edges[i])
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	g := r.graph
	g.Source.Attribution = osm.Attribution
	if isTrue(r.whole.data["simplified"]) {
		g.Notes.Add(network.Assumed, "graph is simplified, so it lacks the signs and signals that stood between its nodes", "")
	}
	g.Notes.Add(network.Assumed, "graph allows every turn, since OSMnx keeps no turn restrictions", "")
	if err := g.Locate(r.whole.data["crs"], options.CRS); err != nil {
		return nil, err
	}
	if err := g.Measure(directed.Metre, options.Length); err != nil {
		return nil, err
	}
	g.SettleGrades(1)
	return g, nil
}

// optional reads a number that OSMnx writes as nan where its raster has none.
func (r *reader) optional(i *item, name string) (value float64, given bool) {
	text := strings.ToLower(strings.TrimSpace(i.data[name]))
	if slices.Contains([]string{"", "nan", "none", "inf", "-inf"}, text) {
		return 0, false
	}
	return r.Number(i.line, "the "+name, []byte(text), math.Inf(-1)), true
}

func isTrue(text string) bool { return strings.EqualFold(strings.TrimSpace(text), "true") }

func (r *reader) start() {
	attribute := func(name string) string { return strings.TrimSpace(string(r.Attr(name))) }
	switch name := string(r.Name); name {
	case "key":
		r.key.kind, r.key.name = attribute("for"), cmp.Or(attribute("attr.name"), attribute("id"))
		r.names[attribute("id")] = r.key.name
	case "default":
		if defaults, key := r.defaults[r.key.kind], r.key.name; defaults != nil {
			r.store = func(text string) { defaults[key] += text }
		}
	case "graph":
		r.undirected = attribute("edgedefault") == "undirected"
	case "node", "edge":
		r.current = &item{r.Line(), attribute("id"), attribute("source"), attribute("target"), maps.Clone(r.defaults[name])}
	case "data":
		data, key := r.current.data, cmp.Or(r.names[attribute("key")], attribute("key"))
		data[key], r.store = "", func(text string) { data[key] += text }
	}
}

func (r *reader) end() {
	r.store = nil
	switch string(r.Name) {
	case "node":
		r.addNode(r.current)
	case "edge":
		r.edges = append(r.edges, *r.current)
	default:
		return
	}
	r.current = &r.whole
}

func (r *reader) addNode(n *item) {
	if _, repeated := r.graph.Find(n.id); repeated || n.id == "" {
		r.Fail(n.line, "this node's id, %.40q, is empty or is that of an earlier node; give each its own", n.id)
	}
	index := r.graph.Node(n.id)
	node := &r.graph.Nodes[index]
	node.Point = orb.Point{r.Number(n.line, "the node's x", []byte(n.data["x"]), math.Inf(-1)), r.Number(n.line, "the node's y", []byte(n.data["y"]), math.Inf(-1))}
	node.Placed = true
	node.Height, node.HasHeight = r.optional(n, "elevation")
	for _, tags := range variants(n.data) {
		node.Control = max(node.Control, osm.ReadControl(tags, n.id, &r.graph.Notes))
	}
}
