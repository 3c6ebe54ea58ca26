package comms

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/evacsim/evacsim/internal/comms/radio"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/snapshot"
)

const turns = 600

// bustle is a small town in which something random happens at each turn.
type bustle struct {
	config Config
	places []orb.Point
	pace   engine.Time
}

func scatter(random engine.Stream, counter uint64, side float64) orb.Point {
	return orb.Point{(random.Uniform(2*counter) - 0.5) * side, (random.Uniform(2*counter+1) - 0.5) * side}
}

func drawBustle(t *rapid.T) bustle {
	times := func(name string, of ...engine.Time) engine.Time { return rapid.SampledFrom(of).Draw(t, name) }
	b := bustle{config: Defaults(), pace: times("pace", 13*microsecond, 200*microsecond, 5*engine.Millisecond)}
	c := &b.config
	c.Seed, c.Architecture = rapid.Uint64().Draw(t, "seed"), Architecture(rapid.IntRange(0, 1).Draw(t, "architecture"))
	c.AcknowledgedBeacons, c.RelayHops = rapid.Bool().Draw(t, "acknowledged"), rapid.IntRange(0, mostRelays).Draw(t, "hops")
	c.Backhaul, c.ServiceTime = times("backhaul", 0, engine.Millisecond), times("service", 0, 5*engine.Millisecond)
	c.OrderLife, c.ServerQueue = times("order life", 0, 20*engine.Millisecond, second), 2
	c.Order.Category = radio.Category(rapid.IntRange(0, radio.Categories-1).Draw(t, "category"))
	c.Radio.Nakagami = rapid.SampledFrom([]float64{0, 1}).Draw(t, "fading")
	c.Radio.QueueLimit, c.Radio.QueueLife = rapid.Int32Range(1, 20).Draw(t, "queue"), times("queue life", engine.Millisecond, second)
	sites := engine.NewStream(c.Seed, "sites")
	for i := range rapid.Uint64Range(1, 12).Draw(t, "units") {
		c.Units = append(c.Units, Unit{Point: scatter(sites, i, 4000)})
	}
	for i := range rapid.Uint64Range(1, 40).Draw(t, "vehicles") {
		b.places = append(b.places, scatter(sites, 100+i, 4000))
	}
	return b
}

// play takes some turns. A payload is the number of its turn.
func (b *bustle) play(r *rig, from, to int) {
	for turn := from; turn < to; turn++ {
		random, now := engine.NewStream(b.config.Seed, "turns").For(turn), engine.Time(turn/2)*b.pace
		vehicle, unit := int32(random.Bits(0)%uint64(len(b.places))), int32(random.Bits(1)%uint64(len(b.config.Units)))
		r.runTo(now)
		switch chance := random.Uniform(2); {
		case chance < 0.55:
			r.SendUp(vehicle, turn, now)
		case chance < 0.9:
			r.SendDown(vehicle, unit, turn, now)
		case chance < 0.95:
			r.places[vehicle], r.off[vehicle] = scatter(random, 2, 4000), random.Uniform(3) < 0.2
		default:
			r.SetAlive(unit, random.Uniform(3) < 0.7, now)
		}
	}
}

func TestEveryPacketIsAccountedFor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := drawBustle(t)
		r := newRig(b.config, b.places)
		for turn := 0; turn <= turns; turn += 10 {
			if turn < turns {
				b.play(r, turn, turn+10)
			} else {
				r.runTo(engine.Never)
			}
			stats := r.Stats()
			for _, f := range []Flow{stats.Beacons, stats.Orders} {
				lost := f.Lost[OutOfRange] + f.Lost[Collision] + f.Lost[Queue] + f.Lost[DeadUnit]
				if f.Sent != f.Delivered+lost+f.UnderWay || f.UnderWay < 0 || turn == turns && f.UnderWay > 0 {
					t.Fatalf("at turn %d: %+v", turn, f)
				}
			}
		}
		newest := map[int32]int{}
		for _, o := range r.orders {
			if last, had := newest[o.Vehicle]; had && o.Payload <= last {
				t.Fatalf("order %d came after order %d", o.Payload, last)
			}
			newest[o.Vehicle] = o.Payload
		}
		beacons, mapped := map[int]bool{}, int64(0)
		for _, heard := range r.beacons {
			if beacons[heard.Payload] && b.config.Architecture == Cloud {
				t.Fatalf("beacon %d came twice", heard.Payload)
			}
			beacons[heard.Payload] = true
		}
		for _, cell := range r.Coverage() {
			mapped += cell.Delivered
		}
		if s := r.Stats(); s.Beacons.Delivered != int64(len(beacons)) || s.Beacons.Delivered != mapped || s.Orders.Delivered != int64(len(r.orders)) {
			t.Fatalf("%d beacons came, %d are mapped, and %d orders came: %+v", len(beacons), mapped, len(r.orders), s)
		}
	})
}

func TestNothingCrossesAGapWiderThanTheRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := drawBustle(t)
		b.config.Radio.Nakagami, b.config.RelayHops = 0, 0
		r := newRig(b.config, b.places)
		for turn := range engine.Time(turns) {
			vehicle := int32(int(turn) % len(b.places))
			r.runTo(turn * b.pace)
			r.SendUp(vehicle, 0, turn*b.pace)
			r.SendDown(vehicle, 0, 0, turn*b.pace)
		}
		r.runTo(engine.Never)
		for _, a := range slices.Concat(r.beacons, r.orders) {
			if metres := planar.Distance(b.places[a.Vehicle], b.config.Units[a.Unit].Point); metres > b.config.Radio.Range {
				t.Fatalf("%+v crossed %v m", a, metres)
			}
		}
	})
}

func restored(t *rapid.T, r *rig) *Network[int, int] {
	var saving snapshot.Archive
	var file bytes.Buffer
	r.Archive(&saving)
	if err := saving.Write(&file, snapshot.FingerprintOf(&r.config)); err != nil {
		t.Fatal(err)
	}
	archive, err := snapshot.Open(file.Bytes(), snapshot.FingerprintOf(&r.config))
	if err != nil {
		t.Fatal(err)
	}
	n := newRig(r.config, r.places).Network
	if n.Archive(archive); archive.Err() != nil {
		t.Fatal(archive.Err())
	}
	return n
}

func TestForksAndSnapshotsEndAsAnUnbrokenRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, pause := drawBustle(t), rapid.IntRange(0, turns).Draw(t, "pause")
		finish := func(r *rig, from int) []any {
			b.play(r, from, turns)
			r.runTo(engine.Never)
			return []any{r.beacons, r.orders, r.Stats(), r.Coverage()}
		}
		want, paused := finish(newRig(b.config, b.places), 0), newRig(b.config, b.places)
		b.play(paused, 0, pause)
		for i, n := range []*Network[int, int]{paused.Fork(), restored(t, paused), paused.Network} {
			world := parked{places: slices.Clone(paused.places), off: slices.Clone(paused.off)}
			if got := finish(&rig{n, world, slices.Clone(paused.beacons), slices.Clone(paused.orders)}, pause); !reflect.DeepEqual(got, want) {
				t.Fatalf("the %s ends with %+v, want %+v", []string{"fork", "snapshot", "original"}[i], got[2], want[2])
			}
		}
	})
}

func TestBadSettingsAreRefused(t *testing.T) {
	for name, change := range map[string]func(*Config){
		"no range":          func(c *Config) { c.Radio.Range = 0 },
		"a range of NaN":    func(c *Config) { c.Radio.Range = math.NaN() },
		"too deep fading":   func(c *Config) { c.Radio.Nakagami = 0.2 },
		"no tries":          func(c *Config) { c.Radio.Tries = 0 },
		"windows reversed":  func(c *Config) { c.Radio.Access[radio.Voice].MaxWindow = 1 },
		"negative backhaul": func(c *Config) { c.Backhaul = -1 },
		"too many hops":     func(c *Config) { c.RelayHops = mostRelays + 1 },
		"a huge order":      func(c *Config) { c.Order.Bytes = radio.MostPayload + 1 },
		"a fifth category":  func(c *Config) { c.Beacon.Category = radio.Categories },
		"no cells":          func(c *Config) { c.CoverageCell = 0 },
		"a unit nowhere":    func(c *Config) { c.Units = []Unit{{Point: orb.Point{math.Inf(1), 0}}} },
	} {
		if _, err := New[int, int](with(change)); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
