//go:build linux

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const cappedTown = `mode: meso
network: {file: town.osm}
demand: [{name: hill, node: 6, vehicles: 40}]
shelters: [{node: 5}]
departure: {curve: gamma, mean: 10min}
`

// capped is a folder with a small town, in which evacsim runs as a process under the kernel's limits.
type capped struct {
	*testing.T
	folder string
}

func newCapped(t *testing.T) capped {
	c := capped{t, t.TempDir()}
	roads, err := os.ReadFile(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	c.must(err)
	c.write("town.osm", string(roads))
	c.write("town.yaml", cappedTown)
	return c
}

func (c capped) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

func (c capped) path(name string) string { return filepath.Join(c.folder, name) }

func (c capped) write(name, content string) {
	c.must(os.WriteFile(c.path(name), []byte(content), 0o666))
}

// command takes the options of ulimit, and arguments as a shell reads them.
func (c capped) command(ulimit, arguments string) *exec.Cmd {
	cmd := exec.Command("sh", "-c", "ulimit "+ulimit+" && exec evacsim "+arguments)
	cmd.Dir, cmd.Env = c.folder, append(os.Environ(), "GOMAXPROCS=2") // each thread's stack counts as memory
	return cmd
}

func (c capped) run(ulimit, arguments string) (status int, complaint string) {
	var stderr strings.Builder
	cmd := c.command(ulimit, arguments)
	cmd.Stderr = &stderr
	c.must(cmd.Start())
	_ = cmd.Wait() // the status tells
	return cmd.ProcessState.ExitCode(), stderr.String()
}
