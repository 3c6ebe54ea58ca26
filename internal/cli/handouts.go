package cli

import (
	"io"
	"strings"

	"github.com/evacsim/evacsim/internal/exporters/handout"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

// exportHandouts serves someone who has only a plan's file.
func exportHandouts(cmd *cobra.Command, flags *scenarioFlags, input, folder string) error {
	if flags.plan == "" || cmd.Flags().Changed("planner") {
		return usageError(cmd, "--to handouts needs --plan FILE and no --planner; evacsim plan writes a planner's")
	}
	options, err := flags.read(cmd)
	if err != nil {
		return err
	}
	planned, err := scenarios.LoadPlanned(input, flags.plan, options)
	if err != nil {
		return err
	}
	scenario, err := planned.Runnable()
	if err != nil {
		return err
	}
	printWarnings(cmd, scenario.Warnings)
	if err := makeFolder(folder); err != nil {
		return err
	}
	written, err := handout.For(flags.plan, folder, planned.Inputs).Write(planned, planned.Setup(planned.Seed), plans.Remarks{})
	if err != nil {
		return err
	}
	printGuesses(cmd.OutOrStdout(), planned.Guesses)
	printHandouts(cmd.OutOrStdout(), written)
	return nil
}

func printHandouts(w io.Writer, written handout.Written) {
	say(w, "To issue it, with %s, %s and %s to staff:", units.Count(written.Zones, "zone"), units.Count(written.Stretches, "reversal"), units.Count(written.Junctions, "junction"))
	say(w, "  %s", strings.Join(written.Paths, ", "))
	if written.OffEarth {
		say(w, "  There is no GeoJSON, since the map has no place on Earth; network.crs gives it one.")
	}
}
