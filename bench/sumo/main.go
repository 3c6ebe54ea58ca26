// Command sumo runs evacsim and SUMO on the same scenarios, and prints their times, memory and mean trips side by side.
//
//	go run ./bench/sumo [flags] [FILE.sumocfg ...]
//
// It runs from the checkout, and needs SUMO's programs on the PATH.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

type settings struct {
	seeds, repeats, threads int
	vehicles                int // of a generated workload; 0 for its usual number
	meso                    bool
	keep, sweep             string
	runs                    int // of the sweep
	grids                   []int
	towns, configs          []string
}

func main() {
	serveAsStopwatch()
	var s settings
	flag.IntVar(&s.seeds, "seeds", 1, "run the seeds from 1 to `N`")
	flag.IntVar(&s.repeats, "repeats", 1, "run each seed `N` times, and count the quickest")
	flag.IntVar(&s.threads, "threads", runtime.GOMAXPROCS(0), "give evacsim `N` threads")
	flag.IntVar(&s.vehicles, "vehicles", 0, "put `N` vehicles in each generated workload, in place of 5000 on a grid and 4000 in a town")
	flag.BoolVar(&s.meso, "meso", false, "run both programs in their mesoscopic modes")
	flag.StringVar(&s.keep, "keep", "", "keep the generated workloads in `DIR`")
	flag.StringVar(&s.sweep, "sweep", "", "in place of any workloads, set a mesoscopic sweep of the scenario in `FILE` against five of SUMO's runs")
	flag.IntVar(&s.runs, "runs", 1000, "give the sweep `N` runs")
	flag.Func("grid", "generate a signalled grid of `N` by N junctions (repeatable)", func(value string) error {
		size, err := strconv.Atoi(value)
		if s.grids = append(s.grids, size); err != nil || size < 2 {
			return errors.New("give a whole number of 2 or more")
		}
		return nil
	})
	flag.Func("town", "generate the evacuation of an OpenStreetMap `FILE` (repeatable)", func(path string) error {
		s.towns = append(s.towns, path)
		return nil
	})
	flag.Parse()
	if s.configs = flag.Args(); (len(s.configs)+len(s.grids)+len(s.towns) == 0) == (s.sweep == "") || min(s.seeds, s.repeats, s.threads, s.runs) < 1 || s.vehicles < 0 {
		fmt.Fprintln(os.Stderr, "give -grid, -town or, after the flags, some .sumocfg files, or else -sweep; counts must be positive")
		flag.PrintDefaults()
		os.Exit(2)
	}
	if err := s.run(os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func (s *settings) run(out, progress io.Writer) error {
	scratch, err := os.MkdirTemp("", "evacsim-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := bench{settings: s, scratch: scratch}
	if err := b.build(); err != nil {
		return err
	} else if s.sweep != "" {
		return b.compareSweep(out)
	}
	workloads, err := s.workloads(scratch)
	if err != nil {
		return err
	}
	var rows []row
	for _, w := range workloads {
		fmt.Fprintln(progress, "running", w.name)
		r, err := b.compare(w)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		rows = append(rows, r)
	}
	return printTable(out, rows)
}

type workload struct{ name, config string }

func (s *settings) workloads(scratch string) (workloads []workload, err error) {
	if s.keep != "" {
		scratch = s.keep
	}
	generate := func(name string, write func(folder string) error) {
		folder := filepath.Join(scratch, name)
		if err == nil {
			err = os.MkdirAll(folder, 0o777)
		}
		if err == nil {
			err = write(folder)
		}
		workloads = append(workloads, workload{name, filepath.Join(folder, configFile)})
	}
	for _, size := range s.grids {
		generate("grid"+strconv.Itoa(size), func(folder string) error { return writeGrid(folder, size, s.vehicles) })
	}
	for _, path := range s.towns {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		generate(name, func(folder string) error { return writeTown(folder, path, s.vehicles) })
	}
	for _, path := range s.configs {
		workloads = append(workloads, workload{filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)), path})
	}
	return workloads, err
}
