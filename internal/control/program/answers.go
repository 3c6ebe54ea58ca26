package program

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios"
)

// wishes are the answer to the greeting.
type wishes struct {
	Protocol   *int   `json:"protocol"`
	Vehicles   string `json:"vehicles"`
	Reversible []any  `json:"reversible"`
}

// How much a view tells of vehicles.
const (
	noVehicles    = "none"
	withPositions = "positions"
	withRoutes    = "routes"
)

func (w *wishes) read(line []byte) error {
	const form = `{"protocol": 1}`
	w.Vehicles = withPositions
	switch err := decode(line, w, form); {
	case w.Protocol != nil && *w.Protocol > protocol: // which would explain an unknown key
		return fmt.Errorf("it speaks protocol %d, and this evacsim speaks %d; use versions that agree", *w.Protocol, protocol)
	case err != nil:
		return err
	case w.Protocol == nil || *w.Protocol != protocol:
		return fmt.Errorf(`its first answer has no "protocol" of %d; have it answer the greeting with %s`, protocol, form)
	case w.Vehicles != noVehicles && w.Vehicles != withPositions && w.Vehicles != withRoutes:
		return fmt.Errorf(`it asks for "vehicles": %.40q; have it ask for %q, %q or %q`, w.Vehicles, noVehicles, withPositions, withRoutes)
	}
	return nil
}

// grant makes the roads reversible that a program has asked for.
func (w *wishes) grant(scenario *scenarios.Scenario) (*scenarios.Scenario, error) {
	var r idReader
	links := r.all("reversible", w.Reversible, nil)
	if r.illFormed != nil {
		return scenario, fmt.Errorf("its first answer %w", r.illFormed)
	}
	granted, err := control.WithReversible(scenario, links)
	if err = cmp.Or(r.unknown, err); err != nil {
		return scenario, fmt.Errorf(`%w; have it leave that out of "reversible"`, err)
	}
	return granted, nil
}

// readOrders wants the view's time back. That shows an extra line up at the same point in every run, which watching the pipe would not.
func readOrders(line []byte, now engine.Time, known *names) ([]control.Order, error) {
	var answer struct {
		Time   *float64       `json:"time_s"`
		Orders []writtenOrder `json:"orders"`
	}
	form := fmt.Sprintf(`{"time_s": %v, "orders": []}`, now.Seconds())
	switch err := decode(line, &answer, form); {
	case err != nil:
		return nil, err
	case answer.Time == nil:
		return nil, fmt.Errorf(`its answer has no "time_s"; have it repeat the view's, as in %s`, form)
	case math.Abs(*answer.Time-now.Seconds()) > 0.01:
		return nil, fmt.Errorf(`its answer is to the view at %v s, and not at %v s; have it print exactly one line for each view`, *answer.Time, now.Seconds())
	}
	orders := make([]control.Order, len(answer.Orders))
	for i := range orders {
		if err := answer.Orders[i].read(&orders[i], known); err != nil {
			return nil, fmt.Errorf("order %d of its answer %w", i, err)
		}
	}
	return orders, nil
}

// decode refuses unknown keys, since a misspelt one would lose orders unnoticed.
func decode(line []byte, into any, form string) error {
	line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
	broken, isBroken := errors.AsType[*json.SyntaxError](json.NewDecoder(bytes.NewReader(line)).Decode(new(json.RawMessage)))
	if isBroken && bytes.HasPrefix(line, []byte(`{"`)) {
		return fmt.Errorf("its answer stops being JSON at byte %d, with %s; have it print strict JSON, which has no NaN or Infinity", broken.Offset, quote(line[max(broken.Offset-1, 0):]))
	}
	if !bytes.HasPrefix(line, []byte("{")) || !json.Valid(line) {
		return fmt.Errorf("it printed %s, which is no JSON object; have it print one line such as %s for each that it reads, and all else on standard error", quote(line), form)
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		return fmt.Errorf("its answer has a JSON %.40s in %q; have it give %s there", wrong.Value, wrong.Field, describe(wrong.Type))
	} else if err != nil {
		return fmt.Errorf("its answer %s has an %.60s; have it print one line such as %s for each that it reads", quote(line), strings.TrimPrefix(err.Error(), "json: "), form)
	}
	return nil
}

func describe(wanted reflect.Type) string {
	switch wanted.Kind() {
	case reflect.Slice:
		return "a list"
	case reflect.Struct:
		return "an object"
	case reflect.String:
		return "a string"
	case reflect.Int:
		return "a whole number"
	}
	return "a number"
}
