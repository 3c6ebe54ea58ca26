package cli

import (
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/spf13/cobra"
)

// schemaName is that of the copy that init writes. Editors find it by schemaComment, whose path is relative to the scenario.
const (
	schemaName    = "evacsim.schema.json"
	schemaComment = "# yaml-language-server: $schema=./" + schemaName + "\n"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of a scenario, with which editors complete and check it", Args: argumentsAsInUse,
		Long: "Print the JSON Schema of a scenario, with which editors complete and check it.\nSave it as " + schemaName +
			" beside a scenario, and start the scenario with this line, as init does:\n\n  " + schemaComment,
		RunE: func(cmd *cobra.Command, _ []string) error {
			schema, err := scenarios.Schema()
			if err == nil {
				_, err = cmd.OutOrStdout().Write(schema)
			}
			return err
		},
	}
}
