package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/evacsim/evacsim/internal/sweep"
	"github.com/evacsim/evacsim/internal/sweep/design"
	"github.com/evacsim/evacsim/internal/testenv"
)

func writeSweep(t *testing.T, folder string) string {
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	file, page := filepath.Join(folder, "sweep.yaml"), filepath.Join(folder, SweepName)
	must(os.WriteFile(filepath.Join(folder, "town.yaml"), fmt.Appendf(nil, `name: %[1]q
mode: meso
network: {file: %[2]q}
demand: [{name: %[1]q, node: 6, vehicles: 20}, {node: 12, vehicles: 10}]
shelters: [{node: 5}]
departure: {curve: gamma, mean: 30min}
fire: {ignitions: [{node: 6}], spread: {rate: 1m/min}}
`, markupName, filepath.Join(testenv.Root(), "internal", "scenarios", "testdata", "town.osm")), 0o666))
	must(os.WriteFile(file, fmt.Appendf(nil, "scenario: town.yaml\nseeds: 2\ngrid: {fire.ignitions.0.node: [6, 30, %q]}\n"+
		"sample: {count: 3, departure.mean: {from: 10min, to: 20min}}\n", markupName), 0o666))
	d, err := design.Read(file)
	must(err)
	s, err := sweep.Load(d, folder)
	must(err)
	defer s.Close()
	must(s.Open())
	must(s.Run(t.Context(), 0, s.Runs(), 1, func(sweep.Step) {}))
	summary, err := s.Merge()
	must(err)
	var content bytes.Buffer
	must(WriteSweep(&content, summary))
	must(os.WriteFile(page, content.Bytes(), 0o666))
	return page
}

func TestTheSweepPage(t *testing.T) {
	page := openPage(t, writeSweep(t, t.TempDir()), `document.readyState === "complete"`)
	page.expect("#sweep", markupName, "18 runs: 3 grid points by 3 random draws by 2 seeds", "6 of 18 runs failed")
	page.expect(`[data-figure="lost"]`, "20 to 20", "no run finished")
	page.expect(`[data-figure="ete90_s"]`, "not reached")
	page.expect("#failures", markupName, "and 5 more runs")
	page.expect(".sheet:not([hidden]) tbody", markupName, "50%")
	if dots := ask[int](page, `document.querySelectorAll("#effects figure:first-child circle").length`); dots != 6 {
		t.Errorf("the six settings that ran have %d dots", dots)
	}
	// The hill, which burns, is north-west of the low road.
	const shown = `document.querySelector(".sheet:not([hidden]) .overrun `
	if !ask[bool](page, `{ const hill = `+shown+`.often-4").getBBox(), low = `+shown+`.often-0").getBBox();
		Math.abs(low.x - hill.x - 850) < 250 && Math.abs(low.y - hill.y - 1110) < 250 && Math.abs(hill.width - 250) < 3 }`) {
		t.Error("the squares are not where the homes are")
	}
	ask[bool](page, `{ const choice = document.getElementById("sheet"); choice.selectedIndex = 2; choice.dispatchEvent(new Event("change")) }`)
	page.expect(".sheet:not([hidden])", "No vehicle was overrun")
	page.do(chromedp.EmulateViewport(390, 800))
	page.await(`innerWidth === 390`)
	if width := ask[int](page, `document.documentElement.scrollWidth`); width > 390 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}
}
