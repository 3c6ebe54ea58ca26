package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	exporter "github.com/evacsim/evacsim/internal/exporters/sumo"
	"github.com/evacsim/evacsim/internal/units"
)

// compareSweep sets mesoscopic sweeps of a scenario against five of SUMO's microscopic runs of its export, one after another.
// The smaller sweep shows whether memory grows with the runs.
func (b *bench) compareSweep(out io.Writer) error {
	const theirRuns = 5
	scenario, err := filepath.Abs(b.sweep)
	if err != nil {
		return err
	}
	exported := filepath.Join(b.scratch, "exported")
	if err := call("", b.evacsim, "export", scenario, "--to", "sumo", "-o", exported); err != nil {
		return err
	} else if err := call(exported, "netconvert", "-c", exporter.NetconvertConfig, "--xml-validation=never"); err != nil {
		return err
	}
	var theirs measurement
	for seed := 1; seed <= theirRuns; seed++ {
		m, err := b.quickest("sumo", "-c", filepath.Join(exported, exporter.SUMOConfig), "--seed", strconv.Itoa(seed),
			// With an end, SUMO would go on stepping over empty roads after the last arrival.
			"--end=-1", "--no-step-log", "--no-warnings", "--xml-validation=never")
		if err != nil {
			return err
		}
		theirs.seconds, theirs.cpu, theirs.megabytes = theirs.seconds+m.seconds, theirs.cpu+m.cpu, max(theirs.megabytes, m.megabytes)
	}
	fmt.Fprint(out, "| program | runs | threads | wall, s | CPU, s | MB |\n| --- | --- | --- | --- | --- | --- |\n")
	row := func(program string, runs, threads int, m measurement) {
		fmt.Fprintf(out, "| %s | %s | %d | %.1f | %.1f | %.0f |\n", program, units.FormatCount(runs), threads, m.seconds, m.cpu, m.megabytes)
	}
	row("SUMO, micro", theirRuns, 1, theirs)
	for _, runs := range []int{max(b.runs/10, 1), b.runs} {
		ours, err := b.runSweep(scenario, runs)
		if err != nil {
			return err
		}
		row("evacsim sweep, meso", runs, b.threads, ours)
	}
	return nil
}

// runSweep measures once, since a repeat would find every run stored.
func (b *bench) runSweep(scenario string, runs int) (measurement, error) {
	folder, err := os.MkdirTemp(b.scratch, "sweep")
	if err != nil {
		return measurement{}, err
	}
	file := filepath.Join(folder, "sweep.yaml")
	if err := os.WriteFile(file, fmt.Appendf(nil, "format: 1\nscenario: %q\nseeds: %d\n", scenario, runs), 0o666); err != nil {
		return measurement{}, err
	}
	return timed(b.evacsim, "sweep", file, "--mode", "meso", "-o", folder, "--quiet", "--threads", strconv.Itoa(b.threads))
}
