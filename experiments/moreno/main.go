// Command moreno repeats the experiments of Moreno, Bélanger, Cherkesly and Rancourt, "Evacuation network design and planning
// under traffic congestion", on generated instances. It prints the tables of docs/network-design.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/generate"
)

// table has a row of figures for each instance, and prints their means.
type table struct {
	columns []string
	measure func(*instance) []float64
}

var tables = map[string]table{
	"search":     {[]string{"gap to the flow bound, %", "proven optimal, %", "seconds", "micro over promised clearance"}, measureSearch},
	"exact":      {[]string{"finished, %", "search above the bound, %", "exact above the bound, %", "seconds"}, measureExact},
	"congestion": {congestionColumns, measureCongestion},
}

func main() {
	name := flag.String("table", "congestion", "congestion, search or exact")
	sizes := flag.String("sizes", "3x12,4x9,6x6,4x15,5x12,6x10,6x20,8x15,10x12", "the areas, in miles")
	seeds := flag.Int("seeds", 1, "instances of each topology, size and layout")
	var settings []string
	flag.Func("set", "a scenario's `KEY=VALUE` for every plan; repeatable", func(s string) error {
		settings = append(settings, s)
		return nil
	})
	flag.Parse()
	if err := run(*name, strings.Split(*sizes, ","), *seeds, settings); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func run(name string, sizes []string, seeds int, settings []string) error {
	t, known := tables[name]
	if !known {
		return fmt.Errorf("there is no table %q; use congestion, search or exact", name)
	}
	folder, err := os.MkdirTemp("", "moreno")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var labels []string
	rows := map[string][][]float64{}
	for _, topology := range []generate.Topology{generate.Grid, generate.Irregular, generate.GridLike, generate.Sparse} {
		labels = append(labels, string(topology))
		for _, size := range sizes {
			options := generate.BenchmarkOptions{Topology: topology, Distance: 3}
			if _, err := fmt.Sscanf(size, "%dx%d", &options.Height, &options.Width); err != nil || min(options.Height, options.Width) < 3 {
				return fmt.Errorf("%q is no size; give one such as 6x10", size)
			}
			for k := range 2 * seeds {
				options.Surrounding, options.Seed = k%2 == 1, uint64(k/2+1)
				row, err := measure(context.Background(), t, options, folder, settings)
				if err != nil {
					return err
				}
				for _, label := range []string{string(topology), size, "all"} {
					rows[label] = append(rows[label], row)
				}
			}
		}
	}
	fmt.Printf("| | instances | %s |\n|%s\n", strings.Join(t.columns, " | "), strings.Repeat(" --- |", len(t.columns)+2))
	for _, label := range slices.Concat(labels, sizes, []string{"all"}) {
		fmt.Printf("| %s | %d |", label, len(rows[label]))
		for column := range t.columns {
			sum := 0.0
			for _, row := range rows[label] {
				sum += row[column]
			}
			fmt.Printf(" %.2f |", sum/float64(len(rows[label])))
		}
		fmt.Println()
	}
	return nil
}
