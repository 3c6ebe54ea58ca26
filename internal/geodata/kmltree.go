package geodata

import (
	"bytes"
	"errors"
	"slices"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// element is one of a KML document. The methods of a nil element find nothing.
type element struct {
	tag      string // without its namespace
	name     string // the attribute
	line     int
	content  []byte
	children []*element
}

func (l *Layer) parseXML(data []byte) (*element, error) {
	scanner := xmlscan.New(bytes.NewReader(data))
	open := []*element{{}}
	for scanner.Next() {
		switch parent := open[len(open)-1]; scanner.Kind {
		case xmlscan.Start:
			e := &element{tag: string(scanner.Name[bytes.IndexByte(scanner.Name, ':')+1:]), name: string(scanner.Attr("name")), line: scanner.Line()}
			if len(open) == 1 && !slices.Contains([]string{"kml", "Document", "Folder", "Placemark"}, e.tag) {
				return nil, l.unknownFormat()
			}
			parent.children, open = append(parent.children, e), append(open, e)
		case xmlscan.End:
			open = open[:len(open)-1]
		case xmlscan.Text:
			if parent.tag == "coordinates" { // the scanner drops the space between two comments
				parent.content = append(parent.content, ' ')
			}
			parent.content = append(parent.content, scanner.Text...)
		}
	}
	var fault *xmlscan.Error
	switch err := scanner.Err(); {
	case errors.As(err, &fault) && fault.Truncated:
		return nil, problem.At(l.Path, fault.Line, "is truncated: %s; download or copy it again", fault.Message)
	case fault != nil:
		return nil, problem.At(l.Path, fault.Line, "the XML cannot be read: %s; mend it, or export the file again", fault.Message)
	case err != nil:
		return nil, unreadable(l.Path, err)
	}
	return open[0], nil
}

// all returns the elements at the end of a path of tags.
func (e *element) all(path ...string) (found []*element) {
	switch {
	case e == nil:
		return nil
	case len(path) == 0:
		return []*element{e}
	}
	for _, child := range e.children {
		if child.tag == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

func (e *element) first(path ...string) *element {
	if found := e.all(path...); found != nil {
		return found[0]
	}
	return nil
}

func (e *element) text() string {
	if e == nil {
		return ""
	}
	return string(bytes.ToValidUTF8(e.content, []byte("\ufffd")))
}
