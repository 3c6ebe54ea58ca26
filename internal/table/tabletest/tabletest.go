// Package tabletest writes a table in the forms in which people have theirs.
package tabletest

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Form is a file's extension and content.
type Form struct{ Name, Extension, Content string }

var number = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

// Forms rewrites a plain CSV file whose first column is no count, since a row of totals has its label there.
func Forms(plain string) []Form {
	rows, _ := csv.NewReader(strings.NewReader(plain)).ReadAll()
	encoded := func(e encoding.Encoding, content string) string {
		content, _ = e.NewEncoder().String(content)
		return content
	}
	headed := func(change func(string) string) [][]string {
		return slices.Concat(eachCell(rows[:1], change), rows[1:])
	}
	european := eachCell(rows, func(cell string) string {
		if number.MatchString(cell) {
			return strings.Replace(cell, ".", ",", 1)
		}
		return cell
	})
	var doubled, spaced [][]string
	for _, row := range rows {
		doubled = append(doubled, slices.Concat(row, row))
		spaced = append(spaced, make([]string, len(row)+2), slices.Concat([]string{""}, row, []string{""}))
	}
	total := make([]string, len(rows[0]))
	total[0], total[len(total)-1] = "Total", "9"
	dressed := slices.Concat([][]string{{"Households", "vehicles", "name"}, {"Plan of 2025; draft, \"final\""}, nil}, rows,
		[][]string{total, nil, {"Source: county", " 2020"}, {"Checked in May"}})
	return []Form{
		{"byte-order mark", ".csv", "\ufeff" + plain},
		{"UTF-16", ".txt", encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), delimited(rows, '\t'))},
		{"unmarked UTF-16", ".csv", encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Эвакуация\n"+plain)},
		{"Windows-1252", ".csv", encoded(charmap.Windows1252, plain)},
		{"CRLF", ".csv", strings.ReplaceAll(plain, "\n", "\r\n")},
		{"CR", ".csv", strings.ReplaceAll(plain, "\n", "\r")},
		{"tabs", ".tsv", delimited(rows, '\t')},
		{"semicolons", ".csv", delimited(european, ';')},
		{"quoted decimal commas", ".csv", delimited(european, ',')},
		{"sep=", ".csv", "sep=^\n" + delimited(rows, '^')},
		{"title and footer", ".csv", delimited(dressed, ',')},
		{"empty rows and columns", ".csv", delimited(spaced, ',')},
		{"repeated columns", ".csv", delimited(doubled, ',')},
		{"capitals", ".CSV", delimited(headed(strings.ToUpper), ',')},
		{"wrapped headings", ".csv", delimited(headed(strings.NewReplacer("_", "\n", " ", "\n").Replace), ',')},
		{"cut headings", ".csv", delimited(headed(func(name string) string { return name[:min(len(name), 10)] }), ',')},
		{"workbook", ".xlsx", Workbook(true, rows)},
		{"workbook of text", ".xlsx", Workbook(false, european)},
		{"workbook with notes", ".xlsx", Workbook(true, [][]string{{"Read me first"}}, dressed, nil)},
	}
}

func eachCell(rows [][]string, change func(string) string) (changed [][]string) {
	for _, row := range rows {
		row = slices.Clone(row)
		for i := range row {
			row[i] = change(row[i])
		}
		changed = append(changed, row)
	}
	return changed
}

func delimited(rows [][]string, delimiter rune) string {
	var content strings.Builder
	writer := csv.NewWriter(&content)
	writer.Comma = delimiter
	_ = writer.WriteAll(rows) // memory takes all
	return content.String()
}

// Workbook has sheets named S1, S2 and so on. Unless it is typed, its numbers are stored as text.
func Workbook(typed bool, sheets ...[][]string) string {
	var parts []string
	for _, rows := range sheets {
		var part strings.Builder
		for _, row := range rows {
			part.WriteString("<row>")
			for _, cell := range row {
				if typed && number.MatchString(cell) {
					fmt.Fprintf(&part, "<c><v>%s</v></c>", cell)
				} else {
					fmt.Fprintf(&part, `<c t="inlineStr"><is><t>%s</t></is></c>`, html.EscapeString(cell))
				}
			}
			part.WriteString("</row>")
		}
		parts = append(parts, part.String())
	}
	return RawWorkbook("", "", "", parts...)
}

// RawWorkbook takes the XML inside the roots of the parts.
func RawWorkbook(settings, texts, styles string, sheets ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	var relations, list string
	add := func(name, content string) {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: "xl/" + name})
		_, _ = part.Write([]byte("<root>" + content + "</root>"))
	}
	relate := func(kind, name, content string) {
		add(name+".xml", content)
		relations += fmt.Sprintf(`<Relationship Id="%s" Type="relationships/%s" Target="%[1]s.xml"/>`, name, kind)
	}
	relate("sharedStrings", "texts", texts)
	relate("styles", "styles", styles)
	for i, sheet := range sheets {
		relate("worksheet", fmt.Sprint("S", i+1), sheet)
		list += fmt.Sprintf(`<sheet name="S%d" r:id="S%[1]d"/>`, i+1)
	}
	add("workbook.xml", settings+list)
	add("_rels/workbook.xml.rels", relations)
	_ = archive.Close()
	return packed.String()
}
