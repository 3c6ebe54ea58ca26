package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/evacsim/evacsim/internal/problem"
)

// Absent is the index of a column that the table does not have.
const Absent = -1

// Column finds the one column that has any of the names, whatever its case, spaces and punctuation, or else the one
// whose name was cut short from any. Two such columns are an error, unless they hold the same.
func (t *Table) Column(names ...string) (int, error) {
	found, err := t.only(func(heading string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return sameName(name, heading) })
	})
	if found != Absent || err != nil {
		return found, err
	}
	whole := func(heading string) int {
		return slices.IndexFunc(names, func(name string) bool { return IsCutFrom(heading, name) })
	}
	if found, err = t.only(func(heading string) bool { return whole(heading) >= 0 }); found != Absent {
		t.warnAt(0, "has %s, which is taken to be %q cut to ten letters; if it is not, rename it", t.title(found), names[whole(t.Header[found])])
	}
	return found, err
}

// Named is Column for a key of the scenario: the heading that the user gives, if any, stands in for the usual ones,
// and its exact spelling tells it from others like it.
func (t *Table) Named(given string, usual ...string) (int, error) {
	if given == "" {
		return t.Column(usual...)
	}
	if slices.Contains(t.Header, given) {
		return t.only(func(heading string) bool { return heading == given })
	}
	return t.Column(given)
}

// Has reports whether there is a column of some name.
func (t *Table) Has(name string) bool {
	return slices.ContainsFunc(t.Header, func(heading string) bool { return sameName(name, heading) || IsCutFrom(heading, name) })
}

func (t *Table) only(matches func(heading string) bool) (int, error) {
	found := Absent
	for column, heading := range t.Header {
		switch {
		case !matches(heading):
		case found == Absent:
			found = column
		case slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Cells[column] != row.Cells[found] }):
			remedy := "rename one, or name the right one in the scenario"
			if heading == t.Header[found] {
				remedy = "rename or remove one"
			}
			return Absent, problem.At(t.Path, t.HeaderLine, "columns %d (%q) and %d (%q) could mean the same but differ; %s",
				found+1, t.Header[found], column+1, heading, remedy)
		}
	}
	return found, nil
}

func sameName(a, b string) bool { return Key(a) == Key(b) && Key(a) != "" }

// IsCutFrom reports whether a heading is what a shapefile leaves of a name.
func IsCutFrom(heading, name string) bool {
	const kept = 10
	if len(name) <= kept {
		return false
	}
	if len(heading) == kept-1 { // it has lost the space at its end
		return name[kept-1] == ' ' && strings.EqualFold(heading, name[:kept-1])
	}
	return len(heading) == kept && len(Key(heading)) > kept/2 && strings.HasPrefix(Key(name), Key(heading))
}

// Key reduces a column's name to its lower-case letters and digits.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
