package results

import (
	"bufio"
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// row builds a line of a CSV file. Unlike encoding/csv it allocates nothing, which shows with a million vehicles.
type row []byte

func (r row) cell(encoded string) row { return append(append(r, encoded...), ',') }

func (r row) count(n int) row { return append(strconv.AppendInt(r, int64(n), 10), ',') }

func (r row) number(value float64, decimals int) row {
	return append(appendFixed(r, value, decimals), ',')
}

func (r row) optional(value *float64) row {
	if value == nil {
		return r.cell("")
	}
	return r.number(*value, 3)
}

func (r row) time(t engine.Time) row {
	if t == engine.Never {
		return r.cell("")
	}
	return r.number(t.Seconds(), 3)
}

// point adds a latitude and a longitude, which are empty on a map with no place on Earth.
func (r row) point(net *network.Network, p orb.Point, known bool) row {
	if !known || net.Projection == nil {
		return r.cell("").cell("")
	}
	at := net.Projection.ToLonLat(p)
	return r.number(at.Lat(), degreeDecimals).number(at.Lon(), degreeDecimals)
}

// end writes the line and returns an empty one.
func (r row) end(w *bufio.Writer) row {
	r[len(r)-1] = '\n'
	_, _ = w.Write(r)
	return r[:0]
}

// appendFixed rounds to some decimals and leaves out trailing zeros. It is several times as fast as strconv.AppendFloat.
func appendFixed(to []byte, value float64, decimals int) []byte {
	unit := int64(math.Pow10(decimals))
	scaled := int64(math.Round(value * float64(unit)))
	if scaled < 0 {
		to, scaled = append(to, '-'), -scaled
	}
	to = strconv.AppendInt(to, scaled/unit, 10)
	if scaled %= unit; scaled > 0 {
		to = append(to, '.')
	}
	for ; scaled > 0; scaled %= unit {
		unit /= 10
		to = append(to, byte('0'+scaled/unit))
	}
	return to
}

// encodeText makes a user's text a cell that no spreadsheet runs as a formula. A negative node id needs no guard.
func encodeText(s string) string {
	s = text.Printable(s)
	start := strings.TrimSpace(s)
	if start != "" && strings.Contains("=+-@", start[:1]) && (s[0] != '-' || strings.Trim(s[1:], "0123456789") != "") {
		s = "'" + s
	}
	// Where the list separator is a semicolon, one would start a new cell.
	if strings.ContainsAny(s, `,;"`) {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

func encodeNames[T any](items []T, name func(T) string) []string {
	cells := make([]string, len(items))
	for i, item := range items {
		cells[i] = encodeText(name(item))
	}
	return cells
}

func writeVehicles(w *bufio.Writer, run *Run) error {
	setup := run.Setup
	origins := encodeNames(setup.Origins, func(o sim.Origin) string { return o.Name })
	shelters := encodeNames(setup.Shelters, func(s sim.Shelter) string { return s.Name })
	fuels := encodeNames(setup.Energy.Powertrains, func(p energy.Powertrain) string { return p.Fuel })
	types := make([]string, len(setup.Types))
	for i := range types {
		types[i] = encodeText(setup.Types[i].Name)
	}
	line := row(nil).cell("id,type,origin,shelter,ready_s,depart_s,arrive_s,outcome,distance_m,waiting_s,reroutes,turned_away," +
		"gridlock_s,exposure_s,overrun_s,overrun_lat,overrun_lon").cell(energyColumns).end(w)
	for id, v := range run.Vehicles {
		trip, shelter := &setup.Trips[id], ""
		if v.Shelter != network.None {
			shelter = shelters[v.Shelter]
		}
		overrunAt := engine.Never
		if v.Outcome == sim.Overrun {
			overrunAt = v.OverrunAt
		}
		if setup.Itineraries != nil {
			line = line.cell(encodeText(setup.Itineraries[id].Name))
		} else {
			line = line.count(id)
		}
		line = line.cell(types[trip.Type]).cell(origins[trip.Origin]).cell(shelter).
			time(trip.Ready).time(v.Depart).time(v.Arrive).cell(v.Outcome.String()).number(v.Distance, 1).
			time(v.Waiting).count(int(v.Reroutes)).count(int(v.TurnedAway)).
			time(v.Stood).time(v.Exposed).time(overrunAt).point(setup.Network, v.OverrunPoint, v.Outcome == sim.Overrun).
			energy(run, id, fuels).end(w)
	}
	return nil
}

func writeTimeline(w *bufio.Writer, run *Run) error {
	line := row(nil).cell("time_s,ready,departed,arrived,on_road,standing,gridlocked,mean_speed_mps,exposed,overrun,ran_out,charging,queued").end(w)
	loads := SumLoads(run.Stations, run.Timeline)
	for i, s := range run.Timeline {
		line = line.time(s.At)
		for _, vehicles := range [...]int32{s.Ready, s.Departed, s.Arrived, s.OnRoad, s.Standing, s.Gridlocked} {
			line = line.count(int(vehicles))
		}
		if s.OnRoad == 0 {
			line = line.cell("")
		} else {
			line = line.number(s.MeanSpeed, 2)
		}
		line = line.count(int(s.Exposed)).count(int(s.Overrun)).count(int(s.RanOut)).count(int(loads[i].Charging)).count(int(loads[i].Queued)).end(w)
	}
	return nil
}

func writeShelters(w *bufio.Writer, run *Run) error {
	type span struct{ first, last engine.Time }
	arrivals := map[sim.ShelterID]span{}
	for _, v := range run.Vehicles {
		if s, known := arrivals[v.Shelter]; v.Outcome == sim.Arrived && known {
			arrivals[v.Shelter] = span{min(s.first, v.Arrive), max(s.last, v.Arrive)}
		} else if v.Outcome == sim.Arrived {
			arrivals[v.Shelter] = span{v.Arrive, v.Arrive}
		}
	}
	net := run.Setup.Network
	line := row(nil).cell("name,lat,lon,capacity,arrived,turned_away,first_arrival_s,last_arrival_s,fire_s").end(w)
	for id, shelter := range run.Setup.Shelters[:len(run.Shelters)] {
		line = line.cell(encodeText(shelter.Name)).point(net, net.PlacePoint(shelter.Place), true)
		if shelter.Capacity == sim.Unlimited {
			line = line.cell("")
		} else {
			line = line.count(shelter.Capacity)
		}
		s, used := arrivals[sim.ShelterID(id)]
		if !used {
			s = span{engine.Never, engine.Never}
		}
		line = line.count(run.Shelters[id].Arrived).count(run.Shelters[id].TurnedAway).time(s.first).time(s.last).time(run.Shelters[id].FireAt).end(w)
	}
	return nil
}
