package plans

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
)

// Finding is something wrong with a well-formed plan.
type Finding struct {
	Severity Severity
	Rule     string
	Key      string // dotted, as in groups.3.nodes; empty for the plan as a whole
	Message  string // the cause and the remedy
}

// Severity says what a Finding means for a plan.
type Severity uint8

// The severities.
const (
	Doubt      Severity = iota // it may be a mistake
	Breach                     // the plan breaks a rule, but can be run
	Impossible                 // a breach that no driver could carry out
)

// GroupKey is the Key of a group, or of one of its keys.
func GroupKey(group int, key string) string {
	return strings.TrimSuffix("groups."+strconv.Itoa(group)+"."+key, ".")
}

// Line is where a finding's key is, or else the nearest that holds it.
func (f *File) Line(finding Finding) int {
	for key := finding.Key; key != ""; key = key[:max(strings.LastIndex(key, "."), 0)] {
		if line, found := f.lines[key]; found {
			return line
		}
	}
	return 0
}

// Describe words a finding with its file, its line and its group.
func (f *File) Describe(finding Finding) string {
	subject, group := finding.Key, 0
	if _, err := fmt.Sscanf(subject, "groups.%d", &group); err == nil {
		subject = withOrigin(subject, f.groups[group].Origin)
	}
	if subject != "" {
		subject += ": "
	}
	return problem.At(f.Path, f.Line(finding), "%s%s", subject, finding.Message).Error()
}

// NameOf is how messages speak of a group.
func (p Plan) NameOf(group int) string {
	return withOrigin(GroupKey(group, ""), p.Groups[group].Origin)
}

func withOrigin(key, origin string) string { return fmt.Sprintf("%s (origin %.60q)", key, origin) }
