// Package xlsx reads the cells of Excel's workbooks. It keeps numbers apart from text, which the streaming readers
// of the libraries do not: the number 1.125 is certain, and the text may mean a thousand times as much.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// Workbook is an opened file.
type Workbook struct {
	Sheets []Sheet // without those that are only a chart

	path       string
	parts      map[string]*zip.File // by name in lower case
	unpacked   uint64
	shared     []string
	formats    []format // by style
	from1904   bool
	uncomputed bool // the program that wrote it left its formulas to be worked out on opening
}

// Sheet is one tab.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// ErrOtherArchive is the error for a zip file that is no workbook.
var ErrOtherArchive = errors.New("the archive is not a workbook")

// Open reads all but the sheets' cells. Any other failure than ErrOtherArchive is a problem.Input.
func Open(file string, data []byte) (*Workbook, error) {
	w := &Workbook{path: file, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, w.damaged(err)
	}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, ErrOtherArchive
	}
	sheetParts, err := w.readRelations()
	if err == nil {
		err = w.readSheetList(sheetParts)
	}
	return w, err
}

func (w *Workbook) damaged(err error) error {
	return cmp.Or(limits.Refusal(err), problem.In(w.path, "is truncated or damaged (%v); save or copy it again", err))
}

// scan visits the tokens of a part, with the names of its elements stripped of their prefixes.
func (w *Workbook) scan(name string, visit func(s *xmlscan.Scanner, element string) error) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return w.damaged(fmt.Errorf("it lacks its part %.60q", name))
	}
	// The zip package holds each part to the size that it declares.
	limit := limits.Bytes{File: w.path, Most: limits.TextFile, Remedy: "keep only the rows and columns that are needed"}
	w.unpacked += part.UncompressedSize64
	if err := limit.CheckUnpacked(max(w.unpacked, part.UncompressedSize64)); err != nil {
		return err
	}
	source, err := part.Open()
	if err != nil {
		return w.damaged(err)
	}
	defer source.Close()
	s := xmlscan.New(source)
	for s.Next() {
		element := ""
		if s.Kind != xmlscan.Text {
			element = string(s.Name[bytes.IndexByte(s.Name, ':')+1:])
		}
		if s.Depth() > limits.XMLDepth {
			return limits.TooDeep(w.path, 0, limits.XMLDepth, "save it again")
		}
		if err := visit(s, element); err != nil {
			return w.damaged(err)
		}
	}
	if err := s.Err(); err != nil {
		return w.damaged(err)
	}
	return nil
}

// scanStarts is scan for a part whose data is all in attributes.
func (w *Workbook) scanStarts(name string, visit func(s *xmlscan.Scanner, element string)) error {
	return w.scan(name, func(s *xmlscan.Scanner, element string) error {
		if s.Kind == xmlscan.Start {
			visit(s, element)
		}
		return nil
	})
}

// readRelations reads the strings and styles, and returns the parts of the worksheets by id.
func (w *Workbook) readRelations() (map[string]string, error) {
	sheets, others := map[string]string{}, map[string]string{}
	err := w.scanStarts("xl/_rels/workbook.xml.rels", func(s *xmlscan.Scanner, _ string) {
		part, absolute := strings.CutPrefix(string(s.Attr("Target")), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if kind := path.Base(string(s.Attr("Type"))); kind == "worksheet" {
			sheets[string(s.Attr("Id"))] = part
		} else {
			others[kind] = part
		}
	})
	if part := others["sharedStrings"]; err == nil && w.parts[strings.ToLower(part)] != nil {
		err = w.readStrings(part)
	}
	if part := others["styles"]; err == nil && part != "" {
		err = w.readStyles(part)
	}
	return sheets, err
}

func isTrue(value []byte) bool { return string(value) == "1" || string(value) == "true" }

func (w *Workbook) readSheetList(parts map[string]string) error {
	return w.scanStarts("xl/workbook.xml", func(s *xmlscan.Scanner, element string) {
		switch element {
		case "workbookPr":
			w.from1904 = w.from1904 || isTrue(s.Attr("date1904"))
		case "calcPr":
			w.uncomputed = isTrue(s.Attr("fullCalcOnLoad"))
		case "sheet":
			id := slices.IndexFunc(s.Attrs, func(a xmlscan.Attr) bool { return bytes.HasSuffix(a.Name, []byte(":id")) })
			if id >= 0 && parts[string(s.Attrs[id].Value)] != "" {
				hidden := bytes.HasSuffix(s.Attr("state"), []byte("idden")) // or veryHidden
				w.Sheets = append(w.Sheets, Sheet{string(s.Attr("name")), hidden, parts[string(s.Attrs[id].Value)]})
				delete(parts, string(s.Attrs[id].Value))
			}
		}
	})
}

func (w *Workbook) readStrings(part string) error {
	var text richText
	return w.scan(part, func(s *xmlscan.Scanner, element string) error {
		if text.add(s, element); element == "si" && s.Kind == xmlscan.End {
			w.shared = append(w.shared, text.take())
		}
		if len(w.shared) > limits.TableRows {
			return limits.TooMany(w.path, 0, "different texts", limits.TableRows, "split it")
		}
		return nil
	})
}

func (w *Workbook) readStyles(part string) error {
	own, ofCells := map[string]format{}, false
	return w.scan(part, func(s *xmlscan.Scanner, element string) error {
		switch {
		case element == "cellXfs":
			ofCells = s.Kind == xmlscan.Start
		case s.Kind != xmlscan.Start:
		case element == "numFmt":
			own[string(s.Attr("numFmtId"))] = formatOf(string(s.Attr("formatCode")))
		case element == "xf" && ofCells:
			f, isOwn := own[string(s.Attr("numFmtId"))]
			if id, _ := strconv.Atoi(string(s.Attr("numFmtId"))); !isOwn {
				f = builtInFormat(id)
			}
			w.formats = append(w.formats, f)
		}
		return nil
	})
}
