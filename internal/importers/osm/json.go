package osm

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// IsJSON reports whether a file that starts with head is Overpass JSON.
func IsJSON(head []byte) bool {
	head, _ = io.ReadAll(withoutByteOrderMark(bytes.NewReader(head)))
	return bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) && bytes.Contains(head, []byte(`"elements"`))
}

func withoutByteOrderMark(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// ReadJSON reads the JSON of an Overpass server or of the OpenStreetMap API.
func ReadJSON(name string, r io.Reader) (*layout.Map, error) {
	return collector(collectJSON).roads(name, r)
}

func collectJSON(name string, r io.Reader, wanted subject) (*extract, error) {
	r = limits.JSONStream(name, withoutByteOrderMark(r), "download the map again")
	j := jsonReader{Decoder: json.NewDecoder(r), extract: extract{subject: wanted}, file: name}
	switch err := j.readDocument(); {
	case problem.IsInput(err):
		return nil, err
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, problem.In(name, "the map is truncated: the JSON stops short; download or copy it again")
	case err != nil:
		return nil, problem.In(name, "the JSON cannot be read near byte %d (%v); download the map again", j.InputOffset(), err)
	}
	return &j.extract, nil
}

type jsonReader struct {
	*json.Decoder
	extract
	file string
}

type jsonPlace struct{ Lon, Lat *float64 }

type jsonElement struct {
	Type    string
	ID      int64
	Version int
	Visible *bool
	jsonPlace
	Tags     map[string]any
	Nodes    []int64
	Geometry []jsonPlace // null where the server clipped the way
	Center   jsonPlace
	Members  []struct {
		Type, Role string
		Ref        int64
	}
}

func (j *jsonReader) expect(delimiter json.Delim) error {
	token, err := j.Token()
	if err == nil && token != delimiter {
		return fmt.Errorf("expected %v, found %v", delimiter, token)
	}
	return err
}

func (j *jsonReader) readDocument() error {
	err, hasElements := j.expect('{'), false
	for err == nil && j.More() {
		var key json.Token
		if key, err = j.Token(); err != nil {
			return err
		}
		switch key {
		case "elements":
			err, hasElements = j.readElements(), true
		case "remark":
			var remark string
			if err = j.Decode(&remark); err == nil {
				err = checkRemark(j.file, 0, remark)
			}
		default:
			err = j.Decode(new(json.RawMessage))
		}
	}
	if err != nil {
		return err
	} else if err := j.expect('}'); err != nil {
		return err
	} else if !hasElements {
		return problem.In(j.file, `this JSON has no "elements", so it is not from Overpass; GeoJSON lacks the ids that join roads, so export the raw OSM data`)
	} else if j.More() {
		return errors.New("more follows the end of the map")
	}
	return nil
}

func (j *jsonReader) readElements() error {
	if err := j.expect('['); err != nil {
		return err
	}
	for j.More() {
		var e jsonElement
		if err := j.Decode(&e); err != nil {
			return err
		}
		if !j.add(&e) {
			return offEarth(j.file, 0, e.ID)
		}
	}
	return j.expect(']')
}

// add reports false for a place that is not on Earth.
func (j *jsonReader) add(in *jsonElement) bool {
	e := element{id: in.ID, version: in.Version, nodes: in.Nodes}
	for key, value := range in.Tags {
		e.tags = append(e.tags, tag{key: key, value: fmt.Sprint(value)})
	}
	relevant := j.isOfInterest(e.tags)
	switch {
	case in.Visible != nil && !*in.Visible:
		if in.Type == "way" && relevant {
			j.deletedWays = append(j.deletedWays, in.ID)
		}
	case in.Type == "node":
		if relevant {
			j.taggedNodes = append(j.taggedNodes, e)
		}
		if in.Lon != nil && in.Lat != nil {
			n, onEarth := newNode(in.ID, *in.Lon, *in.Lat)
			j.nodes = append(j.nodes, n)
			return onEarth
		}
	case in.Type == "way":
		onEarth := j.addGeometry(&e, in.Geometry)
		j.addCentreOf(&e, in)
		j.addWay(e)
		return onEarth
	case in.Type == "relation" && relevant:
		for _, m := range in.Members {
			if m.Type != "relation" {
				e.members = append(e.members, member{m.Role, m.Ref, m.Type == "way"})
			}
		}
		j.addCentreOf(&e, in)
		j.relations = append(j.relations, e)
	}
	return true
}

func (j *jsonReader) addCentreOf(e *element, in *jsonElement) {
	if in.Center.Lon != nil && in.Center.Lat != nil {
		if centre, onEarth := newNode(0, *in.Center.Lon, *in.Center.Lat); onEarth {
			j.addCentre(e, centre)
		}
	}
}

func (j *jsonReader) addGeometry(way *element, geometry []jsonPlace) bool {
	const unknownID = 0
	hasIDs := len(way.nodes) == len(geometry)
	if !hasIDs && len(geometry) > 0 {
		way.nodes = make([]int64, len(geometry))
	}
	for i, place := range geometry {
		if place.Lon == nil || place.Lat == nil {
			continue
		}
		n, onEarth := newNode(way.nodes[i], *place.Lon, *place.Lat)
		if !onEarth {
			return false
		}
		if n.id == unknownID {
			n.id = n.placeID()
		}
		way.nodes[i], j.inlineNodes = n.id, append(j.inlineNodes, n)
	}
	return true
}
