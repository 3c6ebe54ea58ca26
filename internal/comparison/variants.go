package comparison

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
)

// Variant is one way to run a scenario. With only a name, it is the scenario as written.
type Variant struct {
	Name          string
	Planner, Plan string // at most one of them
	Settings      []scenarios.Override
}

// nextSetting is a semicolon that ends a value, and is not part of one.
var nextSetting = regexp.MustCompile(`;[\s;]*([\w.\[\]]+\s*=|$)`)

// ParseVariant reads "NAME: key=value; key=value", in which plan=FILE names a plan. With no name, the settings are the name.
// A malformed setting is reported when it is applied.
func ParseVariant(written string) (Variant, error) {
	name, settings, _ := strings.Cut(written, ":")
	if strings.Contains(name, "=") {
		name, settings = written, written
	}
	v := Variant{Name: strings.TrimSpace(name)}
	if v.Name == "" {
		return v, problem.In("", "--variant %q has no name; write it as in 'slow: departure.mean=45min; demand.0.vehicles=900'", written)
	}
	for _, assignment := range strings.Split(nextSetting.ReplaceAllString(settings, "\x00$1"), "\x00") {
		setting := settingOf("--variant", assignment)
		switch {
		case setting.Key == "plan" && setting.Value != "":
			v.Plan = setting.Value
		case strings.TrimSpace(assignment) != "":
			v.Settings = append(v.Settings, setting)
		}
	}
	return v, nil
}

func settingOf(where, assignment string) scenarios.Override {
	o := scenarios.ParseOverride(assignment)
	return scenarios.Override{Flag: where + " " + strings.TrimSpace(assignment), Key: strings.TrimSpace(o.Key), Value: strings.TrimSpace(o.Value)}
}

const variantsFormat = 1

type variantsFile struct {
	document.Section
	Format   int `yaml:"format" min:"1" max:"1"`
	Variants []struct {
		document.Section
		Name    string   `yaml:"name" required:"slow"`
		Planner string   `yaml:"planner"`
		Plan    string   `yaml:"plan"`
		Set     []string `yaml:"set" single:"true"`
	} `yaml:"variants" required:"[{name: slow, set: [departure.mean=45min]}]"`
}

// ReadVariants reads a file of variants. Its error joins every problem that was found.
func ReadVariants(path string) (all []Variant, warnings []string, err error) {
	content, warnings, err := document.ReadFile(path)
	if err == nil {
		all, err = parseVariants(path, content)
	}
	return all, warnings, err
}

func parseVariants(path, content string) ([]Variant, error) {
	doc, err := document.Parse(path, content, true)
	if err != nil {
		return nil, err
	} else if !doc.IsMapping() {
		return nil, problem.In(path, "is not a file of variants, which has the keys format and variants")
	}
	// A newer format's keys would each be reported as a misspelling.
	if written, err := units.Number(doc.Text("format")); err == nil && written > variantsFormat {
		return nil, problem.In(path, "has format %v, but this version of evacsim reads only format %d; install a newer version", written, variantsFormat)
	}
	var file variantsFile
	if doc.Decode(&file); file.Sound() && len(file.Variants) == 0 {
		file.Fail("variants", "is empty; list some, as in [{name: slow, set: [departure.mean=45min]}]")
	}
	var all []Variant
	for _, entry := range file.Variants {
		v := Variant{Name: entry.Name, Planner: entry.Planner}
		if v.Planner != "" && entry.Plan != "" {
			entry.Fail("plan", "a plan replaces the planner; leave out one of them")
		}
		if entry.Plan != "" {
			v.Plan, err = document.Locate(filepath.Dir(path), entry.Plan)
			entry.Check("plan", err)
		}
		_, line := entry.Where()
		for _, assignment := range entry.Set {
			v.Settings = append(v.Settings, settingOf(path+":"+strconv.Itoa(line)+": set", assignment))
		}
		all = append(all, v)
	}
	return all, doc.Err()
}
