package sumo

import (
	"bytes"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/xmlscan"
)

// Config is a .sumocfg. Its times are on SUMO's clock.
type Config struct {
	Net                 string
	Routes, Additionals []string
	Begin, End          engine.Time // End is engine.Never if it is not given
	Step                engine.Time
	Impatience          engine.Time // engine.Never if drivers never grow impatient
	Seed                uint64
	HasSeed             bool
	Scale               float64
	IgnoreRouteErrors   bool

	speedDeviation float64 // negative for that of each class
	following      string
	mostVehicles   int
	left           Tally
}

const shortestStep = engine.Millisecond

// IsConfig reports whether a path names a SUMO configuration.
func IsConfig(path string) bool {
	path = strings.ToLower(path)
	return strings.HasSuffix(path, ".sumocfg") || strings.HasSuffix(path, ".sumo.cfg")
}

// ReadConfig reads a configuration, but none of the files that it names.
func ReadConfig(path string) (*Config, error) {
	c := &Config{End: engine.Never, Step: engine.Second, Impatience: 180 * engine.Second, Scale: 1, speedDeviation: -1, following: "Krauss", mostVehicles: limits.Vehicles, left: Tally{}}
	err := readFile(path, func(d *document) {
		var open string
		for d.fault == nil && d.Next() {
			if d.Kind == xmlscan.Text { // <end>3600</end> is an older way to write <end value="3600"/>
				d.Name, d.Attrs = []byte(open), []xmlscan.Attr{{Name: []byte("value"), Value: bytes.TrimSpace(d.Text)}}
			}
			open = string(d.Name)
			for _, attribute := range []string{"value", "v"} {
				if d.Kind != xmlscan.End && d.has(attribute) {
					c.readOption(d, attribute)
				}
			}
		}
	})
	switch {
	case err != nil:
		return nil, err
	case c.Net == "":
		return nil, problem.In(path, `the configuration names no network; add <net-file value="..."/>`)
	case c.End <= c.Begin:
		return nil, problem.In(path, "the configuration's end is not after its begin; correct one of them")
	}
	return c, nil
}

func (c *Config) readOption(d *document, value string) {
	switch name := string(d.Name); name {
	case "net-file", "net", "n":
		if files := filesIn(d, value); len(files) == 1 {
			c.Net = files[0]
		} else {
			d.reject(value, "one file")
		}
	case "route-files", "routes", "r":
		c.Routes = append(c.Routes, filesIn(d, value)...)
	case "additional-files", "additional", "a":
		c.Additionals = append(c.Additionals, filesIn(d, value)...)
	case "begin", "b":
		c.Begin = d.time(value, 0)
	case "end", "e":
		if c.End = d.time(value, 0); c.End < 0 {
			c.End = engine.Never
		}
	case "step-length":
		if c.Step = d.time(value, 0); c.Step < shortestStep || c.Step > 10*engine.Second {
			d.reject(value, "from 0.001 to 10 seconds")
		}
	case "time-to-impatience":
		if c.Impatience = d.time(value, 0); c.Impatience <= 0 {
			c.Impatience = engine.Never
		}
	case "seed", "srand":
		seed, ok := xmlscan.Int(d.Attr(value))
		if c.Seed, c.HasSeed = uint64(seed), true; !ok {
			d.reject(value, "a whole number")
		}
	case "scale":
		c.Scale = d.number(value, 1, 0)
	case "ignore-route-errors":
		c.IgnoreRouteErrors = d.flag(value, false)
	case "default.speeddev":
		c.speedDeviation = d.number(value, -1, -largest)
	case "default.carfollowmodel", "carfollow.model":
		c.following = d.text(value)
	default:
		if !isCosmetic(name) {
			c.left["option "+name]++
		}
	}
}

// isCosmetic reports whether an option changes only what SUMO prints or shows.
func isCosmetic(option string) bool {
	for _, prefix := range []string{"verbose", "no-", "log", "message-log", "error-log", "duration-log", "step-log", "xml-validation", "gui-", "start", "quit-on-end", "delay", "window-"} {
		if strings.HasPrefix(option, prefix) && option != "no-internal-links" {
			return true
		}
	}
	return false
}

// filesIn reads a list of paths, which are relative to the file that names them.
func filesIn(d *document, attribute string) []string {
	var paths []string
	for _, name := range strings.FieldsFunc(d.text(attribute), func(r rune) bool { return r == ',' || r == ';' }) {
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		// Old configurations part their files with spaces, so those are tried where the whole is no file.
		names := []string{name}
		if !exists(resolve(d.path, name)) && exists(resolve(d.path, strings.Fields(name)[0])) {
			names = strings.Fields(name)
		}
		for _, name := range names {
			paths = append(paths, resolve(d.path, name))
		}
	}
	return paths
}

func resolve(beside, name string) string {
	if strings.Contains(name, "${") {
		name = os.ExpandEnv(name)
	}
	if name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")); !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(beside), name)
	}
	// SUMO writes a space in a path as %20.
	if unescaped, err := url.PathUnescape(name); err == nil && !exists(name) && exists(unescaped) {
		return unescaped
	}
	return name
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
