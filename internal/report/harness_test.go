package report

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdplog "github.com/chromedp/cdproto/log"
	cdpnetwork "github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/testenv"
	"github.com/evacsim/evacsim/internal/vehicles"
)

func load(t testing.TB, input string, settings ...string) *scenarios.Scenario {
	t.Helper()
	var options scenarios.Options
	for _, setting := range settings {
		options.Overrides = append(options.Overrides, scenarios.ParseOverride(setting))
	}
	scenario, err := scenarios.Load(input, options)
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

// finished is a run whose results are in a folder.
type finished struct {
	*results.Run
	folder string
	seen   map[int][]vehicles.Position // by second, at each of lookAt
}

// simulate writes the results of a run. The report may be nil, for none.
func simulate(t testing.TB, r *Report, setup *sim.Setup, lookAt ...int) finished {
	t.Helper()
	f := finished{Run: &results.Run{Mode: "micro"}, folder: t.TempDir(), seen: map[int][]vehicles.Position{}}
	var options sim.Options
	var files []results.File
	if r != nil {
		f.Name, files, options.WatchEvery = r.scenario.Name, append(files, r.File()), r.Interval()
		options.Watch = func(now engine.Time, positions []vehicles.Position) {
			r.Watch(now, positions)
			for _, second := range lookAt {
				if now == engine.Time(second)*engine.Second {
					f.seen[second] = append(f.seen[second], positions...)
				}
			}
		}
	}
	f.Result = sim.New(setup, options).Run(t.Context())
	f.write(t, files...)
	return f
}

func (f finished) write(t testing.TB, files ...results.File) {
	t.Helper()
	folder, err := results.OpenFolder(f.folder, nil, files...)
	if err == nil {
		err = folder.Write(f.Run, results.Summarize(f.Run))
	}
	if err != nil {
		t.Fatal(err)
	}
}

func runScenario(t testing.TB, scenario *scenarios.Scenario, lookAt ...int) finished {
	t.Helper()
	setup := scenario.Setup(scenario.Seed)
	return simulate(t, New(scenario, setup), setup, lookAt...)
}

func runSetup(t testing.TB, name string, setup *sim.Setup, lookAt ...int) finished {
	t.Helper()
	return simulate(t, New(&scenarios.Scenario{Name: name}, setup), setup, lookAt...)
}

func (f finished) read(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(f.folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// tab is a report that is open in a browser.
type tab struct {
	t   testing.TB
	ctx context.Context
}

// browser is started by the first test that needs it. Its one tab serves them all, in turn, since even a new
// window costs more than most tests do.
var browser struct {
	once sync.Once
	ctx  context.Context
	stop func()
	err  error
}

// idleFeatures would start processes that no test uses, or keep the last test's page alive.
const idleFeatures = "Translate,BlinkGenPropertyTrees,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,SpareRendererForSitePerProcess,BackForwardCache"

func TestMain(m *testing.M) {
	if m.Run(); browser.stop != nil {
		browser.stop()
	}
}

func borrowTab(t testing.TB) context.Context {
	program := testenv.Program(t, "chromium", "chromium-browser", "google-chrome")
	browser.once.Do(func() {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
			chromedp.Flag("disable-features", idleFeatures))
		ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
		ctx, closeTab := chromedp.NewContext(ctx)
		browser.ctx, browser.stop, browser.err = ctx, func() { closeTab(); stop() }, chromedp.Do(ctx)
	})
	if browser.err != nil {
		t.Fatal(browser.err)
	}
	ctx, giveUp := context.WithTimeout(browser.ctx, 5*time.Minute)
	t.Cleanup(func() {
		defer giveUp()
		// Leaving stops a replay that is playing, and the click parks the mouse.
		if err := chromedp.Do(ctx, chromedp.Navigate("about:blank"), chromedp.MouseClickXY(0, 0)); err != nil {
			t.Error(err)
		}
	})
	return ctx
}

// open shows a run's report. The test fails if the page ever asks for anything but itself, or writes to the console.
func (f finished) open(t testing.TB) tab {
	t.Helper()
	return openPage(t, filepath.Join(f.folder, Name), `document.getElementById("map-status").hidden`)
}

// openPage does so for any page, and waits until a condition holds.
func openPage(t testing.TB, path, ready string) tab {
	t.Helper()
	page := tab{t, borrowTab(t)}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	var mutex sync.Mutex
	var events []string
	err := chromedp.Listen(page.ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *cdpnetwork.EventRequestWillBeSent:
			events = append(events, e.Request.URL)
		case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown, *cdplog.EventEntryAdded:
			detail, _ := json.Marshal(e)
			events = append(events, string(detail))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		mutex.Lock()
		defer mutex.Unlock()
		if len(events) != 1 || events[0] != address {
			t.Errorf("requests and messages: %s", strings.Join(events, "\n"))
		}
	})
	page.do(chromedp.EmulateViewport(1440, 900), chromedp.Navigate(address))
	page.await(ready)
	return page
}

// do also waits for the page to draw what the steps changed.
func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
	ask[bool](p, `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`)
}

// ask evaluates some JavaScript, made as by Sprintf.
func ask[T any](p tab, script string, args ...any) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(script, args...), chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", script, err)
	}
	return value
}

func (p tab) await(condition string) {
	p.t.Helper()
	ask[bool](p, `new Promise(done => { const check = () => (%s) ? done(true) : setTimeout(check, 20); check() })`, condition)
}

func (p tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// clickMap clicks a point of the plane, given in JavaScript.
func (p tab) clickMap(point string) {
	p.t.Helper()
	at := ask[[2]float64](p, `{ const {canvas, view} = evacsim.map, at = view.toScreen(%s), box = canvas.getBoundingClientRect(); [box.x + at.x, box.y + at.y] }`, point)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

// expect checks the visible text of an element, with its white space made single spaces.
func (p tab) expect(selector string, parts ...string) {
	p.t.Helper()
	shown := ask[string](p, `{ const e = document.querySelector(%q); e?.checkVisibility() ? e.innerText : "" }`, selector)
	shown = strings.Join(strings.Fields(shown), " ")
	for _, part := range parts {
		if !strings.Contains(shown, part) {
			p.t.Errorf("%s lacks %q: %q", selector, part, shown)
		}
	}
}

func (p tab) picture() string { return ask[string](p, `evacsim.map.canvas.toDataURL()`) }
