package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/sim"
)

// inbound has traffic from W along a two-way road to X, from which one-way roads lead in from S and from N.
func inbound(t *testing.T) (town *towntest.Town, twoWay, oneWay network.LinkID) {
	sketch := towntest.Tee(towntest.Highway("Main", 1, 1), towntest.Highway(markup, 2, 0), layout.Stop)
	sketch.Node("N", 0, 600)
	sketch.Road(towntest.Highway("Unused", 1, 0), "N", "X")
	town = sketch.Town()
	twoWay, oneWay = town.Way("X", "W")[0], town.Way("S", "X")[0]
	town.Reversible(t, []network.LinkID{twoWay, town.Way("N", "X")[0], oneWay})
	return town, twoWay, oneWay
}

func TestReversalsAreShown(t *testing.T) {
	var lookAt []int
	for second := 120; second < 1200; second += 5 {
		lookAt = append(lookAt, second)
	}
	town, twoWay, oneWay := inbound(t)
	town.Send(300, town.At("W"), "S", 4*engine.Minute)
	town.Send(10, town.At("W"), "E", 40*engine.Minute)
	town.Reversals = []sim.TimedReversal{
		{Links: []network.LinkID{oneWay}, Until: engine.Never}, {Links: []network.LinkID{twoWay}, From: 2 * engine.Minute, Until: 20 * engine.Minute},
	}
	run := runSetup(t, "", &town.Setup, lookAt...)
	page, net := run.open(t), town.Network

	page.expect("#control", "Some lanes were reversed")
	page.expect("#reversals tbody", markup, "by the start by the start – 300", fmt.Sprint("2 min 2 min 20 min ", run.Reversals[1].Vehicles))
	expectSummary(t, page, run)
	links := run.read(t, "links.geojson")
	if strings.Count(links, `"contraflow":true`) != 1 || strings.Count(links, `"Feature"`) != len(net.Links)-1 {
		t.Errorf("of the dormant links, only the one that was opened belongs in\n%s", links)
	}
	if file, want := run.read(t, "reversals.csv"), fmt.Sprintf("\n%d,Main,X,W,1,1,%d,120,120,1200,", twoWay, net.Links[twoWay].Reverse); !strings.Contains(file, want) {
		t.Errorf("%q is not in\n%s", want, file)
	}

	expectBorrowersInPlace(t, page, run)

	page.showAround(orb.Point{}, 600)
	west, south, north := orb.Point{-450, 0}, orb.Point{0, -300}, orb.Point{0, 300}
	for _, c := range []struct {
		minutes  float64
		at       orb.Point
		reversed bool
	}{{1.9, west, false}, {2, west, true}, {20, west, false}, {20, south, true}, {5, north, false}} {
		if pixels := page.pixelsAt(c.minutes, c.at, "reversed"); (pixels > 50) != c.reversed {
			t.Errorf("%+v has %d pixels", c, pixels)
		}
	}
	page.clickMap(`{x: 0, y: -300}`)
	page.expect("#card", "GOING SOUTH", "Lanes this way none, unless reversed", "Lanes reversed 2 of 2", "Vehicles in them 300")
	page.clickMap(`{x: 0, y: 300}`)
	page.expect("#card", "GOING SOUTH Unused", "Lanes this way 1")
	if page.click("#show-reversals"); page.pixelsAt(5, south, "reversed") > 0 {
		t.Error("the switch does not hide the reversals")
	}
	page.click("#reversals button")
	page.expect("#card", markup, "Vehicles carried 300")
	page.expectNoMarkup()
	checkPhoneAndPaper(t, page)
}

func expectBorrowersInPlace(t *testing.T, page tab, run finished) {
	net, roads := run.Setup.Network, map[network.LinkID]bool{}
	for second, positions := range run.seen {
		shown := ask[map[string]orb.Point](page,
			`Object.fromEntries(evacsim.map.layers.find(l => l.onRoad).onRoad(%d).map(m => [m.vehicle.id, [m.front().x, m.front().y]]))`, second)
		for _, at := range positions {
			track := &net.Tracks[at.Track]
			if !net.IsBorrowed(track) {
				continue
			}
			// As on any lane, a tenth of a second's driving is allowed, and half a lane for one that is changing.
			gap := planar.Distance(shown[fmt.Sprint(at.Vehicle)], net.PoseAt(at.Track, at.Pos).Point) - float64(at.Speed)/10
			if roads[track.Link] = true; gap > 2.5 {
				t.Fatalf("at %d s vehicle %d is %.1f m from its place", second, at.Vehicle, gap)
			}
		}
	}
	if len(roads) != 2 {
		t.Errorf("vehicles were seen in the reversed lanes of %d roads", len(roads))
	}
}

func TestAReversibleRoadKeepsItsControl(t *testing.T) {
	town, _, _ := inbound(t)
	plain := town.Network.Plain()
	for id := range network.LinkID(len(plain.Links)) {
		if got, want := findings.ControlAt(town.Network, id), findings.ControlAt(plain, id); got != want {
			t.Errorf("%s ends in %v, and without spare lanes in %v", plain.Describe(id), got, want)
		}
	}
}
