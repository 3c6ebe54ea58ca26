package geodata

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
)

// jsonObject is any object of GeoJSON, or of the JSON that ArcGIS servers give.
// orb's own reader is not used because it takes a missing coordinate for 0, and loses the order and digits of properties.
type jsonObject struct {
	Type        string
	Features    []jsonObject
	Geometries  []jsonObject
	Geometry    *jsonObject
	Coordinates json.RawMessage
	Properties  json.RawMessage
	CRS         json.RawMessage
	esriMembers
}

// recordSeparator starts each text of a sequence (RFC 8142).
const recordSeparator = "\x1e"

// readJSON reads one object, a list of them, or several one after another, as in a file with a feature on each line.
func (l *Layer) readJSON(content string) error {
	content = strings.ReplaceAll(content, recordSeparator, " ")
	if err := limits.CheckJSON(l.Path, content, "export it again as GeoJSON"); err != nil {
		return err
	}
	decoder := json.NewDecoder(strings.NewReader(content))
	for count := 0; count == 0 || strings.TrimSpace(content[decoder.InputOffset():]) != ""; count++ {
		roots, start := make([]jsonObject, 1), int(decoder.InputOffset())
		var target any = &roots[0]
		if strings.HasPrefix(strings.TrimSpace(content[start:]), "[") {
			target = &roots
		}
		if err := decoder.Decode(target); err != nil {
			return l.jsonFault(content, start)
		}
		for i := range roots {
			if err := l.addJSONRoot(&roots[i]); err != nil {
				return err
			}
		}
	}
	l.joinSpellings()
	return nil
}

// jsonFault explains why the value at an offset could not be read.
func (l *Layer) jsonFault(content string, start int) error {
	var value json.RawMessage
	if json.NewDecoder(strings.NewReader(content[start:])).Decode(&value) == nil {
		return problem.In(l.Path, "is not GeoJSON; export it as a FeatureCollection")
	}
	err := json.Unmarshal([]byte(content[start:]), &value) // which knows where a value that is cut short ends
	if syntax, found := errors.AsType[*json.SyntaxError](err); found {
		start += max(int(syntax.Offset)-1, 0)
	}
	return problem.At(l.Path, 1+strings.Count(content[:start], "\n"), "not valid JSON: %v; export it again as GeoJSON", err)
}

func (l *Layer) addJSONRoot(root *jsonObject) error {
	if root.isPartial() {
		return problem.In(l.Path, "holds only some of its layer's features, since the server's limit was exceeded; download the whole layer")
	}
	if err := l.noteSystem(root); err != nil {
		return problem.In(l.Path, "%v", err)
	}
	switch kind := strings.ToLower(root.Type); {
	case kind == "topology":
		return problem.In(l.Path, "is TopoJSON, which evacsim does not read; convert it with ogr2ogr OUT.geojson IN")
	case !isNull(root.Transform):
		return problem.In(l.Path, "has quantized coordinates; ask the server for GeoJSON")
	case kind == "" && root.Features == nil && root.Geometry == nil && !root.hasEsriShape():
		return problem.In(l.Path, "is not GeoJSON; export it as a FeatureCollection")
	}
	return l.addJSONFeatures(root)
}

func (l *Layer) addJSONFeatures(o *jsonObject) error {
	f := l.newFeature()
	if err := l.noteSystem(o); err != nil {
		return l.Fault(f, "%v", err)
	}
	if o.Features != nil || strings.EqualFold(o.Type, "FeatureCollection") {
		for i := range o.Features {
			if err := l.addJSONFeatures(&o.Features[i]); err != nil {
				return err
			}
		}
		return nil
	}
	var parts shapes
	if err := cmp.Or(l.addJSONShapes(o, &parts), l.setJSONProperties(f, o)); err != nil {
		return l.Fault(f, "%v", err)
	}
	f.Geometry = parts.geometry()
	l.Features = append(l.Features, f)
	return nil
}

var quotedNumber = regexp.MustCompile(`" *([-+.\deE]+) *"`)

func (l *Layer) addJSONShapes(o *jsonObject, parts *shapes) error {
	if err := l.noteSystem(o); err != nil {
		return err
	}
	c := coordinates{rest: o.Coordinates}
	if bytes.IndexByte(c.rest, '"') >= 0 {
		c.rest = quotedNumber.ReplaceAll(c.rest, []byte("$1"))
	}
	var err error
	switch strings.ToLower(o.Type) {
	case "point":
		if !c.isEmpty() {
			parts.points = append(parts.points, c.point())
		}
	case "multipoint":
		parts.points = append(parts.points, c.path()...)
	case "linestring":
		err = parts.addLine(c.path())
	case "multilinestring":
		c.each(func() { err = cmp.Or(err, parts.addLine(c.path())) })
	case "polygon":
		err = parts.addPolygon(c.paths())
	case "multipolygon":
		c.each(func() { err = cmp.Or(err, parts.addPolygon(c.paths())) })
	case "geometrycollection":
		for i := range o.Geometries {
			err = cmp.Or(err, l.addJSONShapes(&o.Geometries[i], parts))
		}
	case "feature", "":
		if o.Geometry != nil {
			return l.addJSONShapes(o.Geometry, parts)
		}
		if o.Coordinates != nil {
			return errors.New("its geometry has no type; export the file again")
		}
		return o.addEsriShapes(parts)
	default:
		return fmt.Errorf("%.40q is not a type of GeoJSON geometry; use points, lines or polygons", o.Type)
	}
	return cmp.Or(c.fault(o.Type), err)
}

// noteSystem takes the coordinate system from any object, since GeoJSON of 2008 allows it on each.
func (l *Layer) noteSystem(o *jsonObject) error {
	name := cmp.Or(systemName(o.CRS), o.esriSystem())
	if name != "" && l.ownSystem != "" && name != l.ownSystem {
		return fmt.Errorf("the file has two coordinate systems, %.40q and %.40q; export it again in one", l.ownSystem, name)
	}
	l.ownSystem = cmp.Or(l.ownSystem, name)
	return nil
}

// systemName reads a crs member. One that it cannot understand comes back whole, so that it is refused and not ignored.
func systemName(member json.RawMessage) string {
	var system struct {
		Type       string
		Properties struct{ Name, Code, URN, Href json.RawMessage }
	}
	if json.Unmarshal(member, &system) != nil {
		return jsonText(member)
	}
	p := system.Properties
	if code := jsonText(p.Code); code != "" {
		return cmp.Or(system.Type, "EPSG") + ":" + code
	}
	return cmp.Or(jsonText(p.Name), jsonText(p.URN), jsonText(p.Href), jsonText(member))
}
