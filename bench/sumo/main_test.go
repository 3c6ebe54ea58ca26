package main

import (
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/generate"
	"github.com/evacsim/evacsim/internal/importers/sumo/sumotest"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
)

func TestMain(m *testing.M) {
	serveAsStopwatch()
	m.Run()
}

func TestBothProgramsRunEveryKindOfWorkload(t *testing.T) {
	folder := sumotest.NewFolder(t)
	folder.Grid(1)
	folder.Write("flow.xml", `<routes><flow id="f" from="A0B0" to="B0C0" period="10" number="40"/></routes>`)
	config := folder.Scenario(`<include href="flow.xml"/>`, `<inductionLoop id="d" lane="A0B0_0" pos="9" period="9000" file="counts.xml"/>`,
		`<begin value="500"/><end value="600"/><log value="log.txt"/>`)
	town := folder.Write("town.osm", string(generate.Town(generate.TownOptions{Seed: 1, Households: 300}).OSM))
	before, _ := os.ReadDir(folder.Path(""))

	var table strings.Builder
	s := settings{seeds: 1, repeats: 1, threads: 1, vehicles: 40, grids: []int{3}, towns: []string{town}, configs: []string{config}}
	if err := s.run(&table, io.Discard); err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(table.String()), "\n")[2:]
	for _, row := range rows {
		cells := strings.Fields(strings.ReplaceAll(row, "|", ""))
		difference, err := strconv.ParseFloat(strings.TrimSuffix(cells[11], "%"), 64)
		if len(rows) != 3 || cells[1] != "40" || cells[2] != "40" || err != nil || max(difference, -difference) > 15 {
			t.Errorf("%s", &table)
		}
	}
	if after, _ := os.ReadDir(folder.Path("")); len(after) != len(before) {
		t.Errorf("the scenario's folder now has %v", after)
	}
}

// The last is oversaturated, where SUMO's own seeds differ by 7%.
func TestSlowMeanTripAgreesWithSUMOInRealCities(t *testing.T) {
	testenv.Slow(t)
	testenv.Program(t, "sumo")
	b := bench{settings: &settings{seeds: 3, repeats: 1, threads: 1}, scratch: t.TempDir()}
	if err := b.build(); err != nil {
		t.Fatal(err)
	}
	for name, tolerance := range map[string]float64{"cologne1": 0.1, "cologne8": 0.1, "ingolstadt7": 0.15} {
		r, err := b.compare(workload{name, testenv.Shared(t, "data/sumo/"+name+"/"+name+".sumocfg")})
		if err != nil || math.Abs(r.evacsim.arrived-r.sumo.arrived) > 0.1 || math.Abs(r.evacsim.trip/r.sumo.trip-1) > tolerance {
			t.Errorf("%+v, %v", r, err)
		}
	}
}

func TestSlowASweepIsSetAgainstSUMO(t *testing.T) {
	testenv.Slow(t)
	folder := sumotest.NewFolder(t)
	town := generate.Town(generate.TownOptions{Seed: 1, Households: 30})
	folder.Write("town.osm", string(town.OSM))
	var table strings.Builder
	s := settings{repeats: 1, threads: 1, runs: 20, sweep: folder.Write("town.yaml", scenarios.ForTown(town, "town.osm"))}
	if err := s.run(&table, io.Discard); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"| SUMO, micro | 5 | 1 |", "| evacsim sweep, meso | 2 | 1 |", "| evacsim sweep, meso | 20 | 1 |"} {
		if !strings.Contains(table.String(), row) {
			t.Errorf("there is no %q in\n%s", row, &table)
		}
	}
}
