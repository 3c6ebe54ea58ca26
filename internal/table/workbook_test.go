package table

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/table/tabletest"
)

const (
	sampleTexts = `<si><t>lat</t></si><si><r><t>Oak</t></r><r><t xml:space="preserve"> </t></r><r><t>Hall_x0021_</t></r><rPh><t>oku</t></rPh></si>`
	// The first xf is not a cell's, so the styles count from the second.
	sampleStyles = `<numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="[h]:mm"/>
		<numFmt numFmtId="166" formatCode="[Red]0.0\ &quot;homes&quot;"/><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>
		<xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="22"/><xf numFmtId="9"/></cellXfs>`
	sampleHeader = `<row r="3"><c r="B3" t="s"><v>0</v></c><c t="str"><f>A1</f><v>homes</v></c></row>`
)

func withRows(settings, rows string) string {
	return tabletest.RawWorkbook(settings, sampleTexts, sampleStyles, sampleHeader+rows)
}

func TestCellsOfAWorkbook(t *testing.T) {
	for _, c := range []struct{ settings, cell, want string }{
		{"", `<c t="s"><v>1</v></c>`, "Oak Hall!"},
		{"", `<x:c t="inlineStr"><x:is><x:t>007</x:t></x:is></x:c>`, "007"},
		{"", `<c><v>39.750100000000003</v></c>`, "39.7501"},
		{"", `<c><v>1.2345678901E+10</v></c>`, "12345678901"},
		{"", `<c><v>9007199254740993</v></c>`, "9007199254740993"},
		{"", `<c><f>SUM(A1:A3)</f><v>0.99999999999999989</v></c>`, "1"},
		{"", `<c><f>A1</f><v>0</v></c>`, "0"},
		{`<calcPr fullCalcOnLoad="1"/>`, `<c><f>A1</f><v>0</v></c>`, "#FORMULA!"},
		{"", `<c t="b"><v>0</v></c>`, "FALSE"},
		{"", `<c s="1"><v>617</v></c>`, "00617"},
		{"", `<c s="2"><v>1.0625</v></c>`, "25:30:00"},
		{"", `<c s="3"><v>2.25</v></c>`, "2.25"},
		{"", `<c s="4"><v>43412.267361111109</v></c>`, "2018-11-08T06:25:00"},
		{`<workbookPr date1904="true"/>`, `<c s="4"><v>41950</v></c>`, "2018-11-08"},
		{"", `<c s="5"><v>0.57</v></c>`, "57%"},
	} {
		table, _, err := parsed(withRows(c.settings, "<row>"+c.cell+"</row>"), "")
		if err != nil || table.Rows[0].Cells[0] != c.want || table.Rows[0].Line != 4 {
			t.Errorf("%s gives %v, %v; want %s", c.cell, table.Rows, err, c.want)
		}
	}
}

func TestWhatAWorkbookLeavesUnclear(t *testing.T) {
	list := func(count string) [][]string { return [][]string{{"lat", "homes"}, {"1", count}} }
	const row = `<row><c r="B4"><v>1</v></c><c><v>2</v></c></row>`
	bomb := []byte(withRows("", row))
	// The size that the first part declares in the archive's directory.
	binary.LittleEndian.PutUint32(bomb[strings.Index(string(bomb), "PK\x01\x02")+24:], 1<<30)
	wantHomes(t, map[string]string{
		tabletest.Workbook(true, list("1.125")):                      "[1.125]",
		tabletest.Workbook(false, list("1.125")):                     `t:2: column "homes": 1.125 could have a decimal mark or…`,
		tabletest.Workbook(true, list("2"), list("3")):               `t: has the sheets "S1" and "S2", and it is not clear which to read…`,
		tabletest.Workbook(true, list("2"), list("3")[1:]):           `[2] t is read from its sheet "S1", and not from "S2"…`,
		withRows("", `<row><c r="C4"><f>B4*2</f></c></row>`):         `t:4: column "homes": the formula has no saved result…`,
		withRows("", `<row><c r="C4" t="e"><v>#REF!</v></c></row>`):  `t:4: column "homes": "#REF!" is not a number…`,
		withRows("", `<row hidden="1"><c r="C4"><v>2</v></c></row>`): "[2] t:4: rows that are hidden or filtered out are read…",
		withRows("", row+row+`<mergeCell ref="A4:A5"/>`):             "[2 2] t:4: of merged cells such as A4:A5…",
		withRows("", row+`<row><c>`):                                 "t: is truncated or damaged…",
		withRows("", `<row><c r="ZZZZ4"/></row>`):                    "t:4: has more columns than the limit…",
		string(bomb): "t: unpacks to more than the limit…",
	})
	for sheet, want := range map[string]string{"s2": "t#S2 [{2 [1 3] [true true]}] <nil>", "S3": `t [] t: has no sheet "S3"`} {
		table, _, err := parsed(tabletest.Workbook(true, list("2"), list("3")), sheet)
		if got := fmt.Sprintf("%s %v %v", table.Path, table.Rows, err); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzWorkbook changes the parts and not the archive, whose checksums would refuse nearly everything.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<workbookPr date1904="1"/>`, sampleTexts, sampleStyles, sampleHeader+`<row hidden="1"><c t="s"><v>1</v></c><c s="4"><v>1.5</v></c>
		<c r="D4" s="1"><f/><v>7</v></c><c t="inlineStr"><is><t>1,500</t></is></c></row><mergeCell ref="A4:A5"/>`, "")
	f.Fuzz(func(t *testing.T, settings, texts, styles, first, second string) {
		checkPromises(t, tabletest.RawWorkbook(settings, texts, styles, first, second))
	})
}
