package stations_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

const kWh = energy.KilowattHour

// siteWith has a battery of 100 kWh for each starting level, which takes at most 150 kW.
func siteWith(station *stations.Station, levels ...float64) stations.Site {
	p := energy.Default(energy.Electric, "car")
	p.Capacity = 100 * kWh
	site := stations.Site{Station: station, State: &stations.State{}, Tanks: energy.NewTanks([]energy.Powertrain{p}, len(levels))}
	for i, level := range levels {
		site.Tanks.Start(int32(i), 0, level*kWh)
	}
	return site
}

// drain runs a site until it is empty, and returns when each vehicle left.
func drain(site stations.Site) map[int32]float64 {
	left := map[int32]float64{}
	for now := engine.Time(0); now != engine.Never; {
		departures, due := site.Update(nil, now)
		for _, d := range departures {
			left[d.Vehicle] = now.Seconds()
		}
		now = due
	}
	return left
}

func TestTaperFollowsItsIntegral(t *testing.T) {
	site := siteWith(&stations.Station{Ports: 1, Power: 350_000}, 20)
	site.Join(stations.Visit{Target: 100 * kWh})
	// 60 kWh at 150 kW, and then 20 while that falls in a straight line to 15%.
	want := 60.0/150*3600 + 20.0/150*3600*math.Log(1/0.15)/0.85
	if got := drain(site)[0]; math.Abs(got/want-1) > 0.005 {
		t.Errorf("it took %v s, want %v", got, want)
	}
}

func TestPowerThatOneCannotTakeGoesToTheOthers(t *testing.T) {
	site := siteWith(&stations.Station{Ports: 3, Power: 150_000, SitePower: 228_875}, 0, 0, 98)
	for id, target := range []float64{5, 25, 100} {
		site.Join(stations.Visit{Vehicle: int32(id), Target: target * kWh})
	}
	// The third takes 28.875 kW, which leaves 100 kW each until the first has gone, and then a whole port's for the second.
	left := drain(site)
	for id, want := range []float64{180, 180 + 20.0/150*3600, 2 / 28.875 * 3600} {
		if math.Abs(left[int32(id)]-want) > 0.01 {
			t.Errorf("vehicle %d left at %v s, want %v", id, left[int32(id)], want)
		}
	}
}

// The limits are checked on the tanks, and not on what the site says of itself.
func TestPortsAndSitePowerAreNeverExceeded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		minutes := func(name string, most int) engine.Time {
			return engine.Time(rapid.IntRange(0, most).Draw(t, name)) * engine.Minute
		}
		station := &stations.Station{
			Ports: rapid.IntRange(1, 5).Draw(t, "ports"), Power: rapid.Float64Range(7e3, 350e3).Draw(t, "power"),
			SitePower: rapid.Float64Range(20e3, 600e3).Draw(t, "site"), Session: 10 * minutes("session", 1), Handling: minutes("handling", 2),
			Outages: []stations.Outage{{From: minutes("outage", 60), Until: 90 * engine.Minute, Ports: rapid.IntRange(0, 3).Draw(t, "lost")}},
		}
		levels := rapid.SliceOfN(rapid.Float64Range(0, 100), 1, 12).Draw(t, "levels")
		site := siteWith(station, levels...)
		var now, last, comes engine.Time
		joined, left := 0, 0
		for now != engine.Never {
			for ; joined < len(levels) && comes == now; joined++ {
				site.Join(stations.Visit{Vehicle: int32(joined), Since: now, Target: rapid.Float64Range(levels[joined], 100).Draw(t, "target") * kWh})
				comes += minutes("gap", 10)
			}
			departures, due := site.Update(nil, now)
			var gained float64
			var flowing int
			for id := range levels {
				gauge, _ := site.Tanks.Of(int32(id))
				gain := gauge.Level(now) - levels[id]*kWh
				if gain < -1e-3 || gain > min(station.Power, 150_000)*(now-last).Seconds()+1e-3 {
					t.Fatalf("vehicle %d gained %v J in %v s", id, gain, (now - last).Seconds())
				} else if gain > 1e-3 {
					gained, flowing, levels[id] = gained+gain, flowing+1, gauge.Level(now)/kWh
				}
			}
			if flowing > station.PortsAt(last) || gained > station.SitePower*(now-last).Seconds()+0.1 {
				t.Fatalf("%d gained %v J from %v s to %v s", flowing, gained, last.Seconds(), now.Seconds())
			}
			if left, last, now = left+len(departures), now, due; joined < len(levels) {
				now = min(now, comes)
			}
		}
		if left != len(levels) {
			t.Fatalf("%d of %d left", left, len(levels))
		}
	})
}
