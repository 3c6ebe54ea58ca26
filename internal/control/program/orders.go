package program

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/suggest"
)

// writtenOrder is an order as a program prints it. An id is an any, so that a null is not read as 0, and a name may stand for it.
type writtenOrder struct {
	Kind     control.Kind `json:"order"`
	Vehicle  any          `json:"vehicle"`
	Shelter  any          `json:"shelter"`
	Origin   any          `json:"origin"`
	Zone     *string      `json:"zone"`
	Links    []any        `json:"links"`
	Stations []any        `json:"stations"`
	Lanes    any          `json:"lanes"`
	Time     *float64     `json:"time_s"`
}

// forms lists the sets of keys that each kind of order may have, in the order of writtenOrder.
var forms = map[control.Kind][][]string{
	control.Route:   {{"vehicle", "links"}},
	control.SendTo:  {{"vehicle", "shelter"}},
	control.Stop:    {{"vehicle", "stations"}},
	control.Depart:  {{"vehicle", "time_s"}},
	control.Hold:    {{"origin"}, {"zone"}},
	control.Release: {{"origin"}, {"zone"}},
	control.Close:   {{"links"}},
	control.Open:    {{"links"}},
	control.Reverse: {{"links"}, {"links", "lanes"}},
	control.Restore: {{"links"}},
}

func (w *writtenOrder) keys() (given []string) {
	all := [...]string{"vehicle", "shelter", "origin", "zone", "links", "stations", "lanes", "time_s"}
	for i, has := range [...]bool{w.Vehicle != nil, w.Shelter != nil, w.Origin != nil, w.Zone != nil, w.Links != nil, w.Stations != nil, w.Lanes != nil, w.Time != nil} {
		if has {
			given = append(given, all[i])
		}
	}
	return given
}

// read returns an error for an order that is ill formed. One that only names something unknown is marked, to be refused.
func (w *writtenOrder) read(o *control.Order, known *names) error {
	allowed, given := forms[w.Kind], w.keys()
	switch {
	case w.Kind == "":
		return errors.New(`has no "order"; have it say which kind it is, as in {"order": "hold", "origin": 0}`)
	case allowed == nil:
		var kinds []string
		for _, kind := range slices.Sorted(maps.Keys(forms)) {
			kinds = append(kinds, string(kind))
		}
		o.Invalid = fmt.Errorf("there is no order %.40q; %s", w.Kind, suggest.Remedy(string(w.Kind), kinds))
		return nil
	case !slices.ContainsFunc(allowed, func(form []string) bool { return slices.Equal(form, given) }):
		var wanted []string
		for _, form := range allowed {
			wanted = append(wanted, suggest.List(form, "and"))
		}
		return fmt.Errorf("is a %q with the keys %q; have it give %s, and none as null", w.Kind, given, suggest.List(wanted, "or"))
	}
	r := idReader{}
	*o = control.Order{
		Kind: w.Kind, Zone: w.Zone, Links: r.all("links", w.Links, nil), Stations: r.all("stations", w.Stations, &known.stations),
		Vehicle: r.optional("vehicle", w.Vehicle, nil), Lanes: r.optional("lanes", w.Lanes, nil),
		Shelter: r.optional("shelter", w.Shelter, &known.shelters), Origin: r.optional("origin", w.Origin, &known.origins),
	}
	if o.Invalid = r.unknown; w.Time != nil {
		o.Time = engine.Seconds(max(*w.Time, -1))
	}
	return r.illFormed
}

// names finds things by the names that the results give them.
type names struct{ shelters, stations, origins directory }

type directory struct {
	what string
	ids  map[string]int
}

func namesOf(m *control.Map) names {
	return names{
		directoryOf("shelter", m.Shelters, func(s control.Shelter) string { return s.Name }),
		directoryOf("station", m.Stations, func(s control.Station) string { return s.Name }),
		directoryOf("origin", m.Origins, func(o control.Origin) string { return o.Name }),
	}
}

func directoryOf[T any](what string, all []T, name func(T) string) directory {
	d := directory{what, make(map[string]int, len(all))}
	for id, each := range slices.Backward(all) {
		d.ids[name(each)] = id
	}
	return d
}

// idReader keeps the first fault of each sort.
type idReader struct{ illFormed, unknown error }

func (r *idReader) all(key string, values []any, named *directory) []int {
	ids := make([]int, len(values))
	for i, value := range values {
		ids[i] = r.one(key, value, named)
	}
	return ids
}

func (r *idReader) optional(key string, value any, named *directory) int {
	if value == nil {
		return 0
	}
	return r.one(key, value, named)
}

func (r *idReader) one(key string, value any, named *directory) int {
	if number, is := value.(float64); is && number == math.Trunc(number) {
		if math.Abs(number) > math.MaxInt32 {
			r.unknown = cmp.Or(r.unknown, fmt.Errorf("%v is out of range for its %q", number, key))
			return control.None
		}
		return int(number)
	}
	if name, is := value.(string); is && named != nil {
		if id, found := named.ids[name]; found {
			return id
		}
		r.unknown = cmp.Or(r.unknown, fmt.Errorf("there is no %s %.60q", named.what, name))
		return control.None
	}
	if r.illFormed == nil {
		r.illFormed = fmt.Errorf("has %.40s in %q; have it give a whole number there", marshalled(value), key)
	}
	return control.None
}

func marshalled(value any) []byte {
	line := marshal(value)
	return line[:len(line)-1]
}
