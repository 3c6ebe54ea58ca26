package sweep

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/sweep/design"
)

// The town's file begins with a sketch. Node 6 is at its north-west, and 12 at its south-east.
const town = `mode: meso
network: {file: town.osm}
demand: [{name: hill, node: 6, vehicles: 20}, {name: low, node: 12, vehicles: 10}]
shelters: [{node: 5}]
departure: {curve: gamma, mean: 30min}
`

type workplace struct {
	*testing.T
	folder string
}

func newWorkplace(t *testing.T) workplace {
	w := workplace{t, t.TempDir()}
	roads, err := os.ReadFile(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	w.must(err)
	w.write("town.osm", string(roads))
	w.write("town.yaml", town)
	return w
}

func (w workplace) must(err error) {
	if w.Helper(); err != nil {
		w.Fatal(err)
	}
}

func (w workplace) path(name string) string { return filepath.Join(w.folder, name) }

func (w workplace) write(name, content string) {
	w.must(os.WriteFile(w.path(name), []byte(content), 0o666))
}

func (w workplace) open(content string) *Sweep {
	w.Helper()
	w.write("sweep.yaml", "scenario: town.yaml\n"+content)
	d, err := design.Read(w.path("sweep.yaml"))
	w.must(err)
	s, err := Load(d, w.path("out"))
	w.must(err)
	w.Cleanup(s.Close)
	w.must(s.Open())
	return s
}

// sweep returns how many runs it had to make.
func (w workplace) sweep(content string) (made int) {
	w.Helper()
	s := w.open(content)
	defer s.Close()
	w.must(s.Run(w.Context(), 0, s.Runs(), 1, func(step Step) {
		if step.Made {
			made++
		}
	}))
	_, err := s.Merge()
	w.must(err)
	return made
}

type row map[string]string

func (r row) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// table returns the rows that have some cells, given as column=text.
func (w workplace) table(name string, cells ...string) (rows []row) {
	w.Helper()
	content, err := os.ReadFile(w.path("out/" + name))
	w.must(err)
	lines, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	w.must(err)
	for _, line := range lines[1:] {
		r, matches := row{}, true
		for i, cell := range line {
			r[lines[0][i]] = cell
		}
		for _, cell := range cells {
			column, want, _ := strings.Cut(cell, "=")
			matches = matches && r[column] == want
		}
		if len(r) < len(line) {
			w.Fatalf("%s has a column twice: %v", name, lines[0])
		} else if matches {
			rows = append(rows, r)
		}
	}
	return rows
}

func (w workplace) near(what string, got, want float64) {
	if w.Helper(); !(math.Abs(got-want) <= 1e-4*max(1, math.Abs(want))) {
		w.Errorf("%s is %v, want %v", what, got, want)
	}
}

func meanAndError(rows []row, column string) (mean, standardError float64) {
	n, squares := float64(len(rows)), 0.0
	for _, r := range rows {
		mean += r.number(column) / n
	}
	for _, r := range rows {
		squares += math.Pow(r.number(column)-mean, 2)
	}
	return mean, math.Sqrt(squares / (n - 1) / n)
}

func TestEachRowIsTheRunThatItNames(t *testing.T) {
	w := newWorkplace(t)
	w.sweep("seeds: [4, 9]\ngrid: {mode: [meso, micro], planner: [null, {name: rolling-horizon, iterations: 1}]}\nsample: {count: 2, departure.mean: {from: 1min, to: 5min}}")
	rows := w.table(RunsName, "status=done")
	if len(rows) != 16 {
		t.Fatalf("there are %d rows", len(rows))
	}
	for _, r := range rows {
		var options scenarios.Options
		for _, key := range []string{"mode", "planner", "departure.mean", "seed"} {
			options.Overrides = append(options.Overrides, scenarios.ParseOverride(key+"="+r[key]))
		}
		alone, err := scenarios.Load(w.path("town.yaml"), options)
		w.must(err)
		setup := alone.Setup(alone.Seed)
		w.must(planners.Prepare(t.Context(), setup, nil))
		want := results.Summarize(&results.Run{Result: sim.New(setup, sim.Options{}).Run(t.Context())})
		if r.number("mean_travel_s") != *want.MeanTravel || r.number("ete90_s") != *want.ETE90 || (r["orders.given"] == "") != (want.Orders == nil) {
			t.Errorf("got %v, want %+v", r, want)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	const content = "seeds: 3\ngrid: {network.signals: [fixed, actuated]}\nsample: {count: 4, fire.spread.rate: {from: 1m/min, to: 20m/min}}"
	var tables []string
	for _, threads := range []int{1, 5} {
		w := newWorkplace(t)
		w.write("town.yaml", town+"fire: {ignitions: [{node: 3}], spread: {rate: 1m/min}}\n")
		s := w.open(content)
		w.must(s.Run(t.Context(), 0, s.Runs(), threads, func(Step) {}))
		summary, err := s.Merge()
		if w.must(err); summary.Finished != 24 {
			t.Fatalf("failures: %v", summary.Failures)
		}
		tables = append(tables, fmt.Sprint(w.table(RunsName), w.table(MeansName), w.table(NeighbourhoodsName)))
	}
	if tables[0] != tables[1] {
		t.Error("the tables differ")
	}
}

func TestIntervals(t *testing.T) {
	const t4 = 2.776445 // Student's t for 4 degrees of freedom
	w := newWorkplace(t)
	check := func(got row, over []row) {
		t.Helper()
		mean, standardError := meanAndError(over, "ete90_s")
		w.near("the mean", got.number("mean"), mean)
		w.near("the low end", got.number("low95"), mean-t4*standardError)
		w.near("the high end", got.number("high95"), mean+t4*standardError)
	}
	w.sweep("seeds: 5\ngrid: {until: [9h, 53min]}")
	check(w.table(MeansName, "until=9h", "figure=ete90_s")[0], w.table(RunsName, "until=9h"))
	late := w.table(RunsName, "until=53min", "ete90_s=")
	if got := w.table(MeansName, "until=53min", "figure=ete90_s")[0]; len(late)%5 == 0 || got["mean"]+got["low95"] != "" || got["missing"] != fmt.Sprint(len(late)) {
		t.Errorf("with %d of 5 seeds cut short, the mean is %v", len(late), got)
	}

	const sample = "sample: {count: 5, departure.mean: {from: 1min, to: 90min}}\n"
	w.sweep(sample)
	check(w.table(MeansName, "draw=all", "figure=ete90_s")[0], w.table(RunsName))
	// More seeds of the same five draws say no more about the other draws that there could have been.
	w.sweep(sample + "seeds: 30")
	pooled := w.table(MeansName, "draw=all", "figure=ete90_s")[0]
	_, ofDraws := meanAndError(w.table(MeansName, "figure=ete90_s")[:5], "mean")
	if margin := pooled.number("high95") - pooled.number("mean"); math.Abs(margin/(t4*ofDraws)-1) > 0.05 || pooled["runs"] != "150" {
		t.Errorf("the margin is %v, and that of the draws alone %v: %v", margin, t4*ofDraws, pooled)
	}
}

// A fire that starts on the hill takes all who live there before they are ready. One at the freeway is too slow to get to anybody.
func TestHowOftenANeighbourhoodIsOverrun(t *testing.T) {
	w := newWorkplace(t)
	w.write("town.yaml", town+"fire: {ignitions: [{node: 6}], spread: {rate: 1m/min}}\n")
	w.sweep("seeds: 2\ngrid: {demand.0.vehicles: [20, 40]}\nsample: {count: 12, fire.ignitions.0.node: [6, 30]}")
	share := float64(len(w.table(RunsName, "fire.ignitions.0.node=6"))) / 48
	if share == 0 || share == 1 || len(w.table(NeighbourhoodsName)) != 6 {
		t.Fatalf("the hill burns in %v of the runs, and the table is %v", share, w.table(NeighbourhoodsName))
	}
	for point, vehicles := range map[string]float64{"1": 20, "2": 40, "all": 30} {
		hill, low := w.table(NeighbourhoodsName, "point="+point, "neighbourhood=hill")[0], w.table(NeighbourhoodsName, "point="+point, "neighbourhood=low")[0]
		w.near("the hill's share", hill.number("overrun_share"), share)
		w.near("how often the fire reaches it", hill.number("reached_share"), share)
		w.near("its vehicles", hill.number("vehicles"), vehicles)
		w.near("its loss", hill.number("mean_overrun"), share*vehicles)
		w.near("the low road's shares", low.number("overrun_share")+low.number("reached_share"), 0)
		if math.Abs(hill.number("lat")-40.005)*111_195 > SquareSide/2 || math.Abs(hill.number("lon")+105.005)*85_180 > SquareSide/2 {
			t.Errorf("the hill is not in its square: %v", hill)
		}
		if point != "all" { // there are 12 independent fires, and not 24
			w.near("the most that the low road's share may be", low.number("high95"), 3.841459/(12+3.841459))
		}
	}
	if w.sweep("grid: {fire: [null]}"); fileExists(w.path("out/" + NeighbourhoodsName)) {
		t.Error("the neighbourhoods of an earlier sweep are left beside the new tables")
	}
}

func fileExists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestOnlyWhatIsMissingIsRun(t *testing.T) {
	w := newWorkplace(t)
	expect := func(why string, want int, content string) {
		t.Helper()
		if made := w.sweep(content); made != want {
			t.Errorf("%s: %d runs were made, want %d", why, made, want)
		}
	}
	const grid = "seeds: 3\ngrid: {departure.mean: [1min, 2min, 3min]}"
	expect("at first", 4, "seeds: 2\ngrid: {departure.mean: [3min, 1min]}")
	expect("with a seed and a value more", 5, grid)
	expect("with the same runs written otherwise", 0, "seeds: [3, 1]\ngrid:\n  departure.mean:\n  - '2min' # the middle\n")
	expect("again", 0, grid)
	whole := fmt.Sprint(w.table(RunsName))

	damage := []func(string) string{
		func(s string) string { return s[:len(s)/2] },
		func(string) string { return "" },
		func(s string) string { return strings.Replace(s, `"arrived":30`, `"arrived":31`, 1) },
	}
	w.must(filepath.WalkDir(w.path("out/store/runs"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || len(damage) == 0 {
			return err
		}
		content, err := os.ReadFile(path)
		w.must(os.WriteFile(path, []byte(damage[0](string(content))), 0o666))
		damage = damage[1:]
		return err
	}))
	if expect("with three records torn", 3, grid); fmt.Sprint(w.table(RunsName)) != whole {
		t.Error("the table is not as it was")
	}
	w.must(os.RemoveAll(w.path("out/store/settings")))
	expect("without the settings' records", 0, grid)

	moved := workplace{t, filepath.Join(t.TempDir(), "moved")}
	w.must(os.Rename(w.folder, moved.folder))
	w = moved
	expect("in another place", 0, grid)
}

func TestResultsOfOtherInputsAreNeverUsed(t *testing.T) {
	w := newWorkplace(t)
	expect := func(why string, runs, vehicles int) {
		t.Helper()
		if made := w.sweep("seeds: 2"); made != runs || len(w.table(RunsName, fmt.Sprint("vehicles.total=", vehicles))) != 2 {
			t.Errorf("%s: %d runs were made, want %d, and the table is %v", why, made, runs, w.table(RunsName))
		}
	}
	homes := func(name string, vehicles int) {
		w.write(name, fmt.Sprintf("lat,lon,vehicles\n40.005,-105,%d\n", vehicles))
	}
	expect("at first", 2, 30)
	homes("a.csv", 5)
	homes("b.csv", 7)
	t.Setenv("HOMES", "a.csv")
	w.write("town.yaml", strings.Replace(town, "{name: hill, node: 6, vehicles: 20}", `{file: "${HOMES}"}`, 1))
	expect("with another scenario", 2, 15)
	homes("a.csv", 6)
	expect("with other homes", 2, 16)
	homes("a.csv", 5)
	expect("with the homes put back", 0, 15)
	t.Setenv("HOMES", "b.csv")
	expect("with a variable that names another file", 2, 17)
	w.write("b.prj", "")
	expect("with an empty sidecar", 0, 17)
	w.write("b.prj", `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]`)
	expect("with a sidecar", 2, 17)
	this := programDigest
	programDigest = func() (string, error) { return "another", nil }
	expect("with another build", 2, 17)
	programDigest = this

	s := w.open("grid: {departure.mean: [1min, 2min]}")
	w.must(s.Run(t.Context(), 0, 1, 1, func(Step) {}))
	homes("b.csv", 70)
	if err := s.Run(t.Context(), 1, 2, 1, func(Step) {}); err == nil || !strings.Contains(err.Error(), "b.csv: has changed while the sweep was running") {
		t.Errorf("with homes that change half way, the error is %v", err)
	}
}

func TestMemoryDoesNotGrowWithTheRuns(t *testing.T) {
	const runs, settled = 700, 100
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	w := newWorkplace(t)
	s := w.open(fmt.Sprintf("sample: {count: %d, departure.mean: {from: 1s, to: 100s}}", runs))
	w.must(s.Run(t.Context(), 0, settled, 1, func(Step) {}))
	early, late := heap(), int64(0)
	w.must(s.Run(t.Context(), settled, runs, 1, func(step Step) {
		if step.Run == runs-1 {
			late = heap()
		}
	}))
	if each := (late - early) / (runs - settled); each > 100 {
		t.Errorf("each run leaves %d bytes", each)
	}
}
