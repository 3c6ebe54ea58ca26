package report

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/report/replay"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// leftHandSignal has changes of lane and far turns, at half a second a step.
func leftHandSignal() *towntest.Town {
	s := towntest.Tee(towntest.Highway("", 3, 3), towntest.Highway("", 2, 2), layout.Signal)
	s.Source.LeftHand = true
	town := s.Town()
	town.Habits.Step = engine.Second / 2
	for _, trip := range [][2]string{{"W", "S"}, {"W", "E"}, {"E", "W"}, {"S", "E"}} {
		town.Send(250, town.At(trip[0]), trip[1], 25*engine.Minute)
	}
	return town
}

func TestVehiclesAreReplayedWhereTheyDrove(t *testing.T) {
	lookAt := []int{400, 901, 1402}
	for name, run := range map[string]finished{
		// The closure has drivers leave the road and turn round.
		"demo":      runScenario(t, load(t, scenarios.Demo, "events=[{time: 10min, close: {road: Valley Highway}}]"), lookAt...),
		"left hand": runSetup(t, "", &leftHandSignal().Setup, lookAt...),
	} {
		t.Run(name, func(t *testing.T) {
			page := run.open(t)
			var count, aside int
			for _, second := range lookAt {
				shown := ask[map[string]orb.Point](page,
					`Object.fromEntries(evacsim.map.layers.find(l => l.onRoad).onRoad(%d).map(m => [m.vehicle.id, [m.front().x, m.front().y]]))`, second)
				if len(shown) != len(run.seen[second]) || len(shown) == 0 {
					t.Fatalf("at %d s the replay has %d vehicles, and the run had %d", second, len(shown), len(run.seen[second]))
				}
				for _, at := range run.seen[second] {
					// A tenth of a second's driving is allowed, and one that is changing lane is up to half a lane aside.
					gap := planar.Distance(shown[strconv.Itoa(int(at.Vehicle))], run.Setup.Network.PoseAt(at.Track, at.Pos).Point) - float64(at.Speed)/10
					if count++; gap > 1 {
						aside++
					}
					if gap > 2.5 {
						t.Errorf("at %d s vehicle %d is %.1f m from its place", second, at.Vehicle, gap)
					}
				}
			}
			if aside > count/20 {
				t.Errorf("%d of %d are over a metre from their place", aside, count)
			}
			if jump := ask[float64](page, longestJump); jump > 2 {
				t.Errorf("a vehicle moves %.1f m in a twentieth of a second", jump)
			}
		})
	}
}

const longestJump = `{
	const layer = evacsim.map.layers.find(l => l.onRoad), last = new Map();
	let longest = 0;
	for (let time = 900; time < 960; time += 0.05) {
		for (const motion of layer.onRoad(time)) {
			const ends = [motion.front(), motion.rear()];
			last.get(motion)?.forEach((p, i) => longest = Math.max(longest, Math.hypot(p.x - ends[i].x, p.y - ends[i].y)));
			last.set(motion, ends);
		}
	}
	longest
}`

func TestASampleIsDeclared(t *testing.T) {
	town := leftHandSignal()
	r := &Report{Recorder: replay.NewRecorder(&town.Setup, replay.Budget{Vehicles: 100, TripBytes: 1e6, CongestionBytes: 1e6}), scenario: &scenarios.Scenario{}}
	page := simulate(t, r, &town.Setup).open(t)
	page.expect("#sampling", "100 of 1,000 vehicles")
	page.click("#bottlenecks button")
}

// hundredThousand is a city of ten by ten blocks, with an exit at each end of every street.
func hundredThousand() *towntest.Town {
	const side, block = 12, 400
	var s towntest.Sketch
	name := func(column, row int) string { return strconv.Itoa(column*side + row) }
	for i := range side * side {
		s.Node(strconv.Itoa(i), block*float64(i/side), block*float64(i%side)).Control = layout.Signal
	}
	for street := 1; street < side-1; street++ {
		for i := 1; i < side; i++ {
			s.Road(towntest.Highway("Avenue "+strconv.Itoa(street), 3, 3), name(street, i-1), name(street, i))
			s.Road(towntest.Highway("Street "+strconv.Itoa(street), 3, 3), name(i-1, street), name(i, street))
		}
	}
	town := s.Town()
	for i := range 100 {
		column, row := 1+i/10, 1+i%10
		town.Send(500, town.At(name(column, row)), name(column, row/6*(side-1)), engine.Hour)
		town.Send(500, town.At(name(column, row)), name(column/6*(side-1), row), engine.Hour)
	}
	return town
}

func TestSlowAHundredThousandVehiclesFitIn25MB(t *testing.T) {
	testenv.Slow(t)
	town := hundredThousand()
	run := runSetup(t, "City", &town.Setup)
	info, err := os.Stat(filepath.Join(run.folder, Name))
	if err != nil || info.Size() >= 25e6 {
		t.Fatalf("%v, %v", info, err)
	}
	t.Logf("%.1f MB", float64(info.Size())/1e6)
	run.open(t).expect("#sampling", "of 100,000 vehicles")
}

func TestTheBudgetLeavesRoomForTheRest(t *testing.T) {
	for _, links := range []int{0, 100_000, 300_000} {
		const bytesPerLink, bytesPerVehicle, timelineAndScripts = 40, 30, 1.5e6
		b := budgetFor(links)
		if size := float64(b.TripBytes+b.CongestionBytes+links*bytesPerLink+b.Vehicles*bytesPerVehicle)*4/3 + timelineAndScripts; size > 25e6 {
			t.Errorf("with %d links a full recording makes a page of %.0f bytes", links, size)
		}
	}
}

func BenchmarkRoxborough(b *testing.B) { benchmarkReport(b, "cases/roxborough.yaml") }

func BenchmarkRoxboroughFire(b *testing.B) { benchmarkReport(b, "cases/roxborough-fire.yaml") }

// benchmarkReport gives the report's cost as the difference between its two parts.
func benchmarkReport(b *testing.B, name string) {
	scenario := load(b, testenv.Shared(b, name))
	b.Run("plain", func(b *testing.B) {
		for b.Loop() {
			simulate(b, nil, scenario.Setup(scenario.Seed))
		}
	})
	b.Run("report", func(b *testing.B) {
		for b.Loop() {
			runScenario(b, scenario)
		}
	})
}

// BenchmarkFrame plays the busiest minutes of 100,000 vehicles with no graphics card. The display allows no less than 16.7 ms.
func BenchmarkFrame(b *testing.B) {
	page := runSetup(b, "City", &hundredThousand().Setup).open(b)
	for _, scale := range []string{"0.15", "0.4", "1", "4"} {
		b.Run(scale+"px_a_metre", func(b *testing.B) {
			ask[bool](page, `evacsim.map.show({west: 800, east: 800, south: 800, north: 800}, %s), evacsim.map.draw(), true`, scale)
			const frames = 60
			var milliseconds float64
			for b.Loop() {
				milliseconds += ask[float64](page, `(async ({player, data}) => {
					player.seek(data.map.opening);
					player.toggle();
					const began = await new Promise(requestAnimationFrame);
					let ended;
					for (let i = 0; i < %d; i++) ended = await new Promise(requestAnimationFrame);
					player.toggle();
					return ended - began;
				})(evacsim)`, frames)
			}
			b.ReportMetric(milliseconds/frames/float64(b.N), "ms/frame")
		})
	}
}
