package manual

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/cli"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"evacsim": func() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }, "answerer": answerer})
}

// eachExample visits the examples of a page in order, with one reader, so that each finds what the last left.
func eachExample(t *testing.T, visit func(*reader, example)) {
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	count := 0
	for _, page := range append(pages, filepath.Join(testenv.Root(), "README.md")) {
		markdown, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		examples := examplesIn(string(markdown))
		count += len(examples)
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			r := &reader{folder: t.TempDir(), place: paradise}
			for _, e := range examples {
				t.Run(fmt.Sprint("line ", e.line), func(t *testing.T) {
					r.T, r.example = t, e.text
					t.Log(e.text)
					visit(r, e)
				})
			}
		})
	}
	if count < 100 {
		t.Errorf("found only %d examples", count)
	}
}

func TestExamples(t *testing.T) {
	eachExample(t, func(r *reader, e example) {
		if name, isFile := strings.CutPrefix(e.language, saved); isFile {
			r.write(name, e.text)
			return
		}
		switch e.language {
		case shell:
			r.command(e.text)
		case inline:
			r.mention(e.text)
		case "yaml":
			r.apart().yaml(e.text)
		case "json":
			r.apart().json(e.text)
		case "python":
			r.apart().python(e.text)
		case "go":
			r.apart().goCode(e.text)
		case "text":
		default:
			r.Errorf("this test cannot run %s; teach it, or fence output as text", e.language)
		}
	})
}

// reader follows a page in a folder.
type reader struct {
	*testing.T
	folder    string
	example   string // the text of the one at hand
	place     place  // of the town
	env       []string
	needsData bool
	studies   bool // runs the commands on public data, and does not only check their flags
}

// apart returns a reader in an empty folder.
func (r *reader) apart() *reader {
	return &reader{T: r.T, example: r.example, folder: r.TempDir(), place: paradise}
}

func (r *reader) must(err error) {
	if r.Helper(); err != nil {
		r.Fatal(err)
	}
}

func (r *reader) path(name string) string { return filepath.Join(r.folder, filepath.FromSlash(name)) }

func (r *reader) write(name, content string) {
	r.must(os.WriteFile(r.path(name), []byte(content), 0o666))
}

func (r *reader) read(path string) string {
	content, err := os.ReadFile(path)
	r.must(err)
	return string(content)
}

// run returns all that a program printed. It must succeed.
func (r *reader) run(words ...string) string { return r.runIn(r.folder, words...) }

func (r *reader) runIn(folder string, words ...string) string {
	r.Helper()
	command := exec.CommandContext(r.Context(), testenv.Program(r, words[0]), words[1:]...)
	command.Dir = folder
	command.Env = append(command.Environ(), r.env...)
	if r.needsData {
		command.Env = append(command.Env, "EVACSIM_DATA="+testenv.Shared(r, "data"))
	}
	printed, err := command.CombinedOutput()
	if err != nil {
		r.Fatalf("%s: %v\n%s", strings.Join(words, " "), err, printed)
	}
	return string(printed)
}
