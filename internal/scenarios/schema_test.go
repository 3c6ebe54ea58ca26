package scenarios

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/scenarios/schema"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"
)

func TestTheSchemaIsCurrent(t *testing.T) {
	const regenerate = "go run ./cmd/evacsim schema > docs/evacsim.schema.json"
	if _, undescribed, err := describeFile(); err != nil || undescribed != nil {
		t.Fatalf("describe the keys %v in internal/scenarios/descriptions.yaml (error: %v), and then run: %s", undescribed, err, regenerate)
	}
	want, _ := Schema()
	committed, err := os.ReadFile(filepath.Join("..", "..", "docs", "evacsim.schema.json"))
	if !bytes.Equal(bytes.ReplaceAll(committed, []byte("\r"), nil), want) {
		t.Errorf("the committed schema is out of date (error: %v); run: %s", err, regenerate)
	}
}

// compiled is also checked against the schema of schemas, which the library has built in.
var compiled = sync.OnceValues(func() (*jsonschema.Schema, error) {
	written, _ := Schema()
	decoded, _ := jsonschema.UnmarshalJSON(bytes.NewReader(written))
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("scenario.json", decoded); err != nil {
		return nil, err
	}
	return compiler.Compile("scenario.json")
})

// validate reads YAML as an editor does, and not through the loader.
func validate(t *testing.T, content string) error {
	t.Helper()
	var value any
	if err := yaml.Load([]byte(content), &value); err != nil {
		t.Fatalf("%v in %s", err, content)
	}
	asJSON, _ := json.Marshal(value)
	instance, _ := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
	validator, err := compiled()
	if err != nil {
		t.Fatal(err)
	}
	return validator.Validate(instance)
}

// validateFiles takes scenarios, and pages whose first block of YAML is one.
func validateFiles(t *testing.T, pattern string) {
	paths, _ := filepath.Glob(pattern)
	if paths == nil {
		t.Errorf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		if block := regexp.MustCompile("(?s)```yaml(.*?)```").FindSubmatch(content); block != nil {
			content = block[1]
		}
		if err := validate(t, string(content)); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTheSharedScenariosFitTheSchema(t *testing.T) {
	validateFiles(t, filepath.Join(testenv.Shared(t, "cases"), "*.yaml"))
	validateFiles(t, testenv.Shared(t, "design/interface.md"))
}

func TestOurOwnScenariosFitTheSchema(t *testing.T) {
	validateFiles(t, "../../experiments/*/*.yaml")
	validateFiles(t, "../../docs/scenario.md")
	initial, _, err := Init(filepath.Join("testdata", "town.osm"), ".", 0)
	if err != nil {
		t.Fatal(err)
	}
	demo := draftFromTown(generate.Town(generate.TownOptions{Seed: 1, Households: 100}), "Demo", "demo.osm", 0)
	demo.fleet, demo.fire = demoFleet, demoFire
	_, hints, _ := strings.Cut(initial, "format: 1")
	hints = regexp.MustCompile(`(?m)^( *)# ( *(?:- \{|[a-z]+:))`).ReplaceAllString(hints, "$1$2")
	if !strings.Contains(hints, "\nstations:") {
		t.Errorf("the hints are still comments:\n%s", hints)
	}
	for _, content := range []string{
		initial, hints, demo.text(), (&draft{name: "a", mapName: "a_net.tntp", table: "a_trips.tntp"}).text(),
		basis + "events:\nfleet: [{name: 7, share: 100%, charge: 0.5}]\nstations: [{node: 1, fuel: diesel, outages: {time: 08:30}}]",
	} {
		if err := validate(t, content); err != nil {
			t.Errorf("%v in\n%s", err, content)
		}
	}
}

func TestMistakesDoNotFitTheSchema(t *testing.T) {
	for _, mistake := range []string{
		"sheltres: []", "mode: mezo", "seed: -1", "seed: many", "format: 2", "name: [a]", "fleet: {name: car}", "fleet: [{share: 1}]",
		"fleet: [{name: a, share: 30}]", "fleet: [{name: a, share: half}]", "fleet: [{name: a, length: 5}]", `fleet: [{name: a, length: "5"}]`,
		"fleet: [{name: a, charge: {avg: 0.5}}]", "events: [{time: 1h, close: {raod: a}}]", "events: [{time: 1h, reverse: {lanes: 1.5}}]",
		"comms: {penetration: 1, acknowledged: 1}", "fire: {spread: {rate: 1m/s, wind: {from: N}}}", "planner: auto", "planner: {name: best}",
		"planner: {name: nearest, iterations: 3}", "planner: {name: auto, levers: [luck]}", "planner: {theta: 0.5}",
		"planner: {name: fuel-trees, types: {van: {hop: 4}}}",
	} {
		if content := basis + mistake; validate(t, content) == nil {
			t.Errorf("%s fits", mistake)
		}
	}
	for _, content := range []string{strings.Replace(basis, "shelters", "#", 1), strings.Replace(basis, "network", "#", 1)} {
		if validate(t, content) == nil {
			t.Errorf("%s fits", content)
		}
	}
}

// sections visits each part of the schema that lists keys, with a dotted key that leads to it.
func sections(s *schema.Schema, path string, visit func(path string, section *schema.Schema)) {
	if s.Others == false {
		visit(path, s)
	} else if others, isMap := s.Others.(*schema.Schema); isMap {
		sections(others, path+"van.", visit)
	}
	for key, child := range s.Properties {
		sections(child, path+key+".", visit)
	}
	if s.Items != nil {
		sections(s.Items, path+"0.", visit)
	}
	for _, form := range s.AnyOf {
		sections(form, path, visit)
	}
}

// keysInSource are those of any struct in this package.
func keysInSource() (keys []string) {
	paths, _ := filepath.Glob("*.go")
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		for _, match := range regexp.MustCompile(`yaml:"(\w+)"`).FindAllSubmatch(content, -1) {
			keys = append(keys, string(match[1]))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(keys)))
}

// Every key is tried in every section, to see which the loader does not call unknown.
func TestTheSchemaHasTheLoadersKeys(t *testing.T) {
	keys := keysInSource()
	root, _, _ := describeFile()
	planners := &schema.Schema{Properties: map[string]*schema.Schema{}, Others: false}
	for _, variant := range root.Properties["planner"].AllOf[1:] {
		maps.Copy(planners.Properties, variant.Then.Properties)
	}
	root.Properties["planner"] = planners
	faults := func(key, value string) string {
		content, options := "name: a", Options{Overrides: []Override{{"set", key, value}}, keysOnly: true}
		if key == "" {
			content, options.Overrides = value, nil
		}
		_, err := source{name: "s", content: content}.load(options)
		return fmt.Sprint(err)
	}
	visited := 0
	sections(root, "", func(path string, section *schema.Schema) {
		visited++
		refused := faults(strings.TrimSuffix(path, "."), "{"+strings.Join(keys, ": null, ")+": null}")
		taken := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return strings.Contains(refused, "unknown key "+quote(key)) })
		if offered := slices.Sorted(maps.Keys(section.Properties)); !slices.Equal(taken, offered) {
			t.Errorf("at %q the loader takes %v, and the schema offers %v", path, taken, offered)
		}
		for key, value := range section.Properties {
			for _, example := range value.Examples {
				if found := faults(path+key, fmt.Sprint(example)); strings.Contains(found, path+key+": ") {
					t.Errorf("the example %v is refused: %s", example, found)
				}
			}
		}
	})
	if visited < 40 {
		t.Errorf("only %d sections were visited", visited)
	}
}

func TestTheSchemaAndTheLoaderAgreeOnEachPlannersKeys(t *testing.T) {
	inTown(t)
	options := Options{Maps: &Maps{}}
	for _, name := range plannerName("").Choices() {
		for _, setting := range []string{"replan: 5min", "iterations: 3", "gap: 1%", "levers: routes", "interval: 5min", "types: {}", "strict: true",
			"rates: 5/min", "inbound_lanes: 1", "contraflow: true", "convergent: true", "max_shelters: 1", "margin: 0.1"} {
			content := fmt.Sprintf("%splanner: {name: %s, %s}", basis, name, setting)
			_, err := source{name: "s", content: content, folder: "."}.load(options)
			if fits := validate(t, content) == nil; fits != (err == nil) {
				t.Errorf("%s with %s fits: %v, but the loader says %v", name, setting, fits, err)
			}
		}
	}
}
