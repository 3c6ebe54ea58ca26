package sim_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

const kWh = energy.KilowattHour

// byRange is a powertrain whose range falls with distance, at 500 joules a metre.
func byRange(fullMetres, startMetres float64) energy.Powertrain {
	return energy.Powertrain{
		Fuel: energy.Electric, Consumption: 500, Capacity: 500 * fullMetres, TaperFrom: 1, Charge: energy.Exactly(startMetres / fullMetres), Reserve: 0.05,
	}
}

func battery(full, start float64) energy.Powertrain {
	p := energy.Default(energy.Electric, "car")
	p.Capacity, p.Charge = full*kWh, energy.Exactly(start/full)
	return p
}

// power adds a type like the first, which never runs out, and gives it to the trips from an index on.
func (w *town) power(first int, p energy.Powertrain) {
	if w.Energy.Powertrains == nil {
		w.Energy.Powertrains, w.Energy.Patience, w.Energy.PushAside = make([]energy.Powertrain, len(w.Types)), sim.UsualQueuePatience, sim.UsualPushAside
	}
	w.Types, w.Energy.Powertrains = append(w.Types, w.Types[0]), append(w.Energy.Powertrains, p)
	for i := range w.Trips[first:] {
		w.Trips[first+i].Type = int32(len(w.Types) - 1)
	}
}

// station adds one port of 50 kW with room for all to wait.
func (w *town) station(place network.Place) *stations.Station {
	w.Energy.Stations = append(w.Energy.Stations, stations.Station{
		Fuel: energy.Electric, Place: place, Point: w.Network.PlacePoint(place), Ports: 1, Forecourt: 1e6, Power: 50_000,
	})
	return &w.Energy.Stations[len(w.Energy.Stations)-1]
}

func onLink(link int, pos float32) network.Place {
	return network.Beside(network.Spot{Link: network.LinkID(link), Pos: pos})
}

func straightTown(speed float32, lanes int32, lengths ...float32) func() *town {
	return func() *town {
		w := newTown(straightRoad(speed, lanes, lengths...).Build())
		w.useIdenticalDrivers()
		return w
	}
}

func TestSteadyDrivingTakesWhatTheForcesSay(t *testing.T) {
	const speed, metres, mass = 100 / 3.6, 50_000, 1900
	for name, grade := range map[string]float64{"level": 0, "uphill": 0.02, "downhill": -0.06} {
		t.Run(name, func(t *testing.T) {
			inFireModes(t, straightTown(speed, 1, metres/2, metres/2), func(t *testing.T, w *town) {
				w.Network.Links[0].Grade, w.Network.Links[1].Grade = float32(grade), float32(grade)
				w.power(w.send(1, "0", "2", 0), battery(60, 40))
				force := mass*9.81*(0.01+grade) + 0.6*0.65*speed*speed
				want := max(force/0.88, force*0.65)*metres + 1500*metres/speed + mass/2*speed*speed/0.88
				used := w.mustAllArrive(t).Energy[0].Used
				within(t, "percent of the closed form", 100*used/want, 98, 102)
				if grade == 0 {
					within(t, "kWh/100 km", used/kWh*100_000/metres, 14, 22)
				}
			})
		})
	}
}

func TestFullBatteryTakesNothingFromADescent(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 3000, 3000), func(t *testing.T, w *town) {
		w.Network.Links[0].Grade = -0.1
		w.power(w.send(1, "0", "2", 0), battery(60, 60))
		level := (1900*9.81*0.01+0.6*0.65*townSpeed*townSpeed)/0.88 + 1500/townSpeed
		near(t, "joules", w.mustAllArrive(t).Energy[0].Used, 3000*level, 0.03)
	})
}

func TestEmptyVehicleBlocksItsLaneUntilPushedAside(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 1000, 2000, 1000), func(t *testing.T, w *town) {
		ahead := w.send(1, "0", "3", 0)
		empty := w.send(1, "0", "3", 0)
		w.power(empty, byRange(100_000, 1800))
		behind := w.send(1, "0", "3", 0)
		w.Trips[empty].Ready, w.Trips[behind].Ready = 5*engine.Second, 30*engine.Second
		result := w.run(t)
		if got := result.Vehicles[empty]; got.Outcome != sim.Stranded || result.Timeline[len(result.Timeline)-1].RanOut != 1 {
			t.Fatalf("%+v", got)
		}
		within(t, "metres driven", result.Vehicles[empty].Distance, 1798, 1800.01)
		within(t, "where it ran out", result.Energy[empty].EmptyPoint[0], 1798, 1806)
		within(t, "arrival of the one ahead", result.Vehicles[ahead].Arrive.Seconds(), 4000/townSpeed, 4000/townSpeed+6)
		want := (result.Energy[empty].EmptyAt + sim.UsualPushAside).Seconds() + 2200/townSpeed
		within(t, "arrival of the one behind", result.Vehicles[behind].Arrive.Seconds(), want, want+12)
		within(t, "its standstill", result.Vehicles[behind].Stood.Seconds(), 560, 585)
		within(t, "its waiting", result.Vehicles[behind].Waiting.Seconds(), 560, 585)
	})
}

func TestTrafficPassesAnEmptyVehicleInAnotherLane(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 2, 1000, 2000, 1000), func(t *testing.T, w *town) {
		w.power(w.send(1, "0", "3", 0), byRange(100_000, 1800))
		w.send(100, "0", "3", 15*engine.Minute)
		result := w.run(t)
		for id, v := range result.Vehicles[1:] {
			if travel := (v.Arrive - v.Depart).Seconds(); travel > 4000/townSpeed+45 {
				t.Fatalf("vehicle %d took %v s", id+1, travel)
			}
		}
	})
}

func TestEmptyVehiclesFarApartDoNotBlockTwoLanes(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 2, 1000, 3000, 1000), func(t *testing.T, w *town) {
		for i := range 4 {
			w.power(w.send(1, "0", "3", 0), byRange(100_000, 3600-600*float64(i)))
		}
		w.send(100, "0", "3", 15*engine.Minute)
		for id, v := range w.run(t).Vehicles[4:] {
			if travel := (v.Arrive - v.Depart).Seconds(); travel > 5000/townSpeed+60 {
				t.Fatalf("vehicle %d took %v s", id+4, travel)
			}
		}
	})
}

func TestVehicleThatStartsEmptyIsStrandedAtHome(t *testing.T) {
	inFireModes(t, straightTown(townSpeed, 1, 1000), func(t *testing.T, w *town) {
		w.power(w.send(1, "0", "1", 0), byRange(100_000, 0))
		if got := w.run(t).Vehicles[0]; got.Outcome != sim.Stranded || got.Depart != engine.Never {
			t.Fatalf("%+v", got)
		}
	})
}

// jam has a gate that lets one vehicle in a minute, and 150 cars before it.
func jam() *town {
	w := straightTown(townSpeed, 1, 1000, 1500, 500)()
	w.send(150, "0", "3", 0)
	w.Shelters[0].Interval = engine.Minute
	return w
}

func TestJamDrainsABatteryThatWouldHaveSufficed(t *testing.T) {
	inFireModes(t, jam, func(t *testing.T, w *town) {
		ev := w.send(1, "0", "3", 0)
		w.power(ev, battery(60, 2))
		w.Trips[ev].Ready = 10 * engine.Minute
		result := w.run(t)
		if counts := outcomes(result); result.Vehicles[ev].Outcome != sim.Stranded || counts[sim.Arrived] != 150 {
			t.Fatalf("%v", counts)
		}
		// Rolling and air take about 290 joules a metre, and the cabin the rest.
		cabin := (2*kWh - 290*result.Vehicles[ev].Distance) / 1500
		near(t, "seconds until empty", (result.Energy[ev].EmptyAt - result.Vehicles[ev].Depart).Seconds(), cabin, 0.05)

		w.Shelters[0].Interval = 0
		w.mustAllArrive(t)
	})
}

func TestDriverWhomAJamDrainsThinksAgain(t *testing.T) {
	inFireModes(t, jam, func(t *testing.T, w *town) {
		ev := w.send(1, "0", "3", 0)
		w.power(ev, battery(60, 3.6))
		w.Trips[ev].Ready = 10 * engine.Minute
		w.station(onLink(2, 100))
		if got := w.mustAllArrive(t).Energy[ev]; got.Sessions != 1 {
			t.Fatalf("%+v", got)
		}
		w.Shelters[0].Interval = 0
		if got := w.mustAllArrive(t).Energy[ev]; got.Sessions != 0 {
			t.Fatalf("with no jam: %+v", got)
		}
	})
}

func TestFireOverrunsAStrandedVehicle(t *testing.T) {
	inFireModes(t, longRoad(highway), func(t *testing.T, w *town) {
		w.power(w.sendFrom(1, w.at(1000), "E", 0), byRange(100_000, 500))
		w.ignite(blaze{rate: 0.5, until: forever})
		result := w.run(t)
		if got := result.Vehicles[0]; got.Outcome != sim.Overrun || result.Energy[0].EmptyAt > engine.Minute {
			t.Fatalf("%+v, %+v", got, result.Energy[0])
		}
		near(t, "overrun at", result.Vehicles[0].OverrunAt.Seconds(), 1500/0.5, 0.01)
	})
}

// electrifyAtRandom gives most types little energy, and adds stations of every kind.
func (w *town) electrifyAtRandom(rng *rand.Rand) {
	w.Energy.Patience, w.Energy.PushAside = engine.Seconds(600*rng.Float64()), engine.Seconds(300*rng.Float64())
	for range w.Types {
		p := []energy.Powertrain{{}, byRange(300+3000*rng.Float64(), 0), battery(0.1+rng.Float64(), 0)}[rng.IntN(3)]
		p.Charge, p.Reserve, p.ChargeTo = energy.Between(0, rng.Float64()), 0.2*float64(rng.IntN(2)), float64(rng.IntN(2))
		w.Energy.Powertrains = append(w.Energy.Powertrains, p)
	}
	for range rng.IntN(5) {
		s := w.station(w.randomPlace(rng))
		s.Ports, s.Forecourt, s.Handling = 1+rng.IntN(4), rng.IntN(4), engine.Time(rng.IntN(2))*20*engine.Second
		s.Session, s.SitePower = engine.Time(rng.IntN(4)/3)*30*engine.Second, float64(rng.IntN(2))*70_000
		if s.Opens = engine.Time(rng.IntN(4)/3) * engine.Minute; rng.IntN(2) == 0 {
			from := engine.Seconds(300 * rng.Float64())
			s.Outages = []stations.Outage{{From: from, Until: []engine.Time{from + 4*engine.Minute, engine.Never}[rng.IntN(2)], Ports: rng.IntN(2)}}
		}
	}
}

// meter works out each vehicle's energy from the outside, from its speed after each microscopic step.
type meter struct {
	used, speed []float64
	seen        []engine.Time
	lastMoved   []engine.Time
}

func (w *town) newMeter() *meter {
	n := len(w.Trips)
	return &meter{make([]float64, n), make([]float64, n), make([]engine.Time, n), make([]engine.Time, n)}
}

func (m *meter) watch(now engine.Time, positions []vehicles.Position) {
	for _, p := range positions {
		if p.Speed > 0 {
			m.lastMoved[p.Vehicle] = now
		}
	}
}

func TestRandomTownsKeepTheirEnergyBooks(t *testing.T) {
	inModes(t, allModes, func(t *testing.T) {
		sessions, stranded := 0, 0
		rapid.Check(t, func(t *rapid.T) {
			seed := rapid.Uint64().Draw(t, "town")
			w := randomTown(seed)
			if w.Energy.Powertrains == nil {
				t.Skip()
			}
			m := w.newMeter()
			result := w.run(t, m.watch)
			var charged, delivered float64
			for id, e := range result.Energy {
				p, v := &w.Energy.Powertrains[w.Trips[id].Type], &result.Vehicles[id]
				charged, sessions = charged+e.Charged, sessions-int(e.Sessions)
				switch isEmpty := e.EmptyAt != engine.Never; {
				case e.Left < 0 || e.Left > p.Capacity || e.Start > p.Capacity || e.Wait < 0 || e.AtPort < 0:
					t.Fatalf("vehicle %d: %+v, of %v", id, e, p.Capacity)
				case isEmpty && (e.Left != 0 || v.Outcome != sim.Stranded && v.Outcome != sim.Overrun) || !isEmpty && v.Outcome == sim.Stranded:
					t.Fatalf("vehicle %d: %+v, %+v", id, e, v)
				case isEmpty && w.Mode == sim.Micro && m.lastMoved[id] > e.EmptyAt:
					t.Fatalf("vehicle %d ran out at %v and moved at %v", id, e.EmptyAt, m.lastMoved[id])
				case isEmpty:
					stranded++
				}
				// Distance is counted apart from energy. With a fire, drivers also brake and back up along the verge.
				const tolerance, lastStride = 2, 50
				off := e.Used/p.Consumption - v.Distance
				if p.RunsOut() && !p.IsPhysical() && (off < -tolerance && w.Fire == nil || math.Abs(off) > lastStride || off > tolerance && e.EmptyAt == engine.Never) {
					t.Fatalf("vehicle %d used the energy of %v m more than it drove: %+v, %+v", id, off, e, v)
				}
			}
			for i, s := range result.Stations {
				delivered, sessions = delivered+s.Energy, sessions+s.Sessions
				w.checkStation(t, &w.Energy.Stations[i], &s)
			}
			if math.Abs(charged-delivered) > 1 || sessions != 0 {
				t.Fatalf("vehicles took %v J, stations gave %v J, and they differ by %d sessions", charged, delivered, sessions)
			}
		})
		if stranded == 0 {
			t.Error("nobody ran out in any town")
		}
	})
}

func (w *town) checkStation(t reporter, station *stations.Station, got *sim.StationResult) {
	var most float64
	for i, load := range got.History {
		if int(load.Charging) > station.PortsAt(load.At) || load.OnRoad < 0 || load.Queued < load.OnRoad || load.Charging > 0 && load.At >= got.FireAt {
			t.Fatalf("%+v at %+v", load, station)
		}
		watts := float64(load.Charging) * station.Power
		if station.SitePower > 0 {
			watts = min(watts, station.SitePower)
		}
		if i+1 < len(got.History) {
			most += watts * (got.History[i+1].At - load.At).Seconds()
		} else if load.Charging > 0 {
			most = math.Inf(1)
		}
	}
	if got.Energy > most+1 {
		t.Fatalf("%+v gave %v J, and had the power for %v", station, got.Energy, most)
	}
}

func TestPhysicalModelMatchesAnOutsideMeterInRandomTowns(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := randomTown(rapid.Uint64().Draw(t, "town"))
		w.Fire, w.Closures, w.Energy = nil, nil, sim.Energy{}
		for i := range w.Types {
			w.Types[i].Dawdle, w.Energy.Powertrains = 0, append(w.Energy.Powertrains, battery(60, 50))
		}
		m, dt := w.newMeter(), w.Habits.Step.Seconds()
		result := sim.New(&w.Setup, sim.Options{Threads: 1, Watch: func(now engine.Time, positions []vehicles.Position) {
			for _, p := range positions {
				from, to := m.speed[p.Vehicle], float64(p.Speed)
				if m.seen[p.Vehicle] != now-w.Habits.Step {
					from = 0
				}
				work := (1900*9.81*0.01+0.3*0.65*(from*from+to*to))*to*dt + 950*(to*to-from*from)
				m.used[p.Vehicle] += max(work/0.88, work*0.65) + 1500*dt
				m.speed[p.Vehicle], m.seen[p.Vehicle] = to, now
			}
		}}).Run(context.Background())
		for id, e := range result.Energy {
			// The meter cannot see the step in which a vehicle leaves the road.
			const oneStep = 160_000
			v := &result.Vehicles[id]
			if math.Abs(e.Used-m.used[id]) > oneStep*float64(1+v.TurnedAway+v.Reroutes) {
				t.Fatalf("vehicle %d used %v J, and the meter shows %v: %+v", id, e.Used, m.used[id], v)
			}
		}
	})
}
