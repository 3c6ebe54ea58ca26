package sim_test

import (
	"context"
	"path"
	"reflect"
	"runtime"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

var allModes = []sim.Mode{sim.Micro, sim.Meso, sim.Hybrid}

func inModes(t *testing.T, modes []sim.Mode, test func(*testing.T)) {
	defer func() { modeUnderTest = sim.Micro }()
	for _, modeUnderTest = range modes {
		t.Run(sim.ModeNames[modeUnderTest], test)
	}
}

func box(centre orb.Point, reach float64) orb.MultiPolygon {
	return orb.MultiPolygon{centre.Bound().Pad(reach).ToPolygon()}
}

// Each of these holds with the same limits in every mode.
func TestCoarserModes(t *testing.T) {
	for _, test := range []func(*testing.T){
		TestFreewayLaneCapacity, TestLaneDropCapacity, TestLoneCarFollowsKinematics, TestCuttingARoadChangesNothing, TestQueueDischargesRoundACorner,
		TestDividedRoadsCrossSaturated, TestSignalsOneCarApartPassAPlatoon, TestFullRoundaboutEmpties,
		TestOpposingTurnsOnALinkShorterThanACar, TestOpposingUTurnsThroughAGapInTheMedian, TestWeavingJustBeforeAJunction,
		TestFourCarsAtOnceAtAnUncontrolledCrossing, TestAllWayStopHeadways, TestSideTrafficMergesInTurnWithASlowQueue,
		TestTrueGridlockIsReportedWithItsRing, TestImpatientDriversBreakARing,
		TestShelterAdmitsAtItsRateAndQueuesTheRestOnTheRoad, TestDriversTurnedAwayGoOnToTheNextShelter,
		TestDriverLearnsOfAClosureOnlyOnReachingIt, TestDriverRemembersEveryClosureMet, TestDriversCutOffWaitForTheRoadToReopen,
		TestActuatedSignalGivesItsTimeToTheBusyRoad, TestDelayIsChargedToTheHeadOfTheQueue, TestStoppedRunKeepsEveryVehicle,
		TestTwoClosuresOfOneRoadMayEndTogether, TestAWaitAtAGateIsNoStandstillHoweverTheRunEnds, TestLinksCountThoseWhoAreStillOnThem,
		TestRandomTownsKeepTheRulesAndLoseNobody, TestThreadsDoNotChangeTheResult,
	} {
		t.Run(nameOf(test), func(t *testing.T) { inModes(t, allModes[1:], test) })
	}
}

func nameOf(test func(*testing.T)) string {
	return path.Ext(runtime.FuncForPC(reflect.ValueOf(test).Pointer()).Name())[len(".Test"):]
}

func TestSignalsPassAsManyInMesoAsInMicro(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		for _, speed := range []float32{30 / 3.6, townSpeed, 70 / 3.6} {
			var seconds [2]float64
			for _, mode := range allModes[:2] {
				for green := 20 * engine.Second; green < 40*engine.Second; green += 3 * engine.Second {
					b := straightRoad(speed, 1, 500, 200)
					addSignal(b, 0, green, 47*engine.Second)
					w := newTown(b.Build())
					w.Mode, w.Types[0] = mode, car
					w.send(300, "0", "2", 0)
					seconds[mode] += sim.New(&w.Setup, sim.Options{}).Run(context.Background()).End.Seconds()
				}
			}
			within(t, "percent of micro's time to clear", 100*seconds[sim.Meso]/seconds[sim.Micro], 95, 105)
		}
	})
}

func TestStatedCapacityHolds(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		for _, c := range []struct {
			lanes   int32
			perHour float32
		}{{1, 600}, {1, 1500}, {2, 3000}, {3, 4900}} {
			b := straightRoad(freewaySpeed, c.lanes, 2000, 1000, 1000)
			for i := range b.Links {
				b.Links[i].Capacity = float32(c.lanes) * 1900 / 3600
			}
			b.Links[1].Capacity = c.perHour / 3600
			w := newTown(b.Build())
			w.send(int(c.perHour)/2, "0", "3", 0)
			want := float64(c.perHour)
			within(t, "vehicles an hour", flow(w.mustAllArrive(t), 7*engine.Minute, 27*engine.Minute), 0.98*want, 1.02*want)
		}
	})
}

func TestLongWaitForAStatedCapacityIsNoGridlock(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		b := straightRoad(townSpeed, 1, 100, 100)
		b.Links[0].Capacity, b.Links[1].Capacity = 2.0/3600, 1.0/3600
		w := newTown(b.Build())
		w.send(4, "0", "2", 0)
		within(t, "hours", w.mustAllArrive(t).End.Seconds()/3600, 2.99, 3.02)
	})
}

func TestBackgroundTrafficDelaysEvacueesAndIsNotCounted(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		w := newTown(straightRoad(townSpeed, 1, 500, 500, 500).Build())
		w.send(100, "1", "2", 10*engine.Minute)
		alone := w.mustAllArrive(t)
		for i := w.send(1000, "0", "3", 10*engine.Minute); i < len(w.Trips); i++ {
			w.Trips[i].Background = true
		}
		w.Shelters[1].Background = true
		loaded := w.run(t)
		last := loaded.Timeline[len(loaded.Timeline)-1]
		if len(loaded.Vehicles) != 100 || len(loaded.Shelters) != 1 || last.Ready != 100 || last.Departed != 100 || last.Arrived != 100 {
			t.Errorf("%d vehicles, %d shelters, and at the end %+v", len(loaded.Vehicles), len(loaded.Shelters), last)
		}
		if loaded.Links[1].Vehicles < 250 || loaded.End <= alone.End {
			t.Errorf("%d vehicles on the shared road, which cleared at %v, and alone at %v", loaded.Links[1].Vehicles, loaded.End, alone.End)
		}
	})
}

// A shelter that admits one vehicle in 20 s backs a road up from its end. Only the junction in the middle is microscopic,
// so the queue must cross into that part and out again, and the road must then hold what it does in one model.
func TestQueueSpillsBackAcrossBothBorders(t *testing.T) {
	held := map[sim.Mode]float64{}
	for _, mode := range allModes {
		w := newTown(straightRoad(townSpeed, 1, 400, 400, 400, 400).Build())
		w.Mode, w.MicroAreas = mode, box(orb.Point{800, 0}, 10)
		w.send(400, "0", "4", 0)
		w.Shelters[0].Interval = 20 * engine.Second
		onLink := map[network.LinkID]float64{}
		result := w.mustAllArrive(t, func(now engine.Time, positions []vehicles.Position) {
			for _, p := range positions {
				if now == 30*engine.Minute {
					onLink[w.Network.Tracks[p.Track].Link]++
					held[mode]++
				}
			}
		})
		for link := range w.Network.Links {
			within(t, "vehicles on a link of 50 places", onLink[network.LinkID(link)], 44, 52)
		}
		within(t, "seconds to clear", result.End.Seconds(), 399*20+110, 399*20+140)
	}
	within(t, "vehicles on the road", held[sim.Hybrid], 0.98*held[sim.Micro], 1.02*held[sim.Micro])
}

func TestOneDrivewayEmptiesAsFastInMesoAsInMicro(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		for lanes := int32(1); lanes <= 2; lanes++ {
			w := newTown(straightRoad(townSpeed, lanes, 500).Build())
			w.Types[0] = car
			w.send(300, "0", "1", 0)
			want := w.mustAllArrive(t).End.Seconds()
			w.Mode = sim.Meso
			within(t, "seconds", w.mustAllArrive(t).End.Seconds(), 0.97*want, 1.03*want)
		}
	})
}

// Ten cars meet a red light that lasts 600 s, and ten more do so a cycle later. They reach it 10 s apart, from 140 s into the red.
func TestLongStandstillsAreCounted(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		b := straightRoad(townSpeed, 1, 1400, 200)
		addSignal(b, 0, 57*engine.Second, 600*engine.Second)
		w := newTown(b.Build())
		w.useIdenticalDrivers()
		for i := range 20 {
			w.send(1, "0", "2", 0)
			w.Trips[i].Ready = engine.Time(100+i%10*10+i/10*660) * engine.Second
		}
		result := w.mustAllArrive(t)
		for i, v := range result.Vehicles {
			// Each stops a place sooner than its leader did, and starts a second later.
			want := 456 - float64(i%10)*(10-8/townSpeed-1)
			within(t, "seconds stood", v.Stood.Seconds(), want-3, want+3)
		}
		if at := result.Timeline; result.PeakGridlocked != 10 || at[49].Gridlocked != 0 || at[65].Gridlocked != 10 || at[70].Gridlocked != 0 {
			t.Errorf("peak %d, with %+v, %+v and %+v", result.PeakGridlocked, at[49], at[65], at[70])
		}
	})
}
