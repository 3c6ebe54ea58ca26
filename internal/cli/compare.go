package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/report"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

type compareFlags struct {
	scenarioFlags
	entries         []entryFlag // in the order given, whatever their kind
	folder          string
	seeds, threads  int
	noReport, quiet bool
}

type entryFlag struct{ name, value string }

func compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use: "compare SCENARIO", Short: "Run planners, plans or variants on the same drivers, and say how they differ", Args: argumentsAsInUse,
		Example: "  evacsim compare town.yaml --planner nearest,rolling-horizon --plan ours.json\n" +
			"  evacsim compare town.yaml --variant 'wide: network.edits.0={road: Main Street, lanes: 2}'",
		RunE: func(cmd *cobra.Command, args []string) error { return f.compare(cmd, args[0]) },
	}
	f.registerSettings(cmd)
	flags := cmd.Flags()
	for name, usage := range map[string]string{
		"planner":  "compare the planners of these `NAMES`, parted by commas",
		"plan":     "compare the plan in `FILE`",
		"variant":  "compare the scenario with some changes, as `'NAME: key=value; key=value'`",
		"variants": "compare the variants that `FILE` lists",
	} {
		flags.Func(name, usage+" (repeatable; the first entry is the baseline)", func(value string) error {
			f.entries = append(f.entries, entryFlag{name, value})
			return nil
		})
	}
	flags.IntVar(&f.seeds, "seeds", 5, "simulate `N` seeds, counting up from the scenario's")
	flags.StringVarP(&f.folder, "output", "o", "comparison", "the `DIR` for the result files")
	flags.BoolVar(&f.noReport, "no-report", false, "write no "+report.ComparisonName)
	addRunFlags(cmd, &f.threads, &f.quiet)
	return cmd
}

func (e entryFlag) variants(cmd *cobra.Command) (all []comparison.Variant, warnings []string, err error) {
	switch {
	case strings.Trim(e.value, ", ") == "":
		return nil, nil, usageError(cmd, "--%s needs a value", e.name)
	case e.name == "plan":
		return []comparison.Variant{{Name: e.value, Plan: e.value}}, nil, nil
	case e.name == "variants":
		return comparison.ReadVariants(e.value)
	case e.name == "variant":
		v, err := comparison.ParseVariant(e.value)
		return []comparison.Variant{v}, nil, err
	}
	for _, name := range strings.Fields(strings.ReplaceAll(e.value, ",", " ")) {
		all = append(all, comparison.Variant{Name: name, Planner: name})
	}
	return all, nil, nil
}

func (f *compareFlags) loadEntries(cmd *cobra.Command, input string) (*comparison.Comparison, error) {
	options, err := f.read(cmd)
	problems := []error{err, checkRange(cmd, "seeds", f.seeds, limits.Seeds), checkRange(cmd, "threads", f.threads, limits.Threads)}
	if f.folder == "" {
		problems = append(problems, usageError(cmd, "-o needs the name of a folder"))
	}
	var variants []comparison.Variant
	var lists, warnings []string
	for _, entry := range f.entries {
		more, doubts, err := entry.variants(cmd)
		if variants, problems = append(variants, more...), append(problems, err); entry.name == "variants" {
			lists, warnings = append(lists, entry.value), append(warnings, doubts...)
		}
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	c, err := comparison.Load(input, options, variants)
	if err == nil {
		c.Inputs, c.Warnings = append(c.Inputs, lists...), append(warnings, c.Warnings...)
	}
	return c, err
}

var comparisonNames = []string{comparison.RunsName, comparison.DifferencesName, report.ComparisonName}

func (f *compareFlags) compare(cmd *cobra.Command, input string) error {
	c, err := f.loadEntries(cmd, input)
	if err != nil {
		return err
	}
	defer limitThreads(f.threads)()
	printWarnings(cmd, slices.Concat(c.Warnings, c.Cautions))
	// Listening starts before the folder exists, so that a script which waits for the folder can safely interrupt.
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	if err := results.CheckFolder(f.folder, c.Inputs, comparisonNames...); err != nil {
		return err
	}
	out, progressOut := outputs(cmd, f.quiet)
	printGuesses(out, c.Baseline().Scenario.Guesses)
	done, cautioned := 0, len(c.Cautions)
	cut := c.Run(ctx, f.seeds, f.threads, func(e *comparison.Entry, s *results.Summary) {
		done++
		say(progressOut, "run %d of %d: seed %d, %s: %s of %s out", done, f.seeds*len(c.Entries), s.Seed, e.Name,
			units.FormatCount(s.Vehicles.Arrived), units.FormatCount(s.Vehicles.Total))
	})
	printWarnings(cmd, c.Cautions[cautioned:])
	if cut == nil {
		return f.conclude(out, c, f.folder)
	} else if ctx.Err() != nil {
		cut = errors.New("interrupted")
	}
	if c.Seeds == 0 {
		return fmt.Errorf("%w; no seed was complete, so nothing was written", cut)
	}
	// The seeds that are complete are worth keeping, but not at the cost of an earlier comparison that was whole.
	partial := filepath.Join(f.folder, "partial")
	if err := results.CheckFolder(partial, c.Inputs, comparisonNames...); err != nil {
		return errors.Join(cut, err)
	} else if err := f.conclude(out, c, partial); err != nil {
		return errors.Join(cut, err)
	}
	return fmt.Errorf("%w; the first %d of %d seeds are in %s", cut, c.Seeds, f.seeds, partial)
}

// conclude prints the answer before it writes, so that a full disk does not lose that too.
func (f *compareFlags) conclude(out io.Writer, c *comparison.Comparison, folder string) error {
	printComparison(out, c)
	page := filepath.Join(folder, report.ComparisonName)
	differences := filepath.Join(folder, comparison.DifferencesName)
	set := atomicfile.Set{Files: []atomicfile.File{{Path: filepath.Join(folder, comparison.RunsName), Write: c.WriteRuns}}}
	if !f.noReport {
		set.Files = append(set.Files, atomicfile.File{Path: page, Write: func(w *bufio.Writer) error { return report.WriteComparison(w, c) }})
	} else if _, err := os.Stat(differences); err == nil { // so the page is an earlier comparison's
		set.Stale = []string{page}
	}
	set.Files = append(set.Files, atomicfile.File{Path: differences, Write: c.WriteDifferences})
	if err := set.Commit(); err != nil {
		return err
	}
	say(out, "Results are in %s", folder)
	if !f.noReport {
		say(out, "Open %s in a browser for the curves and every figure", page)
	}
	return nil
}
