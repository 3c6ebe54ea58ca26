package omitted_test

import (
	"bufio"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/exporters/geojson"
	"github.com/evacsim/evacsim/internal/exporters/gmns"
	"github.com/evacsim/evacsim/internal/exporters/omitted"
	"github.com/evacsim/evacsim/internal/exporters/sumo"
	"github.com/evacsim/evacsim/internal/importers/layout"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report/towntest"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
)

func demo(t *testing.T, settings ...string) *sim.Setup {
	var options scenarios.Options
	for _, setting := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(setting))
	}
	scenario, err := scenarios.Load(scenarios.Demo, options)
	if err != nil {
		t.Fatal(err)
	}
	return scenario.Setup(1)
}

func TestEveryExportSaysThatItHasNoControl(t *testing.T) {
	if _, lines := omitted.Strip(demo(t, "fire=null")); lines != nil {
		t.Errorf("a plain scenario omits %q", lines)
	}
	setup := demo(t, "fire=null", "comms={penetration: 0.3, rsus: {spacing: 1km}}", "guidance={}")
	setup.Controller = plans.Plan{Groups: make([]plans.Group, 2), Reversals: make([]plans.Reversal, 3)}
	_, ofSUMO := sumo.Export(setup, "")
	_, ofGMNS := gmns.Export("", setup, "")
	_, ofGeoJSON := geojson.Export(setup, "")
	for _, lines := range [][]string{ofSUMO, ofGMNS, ofGeoJSON} {
		for _, want := range []string{"for 2 groups", "reversals of lanes, on 3 links", "guidance", "roadside units"} {
			if !strings.Contains(strings.Join(lines, "\n"), want) {
				t.Errorf("%q lacks %q", lines, want)
			}
		}
	}
}

func exportAll(t *testing.T, setup *sim.Setup) string {
	ofSUMO, _ := sumo.Export(setup, "")
	ofGMNS, _ := gmns.Export("", setup, "")
	ofGeoJSON, _ := geojson.Export(setup, "")
	var all strings.Builder
	w := bufio.NewWriter(&all)
	for _, files := range [][]atomicfile.File{ofSUMO, ofGMNS, ofGeoJSON} {
		for _, file := range files {
			if file.Write(w) != nil || w.Flush() != nil {
				t.Fatal(file.Path, "cannot be written")
			}
		}
	}
	return all.String()
}

func TestSpareLanesAndDormantLinksAreNotExported(t *testing.T) {
	town := towntest.Tee(towntest.Highway("Main", 1, 1), towntest.Highway("One way", 2, 0), layout.Stop).Town()
	town.Send(5, town.At("S"), "E", 0)
	town.Network.Projection = network.NewLocalProjection(orb.Point{6, 49})
	before := exportAll(t, &town.Setup)
	town.Reversible(t, town.Way("S", "X", "W"))
	if exportAll(t, &town.Setup) != before {
		t.Error("reversible roads change the exports")
	}
}
