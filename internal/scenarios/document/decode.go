package document

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/suggest"
)

// NotSupported is how every message says that this version cannot honour something.
const NotSupported = "not supported by this version of evacsim"

// Decode fills a struct that embeds Section. A field that has a problem keeps its zero value. The tags are:
//
//	yaml      the key
//	default   its value when it is not given
//	required  an example, for the message that it is missing
//	unless    a dotted key whose presence lifts required
//	unit      length, speed, acceleration, rate, mass, area, power, density, bearing or share, for a float64; an engine.Time is always a duration
//	min, max  the limits of a number, written as a user would
//	count     set on text that is a count, unless it names a column
//	single    set on a list whose one entry may be written without the brackets
//	example   an entry of a map, for the message that it is no mapping
//	short     scalar or list, in place of yaml: the field takes a value of that shape that is written in place of its section
//
// A string type that implements Choice takes only the values that it lists.
func (d *Document) Decode(target any) {
	d.root.at.line = 0
	d.decodeSection(d.root, "", reflect.ValueOf(target).Elem())
}

func (d *Document) decodeSection(n *node, path string, target reflect.Value) Section {
	s := Section{d, n, path, new(bool)}
	target.FieldByName("Section").Set(reflect.ValueOf(s))
	var known []string
	var missing []reflect.StructField
	for _, field := range reflect.VisibleFields(target.Type()) {
		key := field.Tag.Get("yaml")
		if key == "" {
			continue
		}
		known = append(known, key)
		value, child := target.FieldByIndex(field.Index), s.child(key)
		if child != nil {
			s.decodeValue(child, key, field.Tag, value)
			continue
		}
		s.fillAbsent(key, field, value)
		if unless := field.Tag.Get("unless"); field.Tag.Get("required") != "" && (unless == "" || d.Text(unless) == "") {
			missing = append(missing, field)
		}
	}
	var meant []string
	for _, child := range n.children {
		if !slices.Contains(known, child.key) {
			meant = append(meant, s.failUnknown(child, known))
		}
	}
	for _, field := range missing {
		if key := field.Tag.Get("yaml"); s.Given() && !slices.Contains(meant, key) {
			s.Fail("", "%q is missing; add it, as in %s: %s", key, key, field.Tag.Get("required"))
		}
	}
	return s
}

func (s Section) fillAbsent(key string, field reflect.StructField, value reflect.Value) {
	if value.Kind() == reflect.Struct && value.Type() != valueType {
		s.doc.decodeSection(&node{at: s.node.at}, join(s.path, key), value)
	} else if text := field.Tag.Get("default"); text != "" && s.Check(key, setScalar(text, field.Tag, value)) {
		s.Assume(key, "%s", text)
	}
}

// failUnknown reports a key that the section does not have, and returns the one that was probably meant.
func (s Section) failUnknown(child *node, known []string) (meant string) {
	meant, found := suggest.Nearest(child.key, known)
	remedy := "the keys here are " + suggest.List(known, "and")
	switch first, _, isDotted := strings.Cut(child.key, "."); {
	case strings.IndexFunc(child.key, unicode.IsDigit) == 0:
		remedy = "a comma ends a value, so " + plainNumbers
	case strings.Contains(child.key, ":"):
		remedy = "put a space after the colon"
	case isDotted && slices.Contains(known, first):
		remedy = fmt.Sprintf("dots are for --set; in the file, write it inside %q", first)
	case child.kind == blank && s.node.inBraces:
		remedy = "a comma ends a value, so put text that has one in quotes"
	case found:
		remedy = fmt.Sprintf("did you mean %q?", meant)
	}
	s.failAt(child, "", "unknown key %.60q; %s", child.key, remedy)
	return meant
}

func (s Section) failAt(n *node, key, format string, args ...any) {
	Section{s.doc, &node{at: n.at}, s.path, s.faulty}.Fail(key, format, args...)
}

func (s Section) decodeValue(n *node, key string, tag reflect.StructTag, target reflect.Value) {
	switch {
	case target.Type() == valueType:
		target.Set(reflect.ValueOf(Value{n}))
	case target.Kind() == reflect.Struct:
		s.decodeNested(n, key, target)
	case target.Kind() == reflect.Slice:
		s.decodeList(n, key, tag, target)
	case target.Kind() == reflect.Map:
		s.decodeMapping(n, key, tag, target)
	case n.kind == list || n.kind == mapping:
		s.failAt(n, key, "takes a single value; remove the brackets or the indented lines, or put text in quotes")
	case n.text == "":
		s.failAt(n, key, "has no value; give one or remove it")
	default:
		if err := setScalar(n.text, tag, target); err != nil {
			s.failAt(n, key, "%v", err)
		} else if doubt := doubtOf(n, tag, target); doubt != "" {
			s.Warn(key, "%s", doubt)
		}
		s.doc.Settings = append(s.doc.Settings, Setting{Key: join(s.path, key), Value: n.text, Flag: n.at.source != s.doc.source})
	}
}

func (s Section) decodeNested(n *node, key string, target reflect.Value) {
	fields := reflect.VisibleFields(target.Type())
	shape := map[kind]string{scalar: "scalar", list: "list"}[n.kind]
	if i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("short") == shape }); shape != "" && i >= 0 {
		s.doc.decodeSection(&node{at: n.at}, join(s.path, key), target)
		s.decodeValue(n, key, fields[i].Tag, target.FieldByIndex(fields[i].Index))
		return
	}
	wrong := n.kind != mapping
	if wrong {
		first := slices.DeleteFunc(fields, func(f reflect.StructField) bool { return f.Tag.Get("yaml") == "" })
		s.failAt(n, key, "needs keys and values, as in {%s: ...}", first[0].Tag.Get("yaml"))
		n = &node{at: n.at}
	}
	nested := s.doc.decodeSection(n, join(s.path, key), target)
	*nested.faulty = *nested.faulty || wrong
	*s.faulty = *s.faulty || *nested.faulty
}

// decodeMapping fills a map whose keys are names of the user's own.
func (s Section) decodeMapping(n *node, key string, tag reflect.StructTag, target reflect.Value) {
	if n.kind != mapping {
		s.failAt(n, key, "needs names, each with its settings, as in {%s}", tag.Get("example"))
		return
	}
	target.Set(reflect.MakeMap(target.Type()))
	for _, child := range n.children {
		if child.kind != null {
			entry := reflect.New(target.Type().Elem()).Elem()
			s.decodeValue(child, join(key, child.key), tag, entry)
			target.SetMapIndex(reflect.ValueOf(child.key), entry)
		}
	}
}

func (s Section) decodeList(n *node, key string, tag reflect.StructTag, target reflect.Value) {
	items := n.children
	switch {
	case n.kind != list && tag.Get("single") != "":
		target.Set(reflect.MakeSlice(target.Type(), 1, 1))
		s.decodeValue(n, key, tag, target.Index(0))
		return
	case n.kind == scalar && target.Type().Elem().Kind() == reflect.String:
		items = []*node{n}
	case n.kind == scalar || n.kind == mapping:
		s.failAt(n, key, `needs a list; start each entry with "- ", or put them in [ ]`)
		return
	case len(items) == 0 && tag.Get("required") != "":
		s.failAt(n, key, "is empty; add an entry, as in %s: %s", key, tag.Get("required"))
	}
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for i, item := range items {
		s.decodeValue(item, join(key, strconv.Itoa(i)), tag, target.Index(i))
	}
}
