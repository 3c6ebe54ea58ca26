package osm

import (
	"errors"
	"io"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// IsXML reports whether a file that starts with head is OSM XML.
func IsXML(head []byte) bool { return xmlscan.RootName(head) == "osm" }

// ReadXML reads OSM XML. It does not use the osmxml package, which is slow and hides JOSM's deletions.
func ReadXML(name string, r io.Reader) (*layout.Map, error) {
	return collector(collectXML).roads(name, r)
}

func collectXML(name string, r io.Reader, wanted subject) (*extract, error) {
	x := xmlReader{Scanner: xmlscan.New(r), extract: extract{subject: wanted}, file: name}
	for x.fault == nil && x.Next() {
		switch depth := x.Depth(); {
		case x.Kind == xmlscan.Text:
			x.readText()
		case x.Kind == xmlscan.End:
			if depth == 1 {
				x.finishElement()
			}
		case depth == 0 && string(x.Name) != "osm":
			x.fail("the root element is <%.40s>, not <osm>; export the map as OSM XML", x.Name)
		case depth == 0:
			x.invented = string(x.Attr("generator")) == "evacsim"
		case depth == 1:
			x.startElement()
		case depth == 2:
			x.readChild()
		}
	}
	var syntax *xmlscan.Error
	switch err := x.Err(); {
	case x.fault != nil:
		return nil, x.fault
	case errors.As(err, &syntax):
		return nil, syntax.Problem(name)
	case err != nil:
		return nil, err
	}
	return &x.extract, nil
}

type xmlReader struct {
	*xmlscan.Scanner
	extract
	file  string
	fault error

	// The element being read. Most are of no interest, so their tags are not yet strings.
	kind              string
	current           element
	deleted, relevant bool
	tagText           []byte
	tagEnds           []int
}

func (x *xmlReader) fail(format string, args ...any) {
	x.fault = problem.At(x.file, x.Line(), format, args...)
}

func (x *xmlReader) integer(attribute string) int64 {
	n, ok := xmlscan.Int(x.Attr(attribute))
	if !ok {
		x.fail("<%s> has %s=%.40q, which is not a whole number; mend it, or export the map again", x.Name, attribute, x.Attr(attribute))
	}
	return n
}

// place reads the tag's latitude and longitude, if it has them.
func (x *xmlReader) place(id int64) (n node, given bool) {
	lonText, latText := x.Attr("lon"), x.Attr("lat")
	if lonText == nil && latText == nil {
		return n, false
	}
	lon, lonOK := xmlscan.Float(lonText)
	lat, latOK := xmlscan.Float(latText)
	n, onEarth := newNode(id, lon, lat)
	if !lonOK || !latOK || !onEarth {
		x.fault = offEarth(x.file, x.Line(), x.current.id)
	}
	return n, true
}

func (x *xmlReader) startElement() {
	x.kind, x.relevant, x.tagText, x.tagEnds = "", false, x.tagText[:0], x.tagEnds[:0]
	for _, kind := range [...]string{"node", "way", "relation", "remark", "error"} {
		if string(x.Name) == kind {
			x.kind = kind
		}
	}
	if x.kind != "node" && x.kind != "way" && x.kind != "relation" {
		return
	}
	x.current = element{id: x.integer("id"), nodes: x.current.nodes[:0], members: x.current.members[:0]}
	x.deleted = string(x.Attr("action")) == "delete" || string(x.Attr("visible")) == "false"
	if text := x.Attr("version"); text != nil {
		version, _ := xmlscan.Int(text)
		x.current.version = int(version)
	}
	if x.kind == "node" && !x.deleted {
		if n, given := x.place(x.current.id); given {
			x.nodes = append(x.nodes, n)
		}
	}
}

func (x *xmlReader) readChild() {
	switch string(x.Name) {
	case "tag":
		key := x.Attr("k")
		x.relevant = x.relevant || x.marksInterest(string(key))
		for _, text := range [...][]byte{key, x.Attr("v")} {
			x.tagText = append(x.tagText, text...)
			x.tagEnds = append(x.tagEnds, len(x.tagText))
		}
	case "nd":
		n, placed := x.place(0)
		if n.id = n.placeID(); !placed || x.Attr("ref") != nil {
			n.id = x.integer("ref")
		}
		if x.current.nodes = append(x.current.nodes, n.id); placed {
			x.inlineNodes = append(x.inlineNodes, n)
		}
	case "center":
		if centre, placed := x.place(0); placed {
			x.addCentre(&x.current, centre)
		}
	case "member":
		if kind := string(x.Attr("type")); kind != "relation" {
			x.current.members = append(x.current.members, member{string(x.Attr("role")), x.integer("ref"), kind == "way"})
		}
	}
}

func (x *xmlReader) readText() {
	switch x.kind {
	case "remark":
		x.fault = checkRemark(x.file, x.Line(), string(x.Text))
	case "error":
		x.fault = checkRemark(x.file, x.Line(), "error: "+strings.TrimSpace(string(x.Text)))
	}
}

func (x *xmlReader) finishElement() {
	if !x.relevant {
		return
	}
	if x.deleted {
		if x.kind == "way" {
			x.deletedWays = append(x.deletedWays, x.current.id)
		}
		return
	}
	e, text, start := x.current, string(x.tagText), 0
	x.current = element{}
	e.tags = make(tags, 0, len(x.tagEnds)/2)
	for i := 0; i < len(x.tagEnds); i += 2 {
		e.tags = append(e.tags, tag{key: text[start:x.tagEnds[i]], value: text[x.tagEnds[i]:x.tagEnds[i+1]]})
		start = x.tagEnds[i+1]
	}
	switch x.kind {
	case "node":
		x.taggedNodes = append(x.taggedNodes, e)
	case "way":
		x.addWay(e)
	case "relation":
		x.relations = append(x.relations, e)
	}
}
