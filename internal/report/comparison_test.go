package report

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/evacsim/evacsim/internal/comparison"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
)

const markupName = `</script><img src=x onerror=alert(1)>`

func compareDemo(t *testing.T, threads int) []byte {
	t.Helper()
	c, err := comparison.Load(scenarios.Demo, scenarios.Options{Vehicles: 300, Overrides: []scenarios.Override{scenarios.ParseOverride("mode=meso")}},
		[]comparison.Variant{{Name: "now"}, {Name: markupName, Settings: []scenarios.Override{scenarios.ParseOverride("departure.mean=90min")}}})
	var page bytes.Buffer
	if err == nil {
		err = c.Run(t.Context(), 4, threads, func(*comparison.Entry, *results.Summary) {})
	}
	if err == nil {
		err = WriteComparison(&page, c)
	}
	if err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

func TestTheComparisonPage(t *testing.T) {
	content, path := compareDemo(t, 1), filepath.Join(t.TempDir(), ComparisonName)
	if !bytes.Equal(content, compareDemo(t, 3)) {
		t.Error("the page depends on the threads")
	}
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	page := openPage(t, path, `document.querySelectorAll("#curves canvas").length === 3`)
	page.expect("#comparison", "on seeds 1 to 4", "does not have the same drivers", markupName+" against now", "MORE vehicles fail to get out")
	page.expect("#curves .u-legend", "now", markupName)
	page.expect("#differences tbody", "Vehicles that did not get out", "baseline", "worse")
	page.expect(`[data-figure="mean_evacuation_s"]`, "of those that got out", "not comparable: other vehicles got out")
	page.expect("#entries", "departure.mean=90min", "mode=meso")
	if !ask[bool](page, `{ const [zero, bar] = [...document.querySelectorAll('[data-figure="lost"] path')].map(p => p.getBBox()); bar.x > zero.x && bar.width > 0 }`) {
		t.Error("the interval of a clear loss is not drawn beyond 0")
	}

	// A band is pale and blue, and the edges of a line are too few to pass for one.
	const bandPixels = `{ const c = document.querySelector("#curves canvas"), copy = new OffscreenCanvas(c.width, c.height).getContext("2d");
		copy.drawImage(c, 0, 0); const d = copy.getImageData(0, 0, c.width, c.height).data;
		let n = 0; for (let i = 0; i < d.length; i += 4) n += Math.abs(d[i + 3] - 46) < 2 && d[i + 2] > d[i] + 100; n }`
	if pixels := ask[int](page, bandPixels); pixels < 1000 {
		t.Errorf("the second entry's band has %d pixels", pixels)
	}
	page.click("#curves .u-series:nth-child(3) th")
	if pixels := ask[int](page, bandPixels); pixels > 0 {
		t.Errorf("a hidden entry's band has %d pixels", pixels)
	}
	page.do(chromedp.EmulateViewport(390, 800))
	page.await(`document.querySelector("#curves canvas").clientWidth < 390`)
	if width := ask[int](page, `document.documentElement.scrollWidth`); width > 390 {
		t.Errorf("on a phone the page is %d pixels wide", width)
	}
}
