package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/table/tabletest"
)

// parsed returns the table, and a list to which its warnings are added.
func parsed(content, sheet string) (*Table, *[]string, error) {
	warnings := new([]string)
	t := &Table{Path: "t", warn: func(format string, args ...any) { *warnings = append(*warnings, fmt.Sprintf(format, args...)) }}
	return t, warnings, t.parse([]byte(content), sheet, newVocabulary([]string{"lat", "lon", "homes", "household_count"}))
}

// homes returns that column's numbers, or else the error, and then any warnings.
func homes(content string) string {
	t, warnings, err := parsed(content, "")
	var column int
	if err == nil {
		column, err = t.Column("homes", "household_count")
	}
	if lat, _ := t.Column("lat"); err == nil && lat != Absent {
		t.DropTotals(lat)
	}
	values := make([]float64, len(t.Rows))
	for i := 0; i < len(values) && err == nil; i++ {
		values[i], err = t.Count(t.Rows[i], column)
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(append([]string{fmt.Sprint(values)}, *warnings...), " ")
}

// wantHomes takes a wanted text that ends in … as a prefix.
func wantHomes(t *testing.T, cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		prefix, open := strings.CutSuffix(want, "…")
		if got := homes(content); got != want && (!open || !strings.HasPrefix(got, prefix)) {
			t.Errorf("%.200q gives %s, want %s", content, got, want)
		}
	}
}

func TestMarksBetweenThousands(t *testing.T) {
	const doubt = " could have a decimal mark or a mark between thousands…"
	wantHomes(t, map[string]string{
		"lat,homes\n1,1.234\n":                        "[1.234]",
		"lat,homes\n1,\"1,234\"\n1,2.5\n":             "[1234 2.5]",
		"lat;homes\n1;1.234\n1;2,5\n":                 "[1234 2.5]",
		"lat;homes\n1;1,234\n1;2,5\n":                 "[1.234 2.5]",
		"lat;homes\n1;1\u00a0234\n1;1'234.5\n1;0,234": "[1234 1234.5 0.234]",
		"lat;homes\n1;1.234,567\n1;1.500\n1;-1.500":   "[1234.567 1500 -1500]",
		"lat;homes\n1;1,00,000\n1;1,500\n1;1,234.50":  "[100000 1500 1234.5]",
		"lat;homes\n40,003;1.500\n":                   `[1500] t:2: column "homes": 1.500 is read as 1500, since other columns have decimal commas`,
		"lat,homes\n\"40,5\",1.500\n":                 "[1500] t:2: …",
		"lat,homes\n40.5,\"1,500\"\n40.5,20":          "[1500 20] t:2: …",
		"lat,homes\n1,1.500\n":                        `[1.5] t:2: column "homes": 1.500 is read as a number with three decimals…`,
		"lat,homes\n40.5,1.500\n40.5,800\n":           `t:2: column "homes": 1.500` + doubt,
		"lat;homes\n40,5;1,500\n40,5;800\n":           `t:2: column "homes": 1,500` + doubt,
		"lat;homes\n40.5;1,125\n":                     `t:2: column "homes": 1,125` + doubt,
		"lat;homes\n40.5;1.125\n":                     `t:2: column "homes": 1.125` + doubt,
		"lat,homes\n1,\"1,234\"\n1,20\n":              `t:2: column "homes": 1,234` + doubt,
		"lat;homes\n1;1.234\n1;2.5\n1;2,5\n":          `t:2: column "homes": 1.234` + doubt,
		"lat;homes\n1;1,23,4\n":                       `t:2: column "homes": "1,23,4" is not a number…`,
		"lat;homes\n1;1.234.5\n":                      `t:2: column "homes": "1.234.5" is not a number…`,
		"lat,homes,note\n1,1,500,\n":                  "t:2: this row has 4 cells, but the header has 3…",
		"lat,homes,\n1,1,500\n":                       "t:2: this row has 3 cells, but the header has 2…",
		"lat,homes\n1,500,\n1,20,\n":                  "[500 20]",
		"lat,homes,note\n1,1,500,\n1,20,\n":           "t:2: this row has 4 cells, but the header has 3…",
	})
}

func TestRowsThatAreNotData(t *testing.T) {
	wantHomes(t, map[string]string{
		"lat , homes\n1 , 2\nlat , homes\n3 , 4\n":                   "[2 4]",
		"Survey, 2020, 2021\nx,y,lat,homes\n,,1,2\n":                 "[2]",
		"lat,homes,pipe\n1,2,12\" main\n3,4,\n":                      "[2 4]",
		"lat,homes\n1,2\n3,4\nGrand Total:,6\n":                      `[2 4] t:4: "Grand Total:, 6" is taken as a total and left out`,
		"lat,homes\n1,2\n3,4\n,6\n":                                  `[2 4] t:4: "6" is taken as a total and left out`,
		"n,lat,homes\na,1,2\nb,3,4\nTotal,4,6":                       `[2 4] t:4: "Total, 4, 6" is taken as a total and left out`,
		"lat,homes,n\n1,2,\"\n3,4,\"\n5,6,\n":                        `[2 6] t:2: a quotation mark makes "3,4," part of a cell, and not a row…`,
		"lat,homes,n\n1,2,\"1 Oak St\nMagalia, CA\"\n":               "[2]",
		"n,lat,homes,state\na,1,2,Good\nb,,4,Average\nAverage,,3,\n": `[2 4] t:4: "Average, 3" is taken as a total and left out`,
		"lat,homes\n1,2\n3,4\n,7\n":                                  "[2 4 7]",
		"n,lat,homes\na,1,2\na Total,,2\nTotal,3,4\nSum,,":           `[2 4] t:3: "a Total, 2" is taken as a total and left out, with 1 more row like it`,
		"lat,homes\n1,2\n# east side\n3,4\n(2 rows)\n":               `[2 4] t:3: "# east side" is taken as a note and left out, with 1 more row like it`,
		"lat,HOUSEHOLD_\n1,2\n":                                      `[2] t has column "HOUSEHOLD_", which is taken to be "household_count" cut to ten letters…`,
		"n,lat,homes\n\xcc\xe8\xf0,1,2\n":                            `[2] t is not in UTF-8, and is read as Windows-1252, which gives words such as "Ìèð"…`,
	})
}

func TestOnlyALabelMakesATotal(t *testing.T) {
	for rows, want := range map[string]bool{
		"Total,40,-105": true, "40,-105,9,Sum:": true, "Oak,40,-105\n,Average,40,-105": true,
		"Oak St,40,-105,Total": false, "050-120-003,40,-105,Average": false, "Total Gym,40,-105": false, "40,-105": false,
		"Average,40,-105\nGood,40,-105\nAverage,40,-105": false,
	} {
		table, _, err := parsed("a,lat,lon,homes\n"+rows, "")
		if err != nil || slices.ContainsFunc(table.Rows, table.IsTotal) != want {
			t.Errorf("%q has a total: %v, with the error %v", rows, !want, err)
		}
	}
}

func TestWhatIsUnclearIsAnError(t *testing.T) {
	wantHomes(t, map[string]string{
		"PK\x03\x04\x00\x00":               "t: is truncated or damaged…",
		"PK\x03\x04" + emptyZip:            "t: is not an .xlsx workbook…",
		"\xd0\xcf\x11\xe0\xa1":             "t: is an old Excel workbook…",
		"<html><table>":                    "t: is a web page…",
		"title\n\nlat,homes\n39,5,2\n":     "t:4: this row has 3 cells, but the header has 2…",
		"lat,homes\n1,\"2\n3,4\n":          "t:2: a quotation mark is out of place…",
		"n,lat,homes\n1\",2,\"3\n4,5,6\n":  "t:2: a quotation mark is out of place…",
		"1,2\nlat,homes\n3,4\n":            "t:1: this row of numbers stands above the header…",
		"lat,homes\n1\n":                   `t:2: column "homes": the cell is empty…`,
		"lat,homes\n1,NaN\n":               `t:2: column "homes": "NaN" is not a number…`,
		"homes,Homes\n1,2\n":               `t:1: columns 1 ("homes") and 2 ("Homes") could mean the same…`,
		"a" + strings.Repeat(",b", 20_000): "t:1: has more columns than the limit…",
		"homes" + strings.Repeat(",b", 16_000) + strings.Repeat("\n1", 7000): "t: has more cells than the limit…",
	})
}

var emptyZip = "PK\x05\x06" + strings.Repeat("\x00", 18)

func TestCoordinates(t *testing.T) {
	for row, want := range map[string]string{
		"39,75;−121,6;;":              "[-121.6 39.75] <nil> []",
		"39.75° N;W 121 36;;":         "[-121.6 39.75] <nil> []",
		`39°45'00"S;121°36,0′E;;`:     "[121.6 -39.75] <nil> []",
		"39.75;-121.6;4400000;620000": "[-121.6 39.75] <nil> []",
		"4.400.000,5;620.000,5;;":     "[620000.5 4.4000005e+06] <nil> []",
		"39.75;-121.6;39.8;-121.6":    `column "Latitude" is read, and column "Y" gives another place`,
		"121.6W;39.75N;;":             "latitude and longitude are swapped",
		"39 75;-121.6;;":              "is not an angle",
	} {
		table, warnings, _ := parsed("Latitude;lng;Y;POINT_X\n"+row, "")
		lat, _ := table.Coordinate(Lat, "")
		lon, _ := table.Coordinate(Lon, "")
		at, err := table.LonLat(table.Rows[0], lon, lat)
		if got := fmt.Sprint(at, err, *warnings); !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", row, got, want)
		}
	}
}

// checkPromises fails unless a file is refused as bad input, or gives a table such as the types describe.
func checkPromises(t *testing.T, content string) {
	table, _, err := parsed(content, "")
	if err != nil {
		if !problem.IsInput(err) {
			t.Fatal(err)
		}
		return
	}
	if lat, _ := table.Coordinate(Lat, ""); lat != Absent {
		table.DropTotals(lat)
	}
	line := table.HeaderLine
	for _, row := range table.Rows {
		if len(row.Cells) != len(table.Header) || row.Line <= line || slices.Max(row.Cells) == "" {
			t.Fatalf("%q has the row %+v", table.Header, row)
		}
		line = row.Line
		for column, cell := range row.Cells[:min(len(row.Cells), 20)] {
			_, _ = table.LonLat(row, column, column)
			_, _ = table.Quantity(row, column)
			if value, err := table.Count(row, column); err == nil && value-value != 0 {
				t.Fatalf("%q is read as %v", cell, value)
			}
		}
	}
}

func FuzzDelimited(f *testing.F) {
	for _, form := range tabletest.Forms("n,lat,homes\nCañon,39°45'N,\"1,234.5\"\nOak,-0.5,1.500 kW\n") {
		if form.Extension != ".xlsx" {
			f.Add(form.Content)
		}
	}
	f.Fuzz(checkPromises)
}
