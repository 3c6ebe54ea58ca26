package geodata

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// gridKeywords may come in any order and letter case.
var gridKeywords = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

// gridKeyword returns "" for any other word.
func gridKeyword(word string) string {
	if word = strings.Replace(strings.ToLower(word), "centre", "center", 1); slices.Contains(gridKeywords, word) {
		return word
	}
	return ""
}

func startsAsGrid(content string) bool {
	return gridKeyword((&gridReader{content: content}).word()) != ""
}

// gridReader reads an ESRI ASCII grid, in which line ends mean no more than spaces.
type gridReader struct {
	path, content string
	at            int
	header        map[string]string
}

// word returns "" at the end.
func (r *gridReader) word() string {
	for r.at < len(r.content) && r.content[r.at] <= ' ' {
		r.at++
	}
	start := r.at
	for r.at < len(r.content) && r.content[r.at] > ' ' {
		r.at++
	}
	return r.content[start:r.at]
}

func (r *gridReader) fault(format string, args ...any) error {
	return problem.At(r.path, 1+strings.Count(r.content[:r.at], "\n"), format, args...)
}

// gridNumber takes the decimal comma that ArcGIS writes in some languages. It returns NaN for what is no finite number.
func gridNumber(word string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

func (l *Layer) readGrid(content string) error {
	r := &gridReader{path: l.Path, content: content, header: map[string]string{}}
	grid, err := r.readHeader()
	if err != nil {
		return err
	}
	rounding, err := r.readCells(grid)
	if rounding >= 1 {
		l.warn("has values too large to keep exactly, which are rounded by up to %.0f; give them as offsets from a nearer start", rounding)
	}
	l.Raster = grid
	return err
}

func (r *gridReader) readHeader() (*Raster, error) {
	for before := r.at; ; before = r.at {
		key := gridKeyword(r.word())
		if key == "" {
			r.at = before
			break
		}
		if r.header[key] != "" {
			return nil, r.fault("%s is given twice; remove one", key)
		}
		if r.header[key] = r.word(); key != "nodata_value" && math.IsNaN(gridNumber(r.header[key])) {
			return nil, r.fault("%s is %.30q, which is not a number; correct it", key, r.header[key])
		}
	}
	var err error
	number := func(usual, other string) float64 {
		if r.header[usual] != "" && r.header[other] != "" {
			err = cmp.Or(err, problem.In(r.path, "the header has both %s and %s; remove one", usual, other))
		} else if r.header[usual] == "" && r.header[other] == "" {
			err = cmp.Or(err, problem.In(r.path, "the header lacks %s; export the grid again", usual))
		}
		return gridNumber(r.header[usual] + r.header[other])
	}
	columns, rows := number("ncols", ""), number("nrows", "")
	grid := &Raster{
		Corner:    orb.Point{number("xllcorner", "xllcenter"), number("yllcorner", "yllcenter")},
		CellWidth: number("cellsize", "dx"), CellHeight: number("cellsize", "dy"),
	}
	switch {
	case err != nil:
		return nil, err
	case min(columns, rows) < 1 || columns != math.Trunc(columns) || rows != math.Trunc(rows):
		return nil, problem.In(r.path, "ncols and nrows must be whole numbers above 0; export the grid again")
	case min(grid.CellWidth, grid.CellHeight) <= 0:
		return nil, problem.In(r.path, "the size of a cell must be above 0; export the grid again")
	case columns*rows > limits.RasterCells:
		return nil, limits.TooMany(r.path, 0, fmt.Sprintf("cells (%.10g by %.10g)", columns, rows), limits.RasterCells, "cut it down with gdal_translate -projwin")
	}
	if r.header["xllcenter"] != "" {
		grid.Corner[0] -= grid.CellWidth / 2
	}
	if r.header["yllcenter"] != "" {
		grid.Corner[1] -= grid.CellHeight / 2
	}
	grid.Columns, grid.Rows = int(columns), int(rows)
	return grid, nil
}

// readCells also returns the most that a value lost by being kept in single precision.
func (r *gridReader) readCells(grid *Raster) (rounding float64, err error) {
	// Programs write the limit of single precision, their usual mark for no data, to differing numbers of digits.
	const limit = 3.4e38
	mark := cmp.Or(r.header["nodata_value"], "-9999") // the format's default
	noData, cells := float32(gridNumber(mark)), grid.Columns*grid.Rows
	values := make([]float32, 0, min(cells, len(r.content)/2))
	for word := r.word(); word != ""; word = r.word() {
		value := math.NaN()
		if word != mark {
			if value = gridNumber(word); math.IsNaN(value) && !strings.EqualFold(strings.TrimLeft(word, "+-"), "nan") {
				return 0, r.fault("%.30q is not a number; correct it, or export the grid again", word)
			}
		}
		if len(values) == cells {
			return 0, r.fault("there are more values than the header's %d columns and %d rows hold; export the grid again", grid.Columns, grid.Rows)
		}
		if math.Abs(value) >= limit || float32(value) == noData {
			value = math.NaN()
		} else if lost := math.Abs(float64(float32(value)) - value); lost > rounding {
			rounding = lost
		}
		values = append(values, float32(value))
	}
	if len(values) < cells {
		return 0, problem.In(r.path, "is truncated: it has %s of its %s; download or copy it again", units.FormatCount(len(values)), units.Count(cells, "value"))
	}
	// The file starts in the north.
	slices.Reverse(values)
	for row := range slices.Chunk(values, grid.Columns) {
		slices.Reverse(row)
	}
	grid.Values = values
	return rounding, nil
}
