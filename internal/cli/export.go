package cli

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/exporters/geojson"
	"github.com/evacsim/evacsim/internal/exporters/gmns"
	"github.com/evacsim/evacsim/internal/exporters/sumo"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/spf13/cobra"
)

func exportCommand() *cobra.Command {
	var flags scenarioFlags
	var format, folder string
	cmd := &cobra.Command{
		Use: "export SCENARIO", Short: "Write a scenario for another simulator or a GIS", Args: argumentsAsInUse,
		Example: "  evacsim export town.yaml --to sumo -o town-sumo",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case format == "":
				return usageError(cmd, "the format is missing, as in --to sumo")
			case !slices.Contains([]string{"sumo", "gmns", "geojson", "handouts"}, format):
				return problem.In("", "--to: unknown format %q; use sumo, gmns, geojson or handouts", format)
			case folder == "":
				return usageError(cmd, "-o needs the name of a folder")
			case format == "handouts":
				return exportHandouts(cmd, &flags, args[0], folder)
			}
			return export(cmd, &flags, args[0], format, folder)
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&format, "to", "", "the `FORMAT`: sumo, gmns, geojson, or handouts for the sheets and lists of a --plan")
	cmd.Flags().StringVarP(&folder, "output", "o", "export", "the `DIR` for the files")
	return cmd
}

// exportFiles returns a scenario's files in a format, and says what they leave out.
func exportFiles(scenario *scenarios.Scenario, input, format, folder string) (files []atomicfile.File, omissions []string, err error) {
	switch setup := scenario.Setup(scenario.Seed); {
	case format == "sumo" && setup.Itineraries != nil:
		err = problem.In(input, "is a SUMO configuration already; give it to sumo as it is")
	case format == "sumo":
		files, omissions = sumo.Export(setup, folder)
	case format == "gmns":
		files, omissions = gmns.Export(scenario.Name, setup, folder)
		err = checkNoOtherTables(folder)
	case setup.Network.Projection == nil:
		err = problem.In(input, "its map has no place on Earth, and GeoJSON has only longitudes and latitudes; set network.crs, or use --to gmns")
	default:
		files, omissions = geojson.Export(setup, folder)
	}
	return files, omissions, err
}

// checkNoOtherTables refuses the folder of another GMNS network, whose tables would be read with the export's.
func checkNoOtherTables(folder string) error {
	for _, name := range []string{"lane.csv", "segment.csv", "geometry.csv"} {
		if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
			return problem.In(folder, "holds %s of another GMNS network; choose another folder", name)
		}
	}
	return nil
}

// exportMarks has, for each format, a file that every export writes and some text near its start that others' files lack.
var exportMarks = map[string]struct{ file, text string }{
	"sumo":    {sumo.NetconvertConfig, `<node-files value="network.nod.xml"/>`},
	"gmns":    {"link.csv", ",source_link_id"},
	"geojson": {"roads.geojson", `{"type":"FeatureCollection","attribution":`},
}

func checkOnlyAnExportIsReplaced(files []atomicfile.File, format, folder string) error {
	mark := exportMarks[format]
	if marked, err := os.Open(filepath.Join(folder, mark.file)); err == nil {
		defer marked.Close()
		if start, _ := io.ReadAll(io.LimitReader(marked, 1<<10)); strings.Contains(string(start), mark.text) {
			return nil
		}
	}
	for _, file := range files {
		if _, err := os.Stat(file.Path); err == nil {
			return problem.In(file.Path, "is no part of an earlier export, and would be replaced; choose another folder")
		}
	}
	return nil
}

func export(cmd *cobra.Command, flags *scenarioFlags, input, format, folder string) error {
	scenario, err := flags.load(cmd, input)
	if err != nil {
		return err
	}
	files, omissions, err := exportFiles(scenario, input, format, folder)
	if err != nil {
		return err
	}
	replaced := files
	if format == "sumo" {
		replaced = append(replaced, atomicfile.File{Path: filepath.Join(folder, sumo.NetworkFile)})
	}
	for _, file := range replaced {
		if target, err := os.Stat(file.Path); err == nil && slices.ContainsFunc(scenario.Inputs, func(input string) bool {
			info, err := os.Stat(input)
			return err == nil && os.SameFile(info, target)
		}) {
			return problem.In(file.Path, "is an input of this scenario, and the export would replace it; choose another folder")
		}
	}
	if err := checkOnlyAnExportIsReplaced(files, format, folder); err != nil {
		return err
	}
	if err := writeNewFiles(files...); err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	printGuesses(out, scenario.Guesses)
	say(out, "Not carried over:")
	for _, omission := range omissions {
		say(out, "  %s", omission)
	}
	if format != "sumo" {
		say(out, "The files are in %s.", folder)
		return nil
	}
	say(out, "The files are in %s. To run them:", folder)
	say(out, "  netconvert -c %s", shellLine(filepath.Join(folder, sumo.NetconvertConfig)))
	say(out, "  sumo -c %s", shellLine(filepath.Join(folder, sumo.SUMOConfig)))
	return nil
}
