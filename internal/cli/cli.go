// Package cli is the command line: flags, progress and printing.
package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// Exit statuses.
const (
	exitDone     = 0
	exitFailure  = 1
	exitBadInput = 2
)

// Main runs a command and returns its exit status.
func Main(args []string, stdout, stderr io.Writer) int {
	root := group("evacsim", "Simulate the evacuation of a town by road",
		runCommand(), demoCommand(), initCommand(), checkCommand(), planCommand(), validateCommand(), compareCommand(), sweepCommand(),
		inspectCommand(), exportCommand(), generateCommand(), downloadCommand(), schemaCommand(), versionCommand())
	root.Version, root.SilenceErrors, root.SilenceUsage = results.Version(), true, true
	root.SetVersionTemplate("evacsim {{.Version}}\n")
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read the process's own
	out := &checkedOutput{Writer: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	root.SetFlagErrorFunc(explainFlagError)
	err := errors.Join(root.Execute(), out.failure())
	if err == nil {
		return exitDone
	}
	for _, each := range flatten(err) {
		say(stderr, "error: %v", each)
	}
	if problem.IsInput(err) {
		return exitBadInput
	}
	return exitFailure
}

// flatten lists the errors that were joined into one.
func flatten(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	for _, each := range joined.Unwrap() {
		all = append(all, flatten(each)...)
	}
	return all
}

// say prints one line. Everything goes through it, since names from maps and scenarios could steer a terminal.
func say(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, text.Printable(fmt.Sprintf(format, args...)))
}

func usageError(cmd *cobra.Command, format string, args ...any) error {
	return problem.In("", "%s; see %q", fmt.Sprintf(format, args...), cmd.CommandPath()+" --help")
}

// group makes a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	parent := &cobra.Command{Use: name, Short: short, Args: cobra.ArbitraryArgs, FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true}}
	parent.AddCommand(commands...)
	var names []string
	for _, command := range commands {
		names = append(names, command.Name())
	}
	parent.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usageError(cmd, "a command is missing; use %s", suggest.List(names, "or"))
		}
		return problem.In("", "unknown command %q; %s", args[0], suggest.Remedy(args[0], names))
	}
	return parent
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	var invalid *pflag.InvalidValueError
	switch {
	case errors.As(err, &invalid) && strings.HasPrefix(invalid.GetFlag().Value.Type(), "bool"):
	case errors.As(err, &invalid):
		return problem.In("", "--%s: %q is not a whole number in range; write one such as 8", invalid.GetFlag().Name, invalid.GetValue())
	case errors.As(err, &unknown) && unknown.GetSpecifiedShortnames() == "":
		var names []string
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
		if nearest, found := suggest.Nearest(unknown.GetSpecifiedName(), names); found {
			return problem.In("", "unknown flag --%s; did you mean --%s?", unknown.GetSpecifiedName(), nearest)
		}
	}
	return usageError(cmd, "%v", err)
}

// argumentsAsInUse requires the arguments that a command's Use line shows.
func argumentsAsInUse(cmd *cobra.Command, args []string) error {
	wanted := strings.Fields(cmd.Use)[1:]
	switch {
	case len(args) < len(wanted):
		return usageError(cmd, "%s is missing", wanted[len(args)])
	case len(args) > len(wanted):
		return usageError(cmd, "%q is one argument too many", args[len(wanted)])
	}
	return nil
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: argumentsAsInUse,
		Run: func(cmd *cobra.Command, _ []string) { say(cmd.OutOrStdout(), "evacsim %s", results.Version()) },
	}
}
