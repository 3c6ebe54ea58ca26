package cli

import (
	"path/filepath"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/importers"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/spf13/cobra"
)

func initCommand() *cobra.Command {
	var path string
	var vehicles int
	var force bool
	cmd := &cobra.Command{
		Use: "init MAP", Short: "Write a commented scenario with guessed households and exits", Args: argumentsAsInUse,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkRange(cmd, "vehicles", vehicles, limits.Vehicles); err != nil {
				return err
			}
			if importers.IsMap(path) {
				return problem.In(path, "is the name of a map; give the scenario a name such as town.yaml")
			}
			if err := checkNewFiles(force, path); err != nil {
				return err
			}
			content, guesses, err := scenarios.Init(args[0], filepath.Dir(path), vehicles)
			if err != nil {
				return err
			}
			schema, err := scenarios.Schema()
			if err != nil {
				return err
			}
			schemaPath := filepath.Join(filepath.Dir(path), schemaName)
			if err := writeNewFiles(atomicfile.Of(schemaPath, schema), atomicfile.Of(path, []byte(schemaComment+content))); err != nil {
				return err
			}
			printGuesses(cmd.OutOrStdout(), guesses)
			say(cmd.OutOrStdout(), "Wrote %s, and %s for editors. Correct the guesses, then: evacsim run %s", path, schemaPath, shellLine(path))
			return nil
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "scenario.yaml", "the `FILE` to write")
	cmd.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	addVehiclesFlag(cmd, &vehicles)
	return cmd
}
