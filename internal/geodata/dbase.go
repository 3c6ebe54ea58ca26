package geodata

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/units"
)

// attributes is the dBASE table of a shapefile. The zero value stands for a missing one.
type attributes struct {
	columns []column
	rows    []byte
	width   int // of a row
	codePage
}

type column struct {
	name     string
	kind     byte
	from, to int // in a row
}

func (l *Layer) readAttributes(f file, shapes int) (*attributes, error) {
	const header, descriptor, languageAt = 32, 32, 29
	data, err := l.sidecar(f, ".dbf")
	if err != nil {
		return nil, err
	}
	if data == nil {
		l.warn("has no .dbf file beside it, so its features have no fields")
		return &attributes{}, nil
	}
	damaged := problem.In(l.Path, "its .dbf file is truncated or damaged; export or copy all the parts of the shapefile again")
	if len(data) < header {
		return nil, damaged
	}
	count, start := int64(binary.LittleEndian.Uint32(data[4:])), int(binary.LittleEndian.Uint16(data[8:]))
	a := &attributes{width: int(binary.LittleEndian.Uint16(data[10:]))}
	if start < header || int64(start)+count*int64(a.width) > int64(len(data)) {
		return nil, damaged
	}
	if count != int64(shapes) {
		return nil, problem.In(l.Path, "has %s, but its .dbf file has %s, so they cannot be matched; export the shapefile again",
			units.Count(shapes, "shape"), units.Count(int(count), "row"))
	}
	if a.codePage, err = l.readCodePage(f, data[languageAt]); err != nil {
		return nil, err
	}
	end := 1 // after the mark of deletion
	for rest := data[header:start]; len(rest) >= descriptor && rest[0] != '\r'; rest = rest[descriptor:] {
		name, _, _ := bytes.Cut(rest[:11], []byte{0})
		c := column{name: l.unusedField(a.decode(bytes.TrimSpace(name))), kind: rest[11], from: end, to: end + int(rest[16])}
		if end = c.to; strings.IndexByte("CNFDL", c.kind) < 0 {
			l.warn("has a field %q of a type that shapefiles do not allow, which is left out", c.name)
			continue
		}
		a.columns = append(a.columns, c)
		if l.addField(c.name); c.kind == 'C' {
			l.markAsText(c.name)
		}
	}
	if a.rows = data[start:]; end != a.width {
		return nil, damaged
	}
	return a, nil
}

// unusedField tells apart the names that became alike when they were cut to ten letters.
func (l *Layer) unusedField(name string) string {
	unique := name
	for n := 2; l.hasField[unique]; n++ {
		unique = fmt.Sprintf("%s_%d", name, n)
	}
	return unique
}

func (a *attributes) isDeleted(row int) bool { return a.rows != nil && a.rows[row*a.width] == '*' }

func (a *attributes) cell(row int, c column) string {
	raw, _, _ := bytes.Cut(a.rows[row*a.width:][c.from:c.to], []byte{0})
	value := a.decode(bytes.TrimSpace(raw))
	switch {
	case c.kind == 'C':
		return value
	case strings.Trim(value, "*?") == "", c.kind == 'D' && strings.Trim(value, "0") == "": // the ways to write null
		return ""
	case c.kind == 'D' && len(value) == len("YYYYMMDD") && strings.Trim(value, "0123456789") == "":
		return value[:4] + "-" + value[4:6] + "-" + value[6:]
	case c.kind == 'L':
		return cmp.Or(map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}[strings.ToUpper(value)], value)
	}
	return withoutExponent(strings.Replace(value, ",", ".", 1))
}
