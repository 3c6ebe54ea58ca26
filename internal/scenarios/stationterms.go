package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/evacsim/evacsim/internal/vehicles/stations"
)

// terms are what a station offers, as text by key, so that an entry and a row of a file are read alike.
type terms map[string]string

func (e *stationEntry) terms() terms {
	t := terms{
		"ports": e.Ports, "power": e.Power, "rate": e.Rate, "session": e.Session, "handling": e.Handling,
		"forecourt": e.Forecourt, "site_power": e.SitePower, "opens": e.Opens, "closes": e.Closes,
	}
	maps.DeleteFunc(t, func(_, written string) bool { return written == "" })
	return t
}

func (t terms) has(key string) bool { return t[key] != "" }

// statesSpeed reports whether anything says how long a stop takes.
func (t terms) statesSpeed() bool { return t.has("power") || t.has("rate") || t.has("session") }

// termsReader reports each problem with its key.
type termsReader struct {
	terms
	fail   func(key string, err error)
	moment func(key, written string) (engine.Time, bool)
}

func (t termsReader) value(key, otherwise string, parse func(string) (float64, error), least, most string) float64 {
	if !t.has(key) {
		value, _ := parse(otherwise)
		return value
	}
	value, err := document.Bounded(t.terms[key], parse, least, most)
	if err != nil {
		t.fail(key, err)
	}
	return value
}

func wholeNumber(written string) (float64, error) {
	value, err := units.Number(written)
	if err == nil && value != math.Trunc(value) {
		return 0, fmt.Errorf("%s is not a whole number; round it", written)
	}
	return value, err
}

// station returns one with neither name nor place.
func (t termsReader) station(fuel fuels.Fuel) stations.Station {
	usualPower, mostPower := fuel.Power, "200MW"
	if t.statesSpeed() {
		usualPower = ""
	}
	if fuel.Name == fuels.Electric {
		mostPower = "4000kW" // which catches watts written as kilowatts
	}
	s := stations.Station{
		Fuel:      fuel.Name,
		Ports:     int(t.value("ports", fuel.Ports, wholeNumber, "1", "100000")),
		Power:     t.value("power", usualPower, fuel.Flow().Parse, "0.5kW", mostPower),
		Rate:      t.value("rate", "", units.RangeRate.Parse, "1km/h", "100000km/h"),
		SitePower: t.value("site_power", "", fuel.Flow().Parse, "0.5kW", "10000MW"),
		Session:   engine.Seconds(t.value("session", "", units.Duration.Parse, "1s", "2d")),
		Handling:  engine.Seconds(t.value("handling", "", units.Duration.Parse, "0s", "2h")),
		Forecourt: int(t.value("forecourt", "", wholeNumber, "0", "1000000")),
	}
	if !t.has("handling") && !t.has("session") {
		s.Handling = stations.UsualHandling
	}
	if !t.has("forecourt") {
		s.Forecourt = stations.UsualForecourt(s.Ports)
	}
	t.refuseClashes()
	t.readHours(&s)
	return s
}

func (t termsReader) refuseClashes() {
	if t.has("power") && t.has("rate") {
		t.fail("rate", errors.New("power and rate both say how fast a port is; keep one"))
	}
	if t.has("session") && t.has("handling") {
		t.fail("handling", errors.New("a session is the whole length of a stop; remove handling, or add it to the session"))
	}
	if t.has("site_power") && t.has("session") && !t.has("power") && !t.has("rate") {
		t.fail("site_power", errors.New("a session with no power or rate fills any tank, so there is no power to share; add power, or remove this"))
	}
}

func (t termsReader) readHours(s *stations.Station) {
	s.Opens, _ = t.moment("opens", t.terms["opens"])
	if closes, given := t.moment("closes", t.terms["closes"]); given && closes <= s.Opens {
		t.fail("closes", fmt.Errorf("%s is not after it opens; give a later time", t.terms["closes"]))
	} else if given {
		s.Outages = append(s.Outages, stations.Outage{From: closes, Until: engine.Never})
	}
}
