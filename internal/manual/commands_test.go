package manual

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/testenv"
)

// reductions add flags to the lines that would take long even here. A later flag replaces an earlier one.
var reductions = []struct {
	line  *regexp.Regexp
	flags string
}{
	{regexp.MustCompile(`^evacsim (run |plan )?demo\b`), "--vehicles 40 --mode meso"},
	{regexp.MustCompile(`^evacsim \w+ mine\.yaml`), "--set demand.0.vehicles=20"},
	{regexp.MustCompile(`^evacsim plan mine\.yaml`), "--set planner.iterations=1"},
	{regexp.MustCompile(`^evacsim generate grid `), "--size 4x4 --distance 1mi"},
	{regexp.MustCompile(`^evacsim compare luxembourg\.yaml --variants`), "--seeds 1 --mode meso --until 1min"},
	{regexp.MustCompile(`^evacsim compare paradise\.yaml --variants`), "--seeds 1 --mode meso --set demand.0.vehicles=50"},
}

// blanks fill in what a line leaves to its reader.
var blanks = strings.NewReplacer("--planner NAME", "--planner zone-schedule", "--plan ...", "--plan ours.json", "--controller …", "--controller answerer")

// notCommands begin the indented lines that are formulas.
var notCommands = []string{"(m g "}

func (r *reader) command(line string) {
	if slices.ContainsFunc(notCommands, func(start string) bool { return strings.HasPrefix(line, start) }) {
		return
	}
	line = strings.Replace(blanks.Replace(line), "go run ./cmd/evacsim ", "evacsim ", 1)
	words, plain := split(line)
	switch program := words[0]; {
	case program == "npm" || program == ".ci/run":
		r.leftToCI(line)
	case !plain:
		r.Fatal("a shell would expand or redirect some of this line; quote it, or show it as several")
	case program == "evacsim" && r.needsData && !r.studies:
		r.checkFlags(words)
	case program == "evacsim":
		r.evacsim(line, words)
	case program == "go" || strings.Contains(program, "=") && slices.Contains(words, "go"):
		r.checkGo(words[slices.Index(words, "go")+1:])
	case program == "export" && strings.HasPrefix(words[1], "EVACSIM_DATA="):
		r.needsData = true
	case program == "cd":
		r.provide(words[1])
		r.folder = r.path(words[1])
	case slices.Contains([]string{"netconvert", "sumo", "ogr2ogr", "gdal_translate", "osmium"}, program):
		r.provideInputs(words)
		r.run(words...)
	default:
		r.Fatalf("this test cannot run %s; teach it, or fence output as text", program)
	}
}

func (r *reader) evacsim(line string, words []string) {
	if slices.Contains(words, "download") {
		words = r.keptOnLoopback(words)
	}
	if strings.Contains(line, "slurm") {
		r.env = append(r.env, "SLURM_CONF="+testenv.Slurm(r))
	}
	for _, reduction := range reductions {
		if reduction.line.MatchString(line) {
			words = append(words, strings.Fields(reduction.flags)...)
		}
	}
	r.provideInputs(words)
	r.run(words...)
}

const serverVariable = "EVACSIM_OVERPASS_URL"

// keptOnLoopback has a download ask the test's own server, and nothing else.
func (r *reader) keptOnLoopback(words []string) []string {
	if !strings.Contains(r.run("evacsim", "download", "--help"), "$"+serverVariable) {
		r.Fatalf("download no longer heeds %s, and so might ask a public server", serverVariable)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, r.place.xml()) }))
	r.Cleanup(server.Close)
	r.env = append(r.env, serverVariable+"="+server.URL)
	return append(words, "--server", server.URL)
}

// leftToCI checks that .ci/run has each command of a line.
func (r *reader) leftToCI(line string) {
	script := r.read(filepath.Join(testenv.Root(), ".ci", "run"))
	for command := range strings.SplitSeq(line, "&&") {
		if words, _ := split(command); words[0] != ".ci/run" && !strings.Contains(script, "\n"+strings.Join(words, " ")) {
			r.Errorf(".ci/run does not run %s", command)
		}
	}
}

var placeholder = regexp.MustCompile(`[ =][A-Z][A-Z,]*( |$)`)

// mention takes a command inside a sentence or a table. One that is whole is run in a folder of its own.
// Of one with a placeholder, or that is only a name, the program must know the command and the flags.
func (r *reader) mention(line string) {
	words, _ := split(line)
	if words[0] != "evacsim" || len(words) > 2 && words[2][0] != '-' && !placeholder.MatchString(line) {
		r.apart().command(line)
	} else {
		r.checkFlags(words)
	}
}

func (r *reader) checkFlags(words []string) {
	help := r.run("evacsim", words[1], "--help")
	if len(words) > 2 && words[1] == "generate" {
		help = r.run("evacsim", "generate", strings.Replace(words[2], "KIND", "grid", 1), "--help")
	}
	if words[1][0] != '-' && !strings.Contains(help, "Usage:\n  evacsim "+words[1]) {
		r.Errorf("there is no command %s", words[1])
	}
	for _, w := range words[1:] {
		if name, _, _ := strings.Cut(w, "="); name[0] == '-' && !regexp.MustCompile(` `+regexp.QuoteMeta(name)+`[ ,]`).MatchString(help) {
			r.Errorf("there is no flag %s", name)
		}
	}
}

// provideInputs provides the files that a command names, but for its output.
func (r *reader) provideInputs(words []string) {
	for i, w := range words {
		isOutput := i > 0 && words[i-1] == "-o" || words[0] == "ogr2ogr" && i == len(words)-2 || words[0] == "gdal_translate" && i == len(words)-1
		if !isOutput {
			r.provide(w)
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
