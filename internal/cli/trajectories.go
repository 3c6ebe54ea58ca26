package cli

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/trajectories"
	"github.com/spf13/cobra"
)

type trajectoryFlags struct{ path, interval string }

func (f *trajectoryFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "trajectories", "", "write every vehicle's positions to this CSV `FILE`")
	cmd.Flags().StringVar(&f.interval, "trajectory-interval", "", "the `TIME` between two positions (default 1s)")
}

func (f *trajectoryFlags) begin(cmd *cobra.Command, folder *results.Folder, setup *sim.Setup) (*trajectories.File, error) {
	if f.path == "" {
		return nil, usageError(cmd, "--trajectories needs the name of a file")
	}
	step := setup.Habits.Step
	interval := engine.Second.RoundUp(step)
	if f.interval != "" {
		var err error
		if interval, err = parseInterval("--trajectory-interval", f.interval, step); err != nil {
			return nil, err
		}
	}
	if err := checkFrames("--trajectory-interval", interval, setup.Until); err != nil {
		return nil, err
	} else if err := folder.CheckOther(f.path); err != nil {
		return nil, err
	}
	file, err := trajectories.Create(f.path, setup, interval)
	if err != nil {
		return nil, problem.In("", "%v", err)
	}
	return file, nil
}
