package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/text"
)

// inputs takes the digest of each file once, and notices one that changes afterwards.
type inputs struct {
	folder            string // the scenario's
	program, scenario string // digests
	scenarioText      string // empty for a map

	mutex sync.Mutex
	files map[string]seenFile // by name
}

type seenFile struct{ digest, stamp string }

// digest stands for some plain values.
func digest(values ...any) string {
	encoded, _ := json.Marshal(values) // plain values have no way to fail
	sum := sha256.Sum256(encoded)
	return hex.EncodeToString(sum[:16])
}

// programDigest is of the executable, since two builds with one version may differ.
var programDigest = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		return "", fmt.Errorf("evacsim cannot find its own executable, by which it tells stored runs apart: %w", err)
	}
	return digestFiles(path), nil
})

func newInputs(scenario string) (in *inputs, err error) {
	in = &inputs{files: map[string]seenFile{}}
	if in.program, err = programDigest(); err != nil {
		return nil, err
	} else if in.folder, err = filepath.Abs(filepath.Dir(scenario)); err != nil {
		return nil, err
	}
	if scenario != scenarios.Demo {
		if !importers.IsMap(scenario) {
			in.scenarioText, _ = text.ReadFile(scenario) // loading it reports the error
		}
		in.scenario = digest(in.digest(in.name(scenario)), variablesIn(in.scenarioText))
	}
	return in, nil
}

var variable = regexp.MustCompile(`\$\{([^}]*)\}`)

// variablesIn returns the values of the environment variables that some text names.
func variablesIn(text string) map[string]string {
	values := map[string]string{}
	for _, match := range variable.FindAllStringSubmatch(text, -1) {
		if value := os.Getenv(match[1]); value != "" {
			values[match[1]] = value
		}
	}
	return values
}

// name is a path from the scenario's folder, so that a sweep can be moved with its inputs, or resumed from elsewhere.
func (in *inputs) name(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if relative, err := filepath.Rel(in.folder, path); err == nil {
		return relative
	}
	return path
}

// withSidecars adds the files that belong to a shapefile or a grid, whether or not they exist.
func (in *inputs) withSidecars(name string) []string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(in.folder, name)
	}
	paths, stem := []string{name}, strings.TrimSuffix(name, filepath.Ext(name))
	for _, extension := range []string{".dbf", ".shx", ".prj", ".cpg"} {
		paths = append(paths, stem+extension, stem+strings.ToUpper(extension))
	}
	return paths
}

// digestFiles takes a file that cannot be read as empty, and so tells it from any that a scenario could use.
func digestFiles(paths ...string) string {
	var sums [][]byte
	for _, path := range paths {
		hash := sha256.New()
		if file, err := os.Open(path); err == nil {
			_, _ = io.Copy(hash, file)
			_ = file.Close()
		}
		sums = append(sums, hash.Sum(nil))
	}
	return digest(sums)
}

func stamp(paths []string) string {
	var all []int64
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			all = append(all, info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprint(all)
}

// digest is that of a file as this process first saw it.
func (in *inputs) digest(name string) string {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if _, seen := in.files[name]; !seen {
		paths := in.withSidecars(name)
		in.files[name] = seenFile{stamp: stamp(paths), digest: digestFiles(paths...)}
	}
	return in.files[name].digest
}

// input is a file that a setting was loaded from.
type input struct {
	Name   string `json:"name"`
	Digest string `json:"digest"`
}

// list names the files that were just read. It fails if one is no longer as it was, since the tables would then mix two versions.
func (in *inputs) list(paths []string) (all []input, err error) {
	for _, path := range paths {
		name := in.name(path)
		all = append(all, input{name, in.digest(name)})
		in.mutex.Lock()
		seen := in.files[name]
		in.mutex.Unlock()
		if files := in.withSidecars(name); stamp(files) != seen.stamp && digestFiles(files...) != seen.digest {
			return nil, problem.In(path, "has changed while the sweep was running; put it back to keep the finished runs, and repeat the command")
		}
	}
	return all, nil
}
