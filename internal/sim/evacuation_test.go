package sim_test

import (
	"cmp"
	"context"
	"slices"
	"testing"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/planners/nearest"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// twoWaysOut has a short way and a long way from home to the exit, and a second exit further off.
//
//	far --- home --- fork --- bridge --- join --- exit
//	                  \                  /
//	                   `---- detour ----'
func twoWaysOut() *town {
	var s sketch
	s.node("far", -9000, 0)
	s.node("home", 0, 0)
	s.node("fork", 500, 0)
	s.node("bridge", 1000, 0)
	s.node("join", 1500, 0)
	s.node("exit", 2000, 0)
	s.node("detour", 1000, -1200)
	s.road(highway, "far", "home", "fork", "bridge", "join", "exit")
	s.road(street, "fork", "detour", "join")
	w := s.town(layout.Options{KeepChains: true})
	w.Controller = nearest.Planner{}
	return w
}

func (w *town) closeRoad(a, b string, until engine.Time) {
	w.Closures = append(w.Closures, sim.Closure{Links: []network.LinkID{w.link(a, b), w.link(b, a)}, Until: until})
}

func TestShelterAdmitsAtItsRateAndQueuesTheRestOnTheRoad(t *testing.T) {
	for _, interval := range []engine.Time{2200 * engine.Millisecond, 10 * engine.Second} {
		w := twoWaysOut()
		w.sendFrom(300, network.Beside(network.Spot{Link: w.link("join", "exit"), Pos: 50}), "exit", 0)
		w.send(300, "home", "exit", 0)
		w.Shelters[0].Interval = interval
		result := w.mustAllArrive(t)
		var times []engine.Time
		for _, v := range result.Vehicles {
			times = append(times, v.Arrive)
		}
		slices.Sort(times)
		for i := 1; i < len(times); i++ {
			if times[i]-times[i-1] < interval {
				t.Fatalf("admissions %v apart", times[i]-times[i-1])
			}
		}
		if interval == 10*engine.Second {
			within(t, "seconds from first to last", (times[599] - times[0]).Seconds(), 5990, 5990)
			if queue := result.Links[w.link("join", "exit")].MaxQueue; queue < 20 {
				t.Errorf("the longest queue on the road was %d", queue)
			}
		}
	}
}

func TestDriversTurnedAwayGoOnToTheNextShelter(t *testing.T) {
	w := twoWaysOut()
	near, far := w.shelter("exit"), w.shelter("far")
	w.Shelters[near].Capacity, w.Shelters[far].Capacity = 30, 15
	w.send(50, "home", "", 5*engine.Minute)
	result := w.run(t)
	if want := []sim.ShelterResult{{Arrived: 30, TurnedAway: 20, FireAt: engine.Never}, {Arrived: 15, TurnedAway: 5, FireAt: engine.Never}}; !slices.Equal(result.Shelters, want) {
		t.Errorf("shelters: %v, want %v", result.Shelters, want)
	}
	if counts := outcomes(result); counts[sim.Arrived] != 45 || counts[sim.Unreachable] != 5 {
		t.Errorf("outcomes: %v", counts)
	}
	for _, v := range result.Vehicles {
		if v.Shelter == far {
			within(t, "metres by way of the full shelter", v.Distance, 12_950, 13_050)
		}
	}
}

func TestDriverLearnsOfAClosureOnlyOnReachingIt(t *testing.T) {
	const direct, detour = 2000, 500 + 2*1300 + 500
	for _, c := range []struct {
		name, from, to string
		metres         float64
		reroutes       int32
	}{
		{"seen from the fork", "fork", "bridge", detour, 1},
		{"seen from the bridge, so the driver turns round", "bridge", "join", detour + 2*500, 1},
		{"not on the way", "fork", "detour", direct, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := twoWaysOut()
			w.send(40, "home", "exit", engine.Minute)
			w.closeRoad(c.from, c.to, engine.Never)
			result := w.mustAllArrive(t)
			for _, v := range result.Vehicles {
				if v.Distance < c.metres-60 || v.Distance > c.metres+10 || v.Reroutes != c.reroutes {
					t.Fatalf("%+v, want about %v m", v, c.metres)
				}
			}
			if used := result.Links[w.link(c.from, c.to)].Vehicles; used != 0 {
				t.Errorf("%d vehicles used the closed road", used)
			}
		})
	}
}

func TestDriverRemembersEveryClosureMet(t *testing.T) {
	w := twoWaysOut()
	w.shelter("exit")
	w.shelter("far")
	w.send(1, "home", "", 0)
	w.closeRoad("bridge", "join", engine.Never)
	w.closeRoad("detour", "join", engine.Never)
	got := w.mustAllArrive(t).Vehicles[0]
	const want = 500 + 2*500 + 2*1300 + 500 + 9000
	within(t, "metres", got.Distance, want-100, want+10)
}

func TestDriversCutOffWaitForTheRoadToReopen(t *testing.T) {
	for _, c := range []struct {
		reopens, until engine.Time
		want           sim.Outcome
	}{
		{engine.Hour, 2 * engine.Hour, sim.Arrived},
		{3 * engine.Hour, 2 * engine.Hour, sim.Unfinished},
		{engine.Never, 2 * engine.Hour, sim.Unreachable},
	} {
		w := twoWaysOut()
		w.Until = c.until
		w.send(20, "home", "exit", 0)
		w.closeRoad("join", "exit", c.reopens)
		for _, v := range w.run(t).Vehicles {
			if v.Outcome != c.want || v.Outcome == sim.Arrived && (v.Arrive < engine.Hour || v.Waiting < 50*engine.Minute) {
				t.Fatalf("reopening at %v: %+v, want %v", c.reopens, v, c.want)
			}
		}
	}
}

func TestTwoClosuresOfOneRoadMayEndTogether(t *testing.T) {
	w := twoWaysOut()
	w.send(3, "join", "exit", 0)
	w.closeRoad("join", "exit", 10*engine.Minute)
	w.closeRoad("join", "exit", 10*engine.Minute)
	w.Closures[1].From = 5 * engine.Minute
	for _, v := range w.mustAllArrive(t).Vehicles {
		within(t, "seconds until it leaves", v.Depart.Seconds(), 600, 620)
	}
}

func TestAWaitAtAGateIsNoStandstillHoweverTheRunEnds(t *testing.T) {
	for _, until := range []engine.Time{18 * engine.Minute, 2 * engine.Hour} {
		w := twoWaysOut()
		w.send(3, "home", "exit", 0)
		w.Until, w.Shelters[0].Interval = until, 20*engine.Minute
		waited := engine.Time(0)
		for _, v := range w.run(t).Vehicles {
			if waited += v.Waiting; v.Stood != 0 {
				t.Errorf("until %v: %+v", until, v)
			}
		}
		if waited < 20*engine.Minute {
			t.Errorf("until %v, they waited only %v", until, waited)
		}
	}
}

// What the links hold must add up to the vehicles' own times and distances, less the junctions.
func TestLinksCountThoseWhoAreStillOnThem(t *testing.T) {
	w := twoWaysOut()
	w.send(300, "home", "exit", 5*engine.Minute)
	w.Until, w.Shelters[0].Interval = 30*engine.Minute, 2*engine.Minute
	result := w.run(t)
	var onRoad, driven, seconds, metres float64
	for _, sample := range result.Timeline {
		onRoad += float64(sample.OnRoad) * sim.SampleInterval.Seconds()
	}
	for _, v := range result.Vehicles {
		driven += v.Distance
	}
	for _, link := range result.Links {
		seconds, metres = seconds+link.Seconds, metres+link.Metres
	}
	within(t, "percent of the time on the road", 100*seconds/onRoad, 95, 101)
	within(t, "percent of the distance", 100*metres/driven, 95, 101)
	if worst := slices.MaxFunc(result.Links, func(a, b sim.LinkResult) int { return cmp.Compare(a.CausedDelay, b.CausedDelay) }); worst != result.Links[w.link("join", "exit")] || worst.CausedDelay < 0.7*onRoad {
		t.Errorf("the worst link is %+v, with %v s on the road", worst, onRoad)
	}
}

func TestActuatedSignalGivesItsTimeToTheBusyRoad(t *testing.T) {
	clearance := map[bool]float64{}
	for _, fixed := range []bool{true, false} {
		w := crossing(highway, layout.Signal, 400).town(layout.Options{FixedSignals: fixed})
		w.send(500, "W", "E", 0)
		side := w.send(3, "S", "N", 15*engine.Minute)
		result := w.mustAllArrive(t)
		clearance[fixed] = result.End.Seconds()
		for _, v := range result.Vehicles[side:] {
			within(t, "the side road's wait", v.Waiting.Seconds(), 0, 90)
		}
	}
	within(t, "percent of the fixed signal's clearance", 100*clearance[false]/clearance[true], 45, 85)
}

func TestDelayIsChargedToTheHeadOfTheQueue(t *testing.T) {
	b := straightRoad(townSpeed, 1, 600, 200, 200, 100, 300)
	addSignal(b, 3, 15*engine.Second, 42*engine.Second)
	w := newTown(b.Build())
	w.send(400, "0", "5", 10*engine.Minute)
	result := w.mustAllArrive(t)
	var delay float64
	for i, v := range result.Vehicles {
		delay += (v.Arrive - w.Trips[i].Ready).Seconds() - 1400/townSpeed
	}
	within(t, "percent of all delay charged to the signal", 100*result.Links[3].CausedDelay/delay, 85, 103)
}

func TestRoadOnWhichDriversGatherSpeedIsNotBlamedForTheQueueBefore(t *testing.T) {
	w := crossing(street, layout.AllWayStop, 600).town(layout.Options{})
	w.Types[0], _ = vehicles.Body("trailer", "krauss")
	w.send(150, "W", "E", 0)
	w.send(150, "S", "E", 0)
	links := w.mustAllArrive(t).Links
	queued := links[w.link("W", "X")].CausedDelay + links[w.link("S", "X")].CausedDelay
	within(t, "percent charged beyond the junction", 100*links[w.link("X", "E")].CausedDelay/queued, 0, 3)
}

func TestStoppedRunKeepsEveryVehicle(t *testing.T) {
	w := twoWaysOut()
	w.send(200, "home", "exit", 20*engine.Minute)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	interrupted := sim.New(&w.Setup, sim.Options{Watch: func(now engine.Time, _ []vehicles.Position) {
		if now == 595*engine.Second {
			cancel()
		}
	}}).Run(ctx)
	w.Until = 10 * engine.Minute
	limited := w.run(t)
	if interrupted.Ending != sim.Interrupted || limited.Ending != sim.TimeLimit || !slices.Equal(interrupted.Vehicles, limited.Vehicles) {
		t.Errorf("endings %v and %v, or the vehicles differ", interrupted.Ending, limited.Ending)
	}
	if counts := outcomes(limited); counts[sim.Arrived] < 60 || counts[sim.Arrived]+counts[sim.Unfinished] != 200 {
		t.Errorf("outcomes: %v", counts)
	}
}
