package table

import (
	"slices"
	"strings"
)

// Text reads a cell without the apostrophe that keeps a spreadsheet from running it as a formula.
func Text(cell string) string {
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && strings.IndexAny(strings.TrimSpace(rest), "=+-@") == 0 {
		return rest
	}
	return cell
}

// ID reads a cell that names something. Programs that hold ids as fractions write 12 as 12.0, or 12,0.
func ID(cell string) string {
	if whole, found := strings.CutSuffix(strings.Replace(cell, ",", ".", 1), ".0"); found && whole != "" && strings.Trim(strings.TrimPrefix(whole, "-"), "0123456789") == "" {
		return whole
	}
	return Text(cell)
}

// IsMissing reports whether a cell has no value, however the program that wrote it marks that.
func IsMissing(cell string) bool {
	return cell == "" || len(cell) <= len("<null>") && slices.Contains([]string{"na", "n/a", "#n/a", "nan", "null", "<null>"}, strings.ToLower(cell))
}
