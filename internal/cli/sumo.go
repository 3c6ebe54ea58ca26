package cli

import (
	"io"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/exporters/sumo"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/spf13/cobra"
)

// sumoFlags ask for results in SUMO's formats.
type sumoFlags struct{ tripinfo, fcd, period string }

func (f *sumoFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.tripinfo, "tripinfo", "", "write each trip to this `FILE`, in SUMO's tripinfo format")
	cmd.Flags().StringVar(&f.fcd, "fcd", "", "write every vehicle's positions to this `FILE`, as SUMO's floating car data")
	cmd.Flags().StringVar(&f.period, "fcd-period", "", "the `TIME` between two positions (default every step)")
}

// begin starts the files that were asked for. The caller must discard those that it returns, also with an error.
func (f *sumoFlags) begin(
	cmd *cobra.Command, folder *results.Folder, scenario *scenarios.Scenario, setup *sim.Setup, from engine.Time,
) (files []*sumo.File, err error) {
	period := setup.Habits.Step
	if cmd.Flags().Changed("fcd-period") {
		if !cmd.Flags().Changed("fcd") {
			return nil, usageError(cmd, "--fcd-period needs --fcd")
		}
		if period, err = parseInterval("--fcd-period", f.period, period); err != nil {
			return nil, err
		}
	}
	if err := checkFrames("--fcd-period", period, setup.Until); err != nil && cmd.Flags().Changed("fcd") {
		return nil, err
	}
	for _, output := range []struct {
		flag, path string
		record     func(io.Writer) sumo.Recorder
	}{
		{"tripinfo", f.tripinfo, func(w io.Writer) sumo.Recorder { return sumo.NewTripinfo(w, scenario, setup) }},
		{"fcd", f.fcd, func(w io.Writer) sumo.Recorder { return sumo.NewFCD(w, scenario, setup, from, period) }},
	} {
		if !cmd.Flags().Changed(output.flag) {
			continue
		}
		if output.path == "" {
			return files, usageError(cmd, "--%s needs the name of a file", output.flag)
		}
		if err := folder.CheckOther(output.path); err != nil {
			return files, err
		}
		file, err := sumo.Create(output.path, output.record)
		if err != nil {
			return files, err
		}
		files = append(files, file)
	}
	return files, nil
}
