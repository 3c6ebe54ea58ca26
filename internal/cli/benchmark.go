package cli

import (
	"fmt"
	"strings"

	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

const benchmarkHelp = `

It is an instance of Moreno, Bélanger, Cherkesly and Rancourt, "Evacuation network design and planning under traffic
congestion": a planning network in GMNS, with scenario.yaml for the network-design planner. For each 100 square miles it
has 7 sources of 50 to 550 vehicles, and 10 shelters. The paper's sizes are 3x12, 4x9, 6x6, 4x15, 5x12, 6x10, 6x20,
8x15 and 10x12.

Layouts:
  aside        sources at one end and shelters at the other, as on a coast
  surrounding  sources in the middle and shelters on the outskirts, as in a valley`

type benchmarkFlags struct {
	generate.BenchmarkOptions
	folder, size, layout, distance string
	force                          bool
}

func benchmarkCommand(topology generate.Topology, short string) *cobra.Command {
	f := benchmarkFlags{BenchmarkOptions: generate.BenchmarkOptions{Topology: topology}}
	cmd := &cobra.Command{
		Use: string(topology), Short: short, Long: short + "." + benchmarkHelp, Args: argumentsAsInUse,
		Example: fmt.Sprintf("  evacsim generate %s --size 10x12 --layout surrounding -o case\n  evacsim plan case/scenario.yaml -o plan.json", topology),
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.folder, "output", "o", string(topology), "write into the folder `DIR`")
	flags.StringVar(&f.size, "size", "6x10", "the area in miles, as `HEIGHTxWIDTH`")
	flags.StringVar(&f.layout, "layout", "aside", "where sources and shelters lie: `NAME` is aside or surrounding")
	flags.StringVar(&f.distance, "distance", "3mi", "no shelter is nearer than `LENGTH` to a source")
	flags.Uint64Var(&f.Seed, "seed", 1, "the random seed `N` of the instance")
	flags.BoolVar(&f.force, "force", false, "replace the files if they exist")
	return cmd
}

func (f *benchmarkFlags) parse() error {
	const leastSide, mostSide, metresAMile = 3, limits.BenchmarkMiles, 1609.344
	_, _ = fmt.Sscanf(strings.ToLower(f.size), "%dx%d", &f.Height, &f.Width)
	if !strings.EqualFold(f.size, fmt.Sprintf("%dx%d", f.Height, f.Width)) || min(f.Height, f.Width) < leastSide || max(f.Height, f.Width) > mostSide {
		return problem.In("", "--size: %q is no size; give two numbers of miles from %d to %d, as in 10x12", f.size, leastSide, mostSide)
	}
	if f.Surrounding = f.layout == "surrounding"; !f.Surrounding && f.layout != "aside" {
		return problem.In("", "--layout: there is no layout %q; use aside or surrounding", f.layout)
	}
	metres, err := units.Length.Parse(f.distance)
	if err != nil {
		return problem.In("", "--distance: %v", err)
	} else if metres < 0 {
		return problem.In("", "--distance: %s is negative; give a length such as 3mi", f.distance)
	} else if f.folder == "" {
		return problem.In("", "-o needs the name of a folder")
	}
	f.Distance = float64(int(metres/metresAMile*1000+0.5)) / 1000
	return nil
}

func (f *benchmarkFlags) run(cmd *cobra.Command) error {
	if err := f.parse(); err != nil {
		return err
	}
	instance, err := generate.NewBenchmark(f.BenchmarkOptions)
	if err != nil {
		return problem.In("", "in %s miles, %v; lower --distance from %s, or raise --size", f.size, err, f.distance)
	}
	files := instance.Files(f.folder)
	for _, file := range files {
		if err := checkNewFiles(f.force, file.Path); err != nil {
			return err
		}
	}
	if err := writeNewFiles(files...); err != nil {
		return err
	}
	say(cmd.OutOrStdout(), "Wrote %s, with %s and %s. Next: evacsim plan %s", f.folder,
		units.Count(len(instance.Nodes), "node"), units.Count(len(instance.Roads), "road"), shellLine(files[0].Path))
	return nil
}
