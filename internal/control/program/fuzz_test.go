package program

import (
	"testing"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
)

func FuzzAnswers(f *testing.F) {
	f.Add([]byte(`{"protocol": 1, "vehicles": "routes", "reversible": [3]}`))
	f.Add([]byte(`{"time_s": 60, "orders": [{"order": "route", "vehicle": 1, "links": [2, 3]}, {"order": "hold", "origin": "hill"},
		{"order": "depart", "vehicle": 0, "time_s": 90}, {"order": "reverse", "links": [1], "lanes": 1}, {"order": "release", "zone": "a"}]}`))
	f.Add([]byte(`"/my tools/python" 'a b.py' it's`))
	known := namesOf(&control.Map{Origins: []control.Origin{{Name: "hill"}}})
	f.Fuzz(func(t *testing.T, line []byte) {
		var w wishes
		if w.read(line) == nil && *w.Protocol != protocol {
			t.Errorf("protocol %d passes", *w.Protocol)
		}
		orders, _ := readOrders(line, engine.Minute, &known)
		for _, o := range orders {
			if o.Invalid == nil && (forms[o.Kind] == nil || o.Time < -engine.Second) {
				t.Errorf("%+v passes", o)
			}
		}
		if all, err := words(string(line)); err == nil && len(all) == 0 {
			t.Error("a command of no words passes")
		}
	})
}
