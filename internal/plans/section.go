package plans

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/suggest"
)

// reader goes on past each problem, so that the user learns of all at once.
type reader struct {
	*File
	problems  []*problem.Input
	unlisted  int             // problems beyond limits.ProblemsListed
	zoneNames map[string]bool // by spelling
}

func (r *reader) fail(line int, path, format string, args ...any) {
	if len(r.problems) == limits.ProblemsListed {
		r.unlisted++
		return
	}
	message := fmt.Sprintf(format, args...)
	if path != "" {
		message = path + ": " + message
	}
	r.problems = append(r.problems, &problem.Input{File: r.Path, Line: line, Message: message})
}

func (r *reader) err() error {
	slices.SortStableFunc(r.problems, func(a, b *problem.Input) int { return cmp.Compare(a.Line, b.Line) })
	var all []error
	for _, p := range r.problems {
		all = append(all, p)
	}
	if r.unlisted > 0 {
		all = append(all, problem.In(r.Path, "has %d more problems; mend those above first", r.unlisted))
	}
	return errors.Join(all...)
}

// section is an object of the file. A key that is null counts as absent.
type section struct {
	*reader
	path  string
	line  int
	given map[string]*value
	// excused holds the keys that are not also reported as missing: those that a misspelling stands for.
	excused []string
}

// section takes a value, which may be nil, that should be an object with some of the keys.
func (r *reader) section(v *value, path string, keys ...string) section {
	s := section{reader: r, path: path, given: map[string]*value{}}
	if v == nil {
		return s
	}
	if s.line, r.lines[path] = v.line, v.line; v.token != objectToken {
		r.fail(v.line, path, "needs keys and values, as in {%q: ...}", keys[0])
		s.excused = keys
		return s
	}
	seen := map[string]int{}
	for _, child := range v.children {
		first, twice := seen[child.key]
		switch seen[child.key] = child.line; {
		case twice:
			r.fail(child.line, path, "%.60q is given twice, first on line %d; keep one", child.key, first)
		case !slices.Contains(keys, child.key):
			remedy := "the keys here are " + suggest.List(keys, "and")
			if meant, found := suggest.Nearest(child.key, keys); found {
				remedy, s.excused = fmt.Sprintf("did you mean %q?", meant), append(s.excused, meant)
			}
			r.fail(child.line, path, "unknown key %.60q; %s", child.key, remedy)
		case child.token != nil:
			s.given[child.key], r.lines[s.pathOf(child.key)] = child, child.line
		}
	}
	return s
}

func (s section) pathOf(key string) string { return strings.TrimPrefix(s.path+"."+key, ".") }

func (s section) has(key string) bool { return s.given[key] != nil }

func (s section) reject(key, format string, args ...any) {
	s.fail(s.given[key].line, s.pathOf(key), format, args...)
}

func (s section) require(key, example string) {
	if !s.has(key) && !slices.Contains(s.excused, key) {
		s.fail(s.line, s.path, "%q is missing; add it, as in %q: %s", key, key, example)
	}
}

func (s section) nested(key string, keys ...string) section {
	return s.section(s.given[key], s.pathOf(key), keys...)
}

// each visits the entries of a list.
func (s section) each(key string, visit func(entry *value, path string)) {
	if !s.has(key) {
		return
	} else if s.given[key].token != listToken {
		s.reject(key, "needs a list; put its entries in [ ]")
		return
	}
	for i, entry := range s.given[key].children {
		visit(entry, s.pathOf(key)+"."+strconv.Itoa(i))
	}
}

// id takes a bare number too. A table with a gap in it turns 17 into 17.0, and R writes 100000 as 1e+05.
func (r *reader) id(v *value, path string) string {
	switch token := v.token.(type) {
	case json.Number:
		if number, _ := token.Float64(); strings.ContainsAny(string(token), "eE") && number == math.Trunc(number) && math.Abs(number) < 1<<53 {
			return strconv.FormatFloat(number, 'f', 0, 64)
		}
		return strings.TrimSuffix(string(token), ".0")
	case string:
		if strings.TrimSpace(token) == "" {
			r.fail(v.line, path, "is empty; give a name or an id, or remove it")
		}
		return strings.TrimSpace(token)
	}
	r.fail(v.line, path, `needs one name or id, such as "17"`)
	return ""
}

func (s section) text(key string) string {
	if !s.has(key) {
		return ""
	}
	return s.id(s.given[key], s.pathOf(key))
}

func (s section) ids(key string) (ids []string) {
	s.each(key, func(entry *value, path string) { ids = append(ids, s.id(entry, path)) })
	return ids
}

// number returns 0 for one that is absent or wrong.
func (s section) number(key string, least, most float64) float64 {
	if !s.has(key) {
		return 0
	}
	token := s.given[key].token
	written := strings.TrimSpace(fmt.Sprint(token))
	number, err := strconv.ParseFloat(written, 64)
	switch _, isText := token.(string); {
	case isText && (err != nil || math.IsNaN(number)):
		s.reject(key, "%.40q is not a number; write one with no unit or separator, such as 1500", written)
	case err != nil && !errors.Is(err, strconv.ErrRange):
		s.reject(key, "needs a number, such as 1500")
	case number < least || number > most:
		s.reject(key, "%.40s is out of range; give a value from %.10g to %.10g", written, least, most)
	default:
		return number
	}
	return 0
}

func (s section) count(key string, least, most float64) int {
	number := s.number(key, least, most)
	if number != math.Trunc(number) {
		s.reject(key, "%v is not a whole number; round it", number)
	} else if number > 0 && number < 1000 && strings.HasSuffix(fmt.Sprint(s.given[key].token), ".000") {
		s.reject(key, "the point in %v.000 may part thousands or decimals; write %[1]v000 or %[1]v", number)
	}
	return int(number)
}

func (s section) flag(key string, otherwise bool) bool {
	if !s.has(key) {
		return otherwise
	}
	flag, isFlag := s.given[key].token.(bool)
	if !isFlag {
		s.reject(key, "needs true or false, with no quotes")
	}
	return flag
}
