package cli

import (
	"path/filepath"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/spf13/cobra"
)

func generateCommand() *cobra.Command {
	return group("generate", "Write a synthetic town or benchmark network", townCommand(),
		benchmarkCommand(generate.Grid, "Write a benchmark: a square grid with roads a mile long"),
		benchmarkCommand(generate.GridLike, "Write a benchmark: a grid's nodes, joined at random"),
		benchmarkCommand(generate.Irregular, "Write a benchmark: random nodes, with as many roads as a grid"),
		benchmarkCommand(generate.Sparse, "Write a benchmark: random nodes, with two fifths of a grid's nodes and roads"),
	)
}

func townCommand() *cobra.Command {
	var options generate.TownOptions
	var output string
	var force bool
	cmd := &cobra.Command{
		Use: "town", Short: "Write a foothill town as OpenStreetMap XML, and a scenario beside it", Args: argumentsAsInUse,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkRange(cmd, "households", options.Households, limits.TownHouseholds); err != nil {
				return err
			}
			mapPath := output
			if filepath.Ext(output) == "" {
				mapPath = filepath.Join(output, "town.osm")
			}
			base, isOSM := strings.CutSuffix(mapPath, ".osm")
			if !isOSM {
				return problem.In(output, "the town is written as OpenStreetMap XML; give a name that ends in .osm, or a folder")
			}
			scenarioPath := base + ".yaml"
			if err := checkNewFiles(force, mapPath, scenarioPath); err != nil {
				return err
			}
			town := generate.Town(options)
			scenario := scenarios.ForTown(town, filepath.Base(mapPath))
			if err := writeNewFiles(atomicfile.Of(mapPath, town.OSM), atomicfile.Of(scenarioPath, []byte(scenario))); err != nil {
				return err
			}
			say(cmd.OutOrStdout(), "Wrote %s and %s. Next: evacsim run %s", mapPath, scenarioPath, shellLine(scenarioPath))
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&output, "output", "o", "town.osm", "the map's `FILE`, or a folder for town.osm")
	flags.Uint64Var(&options.Seed, "seed", 1, "the random seed `N` of the layout")
	flags.IntVar(&options.Households, "households", generate.DefaultHouseholds, "lay out streets for `N` households")
	flags.BoolVar(&force, "force", false, "replace the files if they exist")
	return cmd
}
