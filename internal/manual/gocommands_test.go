package manual

import (
	"flag"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/testenv"
)

const module = "github.com/evacsim/evacsim"

// checkGo checks a line for the go command against the source, and runs nothing. Its packages must exist,
// a program must have its flags, and a pattern must name a test or a benchmark.
func (r *reader) checkGo(args []string) {
	switch args[0] {
	case "test":
		r.checkGoTest(args[1:])
	case "run":
		source := r.source(args[1], false)
		for _, arg := range args[2:] {
			if arg[0] == '-' && !regexp.MustCompile(`flag\.\w+\((&[\w.]+, )?"`+regexp.QuoteMeta(arg[1:])+`"`).MatchString(source) {
				r.Errorf("%s has no flag %s", args[1], arg)
			}
		}
	case "install", "doc":
		r.source(args[len(args)-1], false)
	case "mod":
		if line := strings.Join(args, " "); line != "mod tidy" && !strings.HasPrefix(line, "mod edit -require "+module+"@v0.0.0 -replace "+module+"=") {
			r.Error("cmd/release's test of the library has no such step")
		}
	default:
		r.Errorf("this test cannot check go %s; teach it", args[0])
	}
}

func (r *reader) checkGoTest(args []string) {
	flags := flag.NewFlagSet("go test", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Bool("v", false, "")
	patterns := map[string]*string{"Test": flags.String("run", "", ""), "Benchmark": flags.String("bench", "", ""), "Fuzz": flags.String("fuzz", "", "")}
	for _, name := range []string{"benchtime", "fuzztime", "count", "timeout", "rapid.seed", "rapid.checks"} {
		flags.String(name, "", "")
	}
	var source string
	for r.must(flags.Parse(args)); flags.NArg() > 0; r.must(flags.Parse(flags.Args()[1:])) {
		source += r.source(flags.Arg(0), true)
	}
	for kind, pattern := range patterns {
		names := regexp.MustCompile(`(?m)^func (`+kind+`\w*)\(`).FindAllStringSubmatch(source, -1)
		outermost, _, _ := strings.Cut(*pattern, "/")
		for one := range strings.SplitSeq(outermost, "|") {
			matcher, err := regexp.Compile(one)
			r.must(err)
			found := slices.ContainsFunc(names, func(name []string) bool { return matcher.MatchString(name[1]) })
			if !found && !slices.Contains([]string{"", "^$", "NAME"}, one) {
				r.Errorf("no %s matches %s", kind, one)
			}
		}
	}
}

// source returns the code, or else the tests, of the packages that a pattern names.
func (r *reader) source(pattern string, tests bool) string {
	name, recursive := strings.CutSuffix(strings.Replace(pattern, module, ".", 1), "/...")
	folder := filepath.Join(testenv.Root(), name)
	var source strings.Builder
	r.must(filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != folder && (!recursive || entry.Name()[0] == '.') {
			return fs.SkipDir
		} else if strings.HasSuffix(path, ".go") && strings.HasSuffix(path, "_test.go") == tests {
			source.WriteString(r.read(path))
		}
		return err
	}))
	if source.Len() == 0 {
		r.Errorf("%s has nothing to run", pattern)
	}
	return source.String()
}
