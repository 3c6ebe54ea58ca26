package energy

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/snapshot"
)

// Tanks is what every vehicle has left. Threads may each work on their own vehicles at once.
type Tanks struct {
	types []Model
	tanks []Tank
}

// Model is a powertrain with its rates.
type Model struct {
	Rates
	Powertrain
}

// Tank is one vehicle's. The cabin drains it with no bookkeeping, so that a standing queue still costs nothing.
type Tank struct {
	atZero float64 // the level that it would have had at time 0, had the cabin always drawn what it does now
	cabin  float32
	Speed  float32 // that it has paid to reach
	kind   int32   // the index of its Powertrain, plus 1; 0 if it never runs out
}

// NewTanks returns tanks that never run out, until each is given its Start.
func NewTanks(types []Powertrain, vehicles int) *Tanks {
	t := &Tanks{tanks: make([]Tank, vehicles)}
	for _, p := range types {
		t.types = append(t.types, Model{p.Rates(), p})
	}
	return t
}

// Fork returns an independent copy. That of nil is nil.
func (t *Tanks) Fork() *Tanks {
	if t == nil {
		return nil
	}
	return &Tanks{t.types, slices.Clone(t.tanks)}
}

// Archive saves or restores the tanks, if there are any.
func (t *Tanks) Archive(a *snapshot.Archive) {
	if t != nil {
		a.Keep("tanks", &t.tanks)
	}
}

// Start gives a vehicle a type that runs out, and some joules.
func (t *Tanks) Start(vehicle, kind int32, level float64) {
	t.tanks[vehicle] = Tank{atZero: level, kind: kind + 1}
}

// Gauge is a tank together with its powertrain.
type Gauge struct {
	*Tank
	*Model
}

// Of returns a vehicle's gauge, and false if it never runs out. It may be called on nil.
func (t *Tanks) Of(vehicle int32) (Gauge, bool) {
	if t == nil || t.tanks[vehicle].kind == 0 {
		return Gauge{}, false
	}
	return Gauge{&t.tanks[vehicle], &t.types[t.tanks[vehicle].kind-1]}, true
}

func (t *Tank) drained(now engine.Time) float64 { return float64(t.cabin) * (1e-9 * float64(now)) }

// Level is the joules left.
func (g Gauge) Level(now engine.Time) float64 {
	return min(max(g.atZero-g.drained(now), 0), g.Capacity)
}

// Set changes the level, as far as the tank allows.
func (g Gauge) Set(level float64, now engine.Time) {
	g.atZero = min(max(level, 0), g.Capacity) + g.drained(now)
}

// Spend takes some joules, or gives them back if they are negative.
func (g Gauge) Spend(joules float64, now engine.Time) {
	if !g.SpendAbove(0, joules, now) {
		g.Set(g.Level(now)-joules, now)
	}
}

// SpendAbove is the quick way to Spend. It does nothing, and reports false, if that would leave less than a floor or more than fits.
func (g Gauge) SpendAbove(floor, joules float64, now engine.Time) bool {
	left := g.atZero - g.drained(now) - joules
	if left < floor || left > g.Capacity {
		return false
	}
	g.atZero -= joules
	return true
}

// Cabin is the watts that it draws now.
func (t *Tank) Cabin() float64 { return float64(t.cabin) }

// SwitchCabin turns heating, cooling or an idling engine on or off.
func (g Gauge) SwitchCabin(on bool, now engine.Time) {
	level := g.Level(now)
	if g.cabin = 0; on {
		g.cabin = float32(g.Physics.Cabin)
	}
	g.Set(level, now)
}
