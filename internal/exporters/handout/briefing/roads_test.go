package briefing

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/sim"
)

// send adds an origin at the first of some nodes, and returns a group of all its vehicles along them.
func send(town *towntest.Town, vehicles int, nodes ...string) plans.Group {
	last := nodes[len(nodes)-1]
	town.Send(vehicles, town.At(nodes[0]), last, 0)
	origin := sim.OriginID(len(town.Origins) - 1)
	return plans.Group{Origin: nodes[0], Origins: []sim.OriginID{origin}, Type: none, Vehicles: vehicles, Shelter: town.Exit(last), Links: town.Way(nodes...)}
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func texts(route Route) (lines []string) {
	for _, step := range route.Steps {
		if lines = append(lines, step.Text); step.Contraflow {
			lines[len(lines)-1] += " (contraflow)"
		}
	}
	return lines
}

func rosterOf(b *Briefing) (lines []string) {
	for _, post := range b.Posts {
		for _, duty := range post.Duties {
			lines = append(lines, b.net.Junctions[post.Junction].Name+" "+duty.Reason.String())
		}
	}
	return lines
}

// avenue is Main from A east to E, every 500 m. Oak meets it at B from the south, Elm at D, and a nameless road forks at E.
func avenue(main layout.Road) *towntest.Town {
	var s towntest.Sketch
	for i, name := range []string{"A", "B", "C", "D", "E"} {
		s.Node(name, 500*float64(i), 0)
	}
	s.Node("S", 500, -300)
	s.Node("N", 1500, 400)
	s.Node("F", 2400, 100)
	s.Node("G", 2400, -100)
	s.Road(main, "A", "B", "C", "D", "E")
	s.Road(towntest.Street("Oak"), "S", "B")
	s.Road(towntest.Street("Elm"), "D", "N")
	s.Road(towntest.Street(""), "E", "F")
	s.Road(towntest.Street("Ash"), "E", "G")
	return s.Town()
}

func TestDirections(t *testing.T) {
	town := avenue(towntest.Highway("Main", 1, 1))
	groups := []plans.Group{send(town, 1, "S", "B", "C", "D", "N"), send(town, 1, "N", "D", "E", "F"), send(town, 1, "F", "E", "D", "C", "B", "A")}
	b := New(plans.Plan{Groups: groups}, &town.Setup)
	expect(t, texts(b.Zones[0].Routes[0]), "Head north on Oak toward Main", "Turn right onto Main", "Turn left onto Elm")
	expect(t, texts(b.Zones[1].Routes[0]), "Head south on Elm toward Main", "Turn left onto Main", "At Ash, keep left onto an unnamed road")
	expect(t, texts(b.Zones[2].Routes[0]), "Head west on an unnamed road toward Main", "Continue onto Main")
	for i, want := range []float64{300, 1000, 400} {
		if got := b.Zones[0].Routes[0].Steps[i].Metres; math.Abs(got-want) > 20 {
			t.Errorf("step %d is %.0f m, and not %.0f", i, got, want)
		}
	}
}

func TestARoundaboutIsOneStep(t *testing.T) {
	var s towntest.Sketch
	ring := layout.Road{Lanes: 1, Speed: 8, Class: network.Primary, Roundabout: true}
	for i, name := range []string{"e", "n", "w", "s"} {
		y, x := math.Sincos(float64(i) * math.Pi / 2)
		s.Node(name, 30*x, 30*y)
		s.Node(strings.ToUpper(name), 500*x, 500*y)
		s.Road(towntest.Street(strings.ToUpper(name)+" Road"), name, strings.ToUpper(name))
	}
	s.Road(ring, "e", "n", "w", "s", "e")
	town := s.Town()
	b := New(plans.Plan{Groups: []plans.Group{send(town, 1, "S", "s", "e", "n", "w", "W"), send(town, 1, "W", "w", "s", "S")}}, &town.Setup)
	expect(t, texts(b.Zones[0].Routes[0]), "Head north on S Road", "At the roundabout, take exit 3 onto W Road")
	expect(t, texts(b.Zones[1].Routes[0])[1:], "At the roundabout, take exit 1 onto S Road")
}

func TestReversalsAreWholeStretches(t *testing.T) {
	town := avenue(towntest.Highway("Main", 2, 2))
	group, back := send(town, 50, "A", "B", "C", "D", "E", "G"), town.Way("E", "D", "C", "B", "A")
	town.Reversible(t, back)
	b := New(plans.Plan{Groups: []plans.Group{group}, Reversals: []plans.Reversal{{Link: back[2]}, {Link: back[0], Lanes: 1}, {Link: back[3]}, {Link: back[1]}}}, &town.Setup)
	var got []string
	for _, s := range b.Stretches {
		got = append(got, fmt.Sprintf("%s to %s, %s, %.0f hm, %v, %d", b.JunctionName(s.From), b.JunctionName(s.To), s.Heading, s.Metres/100, s.Lanes, s.Vehicles))
	}
	expect(t, got, "Main near Oak to Main at Elm, east, 15 hm, {2 4 0}, 50", "Main at Elm to Main at Ash, east, 5 hm, {1 3 1}, 50")
	expect(t, rosterOf(b), "D reversal_end", "D reversal_start", "E reversal_end", "A reversal_start", "B side_road")
	expect(t, texts(b.Zones[0].Routes[0]), "Head east on Main toward Oak (contraflow)", "Keep right onto Ash")
}

func TestAOneWayRoadIsReversed(t *testing.T) {
	town := avenue(towntest.Highway("Main", 2, 0))
	donors := town.Way("B", "C", "D")
	town.Reversible(t, donors)
	group := send(town, 5, "N", "D")
	for _, donor := range slices.Backward(donors) {
		road, _ := town.Network.Reversible(donor)
		group.Links = append(group.Links, road.Receiver)
	}
	group.Links, group.Shelter = append(group.Links, town.Way("B", "S")...), town.Exit("S")
	b := New(plans.Plan{Groups: []plans.Group{group}, Reversals: []plans.Reversal{{Link: donors[0]}, {Link: donors[1]}}}, &town.Setup)
	if len(b.Stretches) != 1 || b.Stretches[0].Heading != "west" || b.Stretches[0].Lanes != (Lanes{2, 2, 0}) || !b.Stretches[0].OneWay {
		t.Errorf("the stretches are %+v", b.Stretches)
	}
	expect(t, rosterOf(b), "B reversal_end", "D reversal_start")
	expect(t, []string{b.approach(b.Stretches[0].Links[0]), b.approach(group.Links[0])}, "the east on Main (reversed)", "the north on Elm")
	expect(t, texts(b.Zones[0].Routes[0])[1:], "Turn right onto Main (contraflow)", "Turn left onto Oak")
}

func TestHeavyFlowsThatMeet(t *testing.T) {
	for _, c := range []struct {
		first, second string
		vehicles      int
		leftHand      bool
		want          []string
	}{
		{"WE", "SN", 100, false, []string{"X crossing"}},
		{"WE", "SN", 99, false, nil},
		{"WE", "SE", 100, false, []string{"X merge"}},
		{"WE", "EW", 100, false, nil},
		{"WE", "WN", 100, false, nil},
		{"WE", "ES", 100, false, []string{"X crossing"}},
		{"WE", "ES", 100, true, nil},
		{"WE", "EN", 100, false, nil},
		{"WE", "EN", 100, true, []string{"X crossing"}},
	} {
		s := towntest.Tee(towntest.Street("Main"), towntest.Street("Side"), layout.Stop)
		s.Node("N", 0, 600)
		s.Road(towntest.Street("Side"), "X", "N")
		town := s.Town()
		town.Network.LeftHand = c.leftHand
		groups := []plans.Group{send(town, 500, c.first[:1], "X", c.first[1:]), send(town, c.vehicles, c.second[:1], "X", c.second[1:])}
		if got := rosterOf(New(plans.Plan{Groups: groups}, &town.Setup)); !slices.Equal(got, c.want) {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestAZoneIsHeldWhereItHoldsUpNobodyElse(t *testing.T) {
	town := avenue(towntest.Highway("Main", 1, 1))
	through, zone := send(town, 10, "A", "B", "C", "D", "E"), send(town, 30, "S", "B", "C", "D", "E")
	send(town, 10, "N", "D", "E")
	for i, nodes := range [][]string{{"S", "B"}, {"N", "D"}} {
		town.Origins[i+1].Place = network.Beside(network.Spot{Link: town.Way(nodes...)[0], Pos: 100})
	}
	zone.Origin, zone.Origins, zone.Vehicles, zone.Rate = "Hill", []sim.OriginID{1, 2}, 40, 400
	b := New(plans.Plan{Groups: []plans.Group{through, zone}}, &town.Setup)
	var got []string
	for _, post := range b.Posts {
		got = append(got, fmt.Sprint(post.Name, ", ", post.Vehicles, ": ", post.Duties[0].Text))
	}
	expect(t, got, "Main at Elm, 50: Release 10 vehicles of Hill at 100 an hour, in the times of sheet 1.",
		"Main at Oak, 40: Release 30 vehicles of Hill at 300 an hour, in the times of sheet 1.")
	expect(t, b.Zones[0].Streets, "Elm", "Oak")
}

func TestZonesAreNamedAfterDifferentStreets(t *testing.T) {
	town := avenue(towntest.Highway("Main", 1, 1))
	b, taken := New(plans.Plan{Groups: []plans.Group{send(town, 1, "A", "B")}}, &town.Setup), map[string]bool{}
	z := &Zone{Tag: "1", Links: town.Way("S", "B", "C"), Origins: []sim.OriginID{0}}
	expect(t, []string{b.landmark(z, taken), b.landmark(z, taken), b.landmark(z, taken)}, "Zone 1, around Main", "Zone 1, around Oak", "Zone 1, around Main")
}
