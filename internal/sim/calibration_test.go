package sim_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

const (
	townSpeed    = 50 / 3.6
	freewaySpeed = 65 * 0.44704
)

func eachModel(t *testing.T, test func(t *testing.T, car vehicles.Type)) {
	for _, model := range micro.FollowingModels {
		car, _ := vehicles.Body("car", model)
		t.Run(model, func(t *testing.T) { test(t, car) })
	}
}

// fill parks cars along the first link of a road, closely enough that they leave as one unbroken queue.
func (w *town) fill(count int) {
	length := w.Network.Links[0].Length
	for i := range count {
		w.sendFrom(1, network.Beside(network.Spot{Pos: length - 9*float32(i)}), "", 0)
	}
}

func TestFreewayLaneCapacity(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		w := newTown(straightRoad(freewaySpeed, 1, 9000, 1000).Build())
		w.Types[0] = car
		w.shelter("2")
		w.fill(990)
		within(t, "vehicles an hour", flow(w.mustAllArrive(t), 3*engine.Minute, 23*engine.Minute), 2000, 2400)
	})
}

// As in the Highway Capacity Manual, the saturation flow leaves out the first four vehicles of each green.
func TestSignalSaturationFlow(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		const green, cycle = 40 * engine.Second, 90 * engine.Second
		b := straightRoad(townSpeed, 1, 1000, 300)
		addSignal(b, 0, green, cycle-green-3*engine.Second)
		w := newTown(b.Build())
		w.Types[0] = car
		w.send(900, "0", "2", 0)
		crossings, crossed := map[engine.Time][]float64{}, map[vehicles.ID]bool{}
		w.mustAllArrive(t, func(now engine.Time, positions []vehicles.Position) {
			for _, p := range positions {
				if w.Network.Tracks[p.Track].Link == 1 && !crossed[p.Vehicle] {
					crossed[p.Vehicle] = true
					crossings[now/cycle] = append(crossings[now/cycle], now.Seconds()-float64(p.Pos/p.Speed))
				}
			}
		})
		var headways, seconds, all float64
		for c := engine.Time(5); c < 35; c++ {
			times := crossings[c]
			headways, seconds, all = headways+float64(len(times)-4), seconds+times[len(times)-1]-times[3], all+float64(len(times))
		}
		within(t, "saturation flow", 3600*headways/seconds, 1750, 2000)
		within(t, "vehicles an hour of green", 3600*all/30/green.Seconds(), 1750, 2000)
	})
}

func TestLoneCarFollowsKinematics(t *testing.T) {
	const metres = 2000
	w := newTown(straightRoad(townSpeed, 1, metres).Build())
	w.useIdenticalDrivers()
	w.send(1, "0", "1", 0)
	got, car := w.mustAllArrive(t).Vehicles[0], w.Types[0]
	distance := float64(metres - car.Length)
	want := distance/townSpeed + townSpeed/(2*float64(car.Accel))
	within(t, "seconds", got.Arrive.Seconds(), want-1, want+1)
	within(t, "metres", got.Distance, distance-0.01, distance+0.01)
}

// A red light stops a road that flows at capacity. The queue's tail then moves upstream at the backward wave speed.
func TestQueueTailSpeed(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		b := straightRoad(townSpeed, 1, 5000, 2500, 100)
		addSignal(b, 1, 400*engine.Second, 400*engine.Second)
		w := newTown(b.Build())
		w.Types[0] = car
		w.shelter("3")
		w.fill(550)
		var seconds, tails []float64
		w.mustAllArrive(t, func(now engine.Time, positions []vehicles.Position) {
			if now < 430*engine.Second || now > 700*engine.Second {
				return
			}
			tail := math.Inf(1)
			for _, p := range positions {
				if w.Network.Tracks[p.Track].Link == 1 && p.Speed == 0 {
					tail = min(tail, float64(p.Pos))
				}
			}
			seconds, tails = append(seconds, now.Seconds()), append(tails, tail)
		})
		_, slope := stat.LinearRegression(seconds, tails, nil, false)
		within(t, "km/h upstream", -slope*3.6, 12, 25)
	})
}

func TestCuttingARoadChangesNothing(t *testing.T) {
	eachModel(t, func(t *testing.T, car vehicles.Type) {
		for _, lanes := range []int32{1, 2} {
			measure := func(pieces ...float32) (perHour, travel float64) {
				// A whole number of vehicles passes in each green, so any one length of green can gain or lose one by a hair.
				const count, greens = 400, 6
				for green := range engine.Time(greens) {
					b := straightRoad(townSpeed, lanes, slices.Concat([]float32{400}, pieces, []float32{200})...)
					addSignal(b, len(pieces), (27+green)*engine.Second, 27*engine.Second)
					w := newTown(b.Build())
					w.Types[0] = car
					w.send(count, "0", w.Network.Junctions[len(pieces)+2].Name, 0)
					result := sim.New(&w.Setup, sim.Options{}).Run(context.Background())
					for _, v := range result.Vehicles {
						travel += (v.Arrive - v.Depart).Seconds() / count / greens
					}
					perHour += count * 3600 / result.End.Seconds() / greens
				}
				return perHour, travel
			}
			wholeFlow, wholeTravel := measure(70)
			for _, pieces := range [][]float32{{45, 25}, slices.Repeat([]float32{10}, 7)} {
				perHour, travel := measure(pieces...)
				within(t, "flow", perHour, 0.97*wholeFlow, 1.03*wholeFlow)
				within(t, "travel time", travel, 0.97*wholeTravel, 1.03*wholeTravel)
			}
		}
	})
}

// The Highway Capacity Manual gives a turning lane 85% to 95% of the straight-on flow of 1,900.
func TestQueueDischargesRoundACorner(t *testing.T) {
	for _, to := range []string{"S", "N"} {
		w := crossing(highway, layout.Signal, 4000).town(layout.Options{})
		w.shelter(to)
		approach := w.link("W", "X")
		for i := range 400 {
			w.sendFrom(1, network.Beside(network.Spot{Link: approach, Pos: w.Network.Links[approach].Length - 9*float32(i)}), to, 0)
		}
		within(t, "vehicles an hour", flow(w.mustAllArrive(t), 7*engine.Minute, 17*engine.Minute), 1550, 1850)
	}
}

// A lane that two queues merge into carries about what one that leaves a signal does, and less than one that flows freely.
func TestLaneDropCapacity(t *testing.T) {
	for _, speed := range []float64{townSpeed, freewaySpeed} {
		var s sketch
		road := oneWay(1)
		road.Speed = speed
		s.node("meet", 500, 0)
		s.node("drop", 1000, 0)
		s.node("exit", 2000, 0)
		for i, home := range compass[:3] {
			s.node(home, 0, float64(100*i-100))
			s.road(road, home, "meet")
		}
		s.road(road, "drop", "exit")
		road.Lanes = 2
		s.road(road, "meet", "drop")
		w := s.town(layout.Options{KeepChains: true})
		for _, home := range compass[:3] {
			w.send(400, home, "exit", 0)
		}
		within(t, "vehicles an hour", flow(w.mustAllArrive(t), 8*engine.Minute, 28*engine.Minute), 1700, 2200)
	}
}

func TestWeatherCutsCapacityByItsFactor(t *testing.T) {
	inModes(t, allModes[:2], func(t *testing.T) {
		eachModel(t, func(t *testing.T, car vehicles.Type) {
			freeway := func(car vehicles.Type) float64 {
				w := newTown(straightRoad(freewaySpeed, 1, 9000, 1000).Build())
				w.Types[0] = car
				w.shelter("2")
				w.fill(990)
				return flow(sim.New(&w.Setup, sim.Options{}).Run(t.Context()), 6*engine.Minute, 23*engine.Minute)
			}
			signal := func(car vehicles.Type) float64 {
				var seconds float64
				for green := 30 * engine.Second; green < 45*engine.Second; green += 3 * engine.Second {
					b := straightRoad(townSpeed, 1, 500, 200)
					addSignal(b, 0, green, 47*engine.Second)
					w := newTown(b.Build())
					w.Types[0] = car
					w.send(400, "0", "2", 0)
					seconds += sim.New(&w.Setup, sim.Options{}).Run(t.Context()).End.Seconds()
				}
				return 1 / seconds
			}
			const allowed = 0.03
			clearFreeway, clearSignal := freeway(car), signal(car)
			for _, share := range []float32{0.92, 0.86, 0.76} {
				near(t, "percent on a freeway", 100*freeway(car.WithCapacity(share))/clearFreeway, 100*float64(share), allowed)
				near(t, "percent at a signal", 100*signal(car.WithCapacity(share))/clearSignal, 100*float64(share), allowed)
			}
		})
	})
}
