package program

import (
	"encoding/json"
	"strconv"

	"github.com/evacsim/evacsim/internal/control"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
)

// protocol changes only if a program written for the last could misread a line. New keys do not change it.
const protocol = 1

func marshal(message any) []byte {
	line, err := json.Marshal(message)
	if err != nil {
		panic(err) // only a number that is not finite can fail, and no map or result has one
	}
	return append(line, '\n')
}

func greeting(name string, setup *sim.Setup, known *control.Map, interval engine.Time) []byte {
	trips := map[string][]control.ID{}
	for _, trip := range known.Trips {
		trips["origin"], trips["type"] = append(trips["origin"], trip.Origin), append(trips["type"], trip.Type)
		trips["shelter"] = append(trips["shelter"], trip.Shelter)
	}
	return marshal(struct {
		Type     string  `json:"type"`
		Protocol int     `json:"protocol"`
		Name     string  `json:"name"`
		Seed     uint64  `json:"seed"`
		Interval float64 `json:"interval_s"`
		Radio    bool    `json:"radio"`
		*control.Map
		Trips map[string][]control.ID `json:"trips"`
	}{"greeting", protocol, name, setup.Seed, interval.Seconds(), setup.Comms != nil, known, trips})
}

func ending(at engine.Time, summary any) []byte {
	return marshal(struct {
		Type    string  `json:"type"`
		Time    float64 `json:"time_s"`
		Summary any     `json:"summary"`
	}{"end", at.Seconds(), summary})
}

// appendView adds the map, unless that is nil.
func appendView(line []byte, view *control.View, changed *control.Map, detail string) []byte {
	line = append(line, marshal(struct {
		Type    string       `json:"type"`
		Time    float64      `json:"time_s"`
		Changed *control.Map `json:"map,omitempty"`
		*control.View
	}{"view", view.Now.Seconds(), changed, view})...)
	if detail == noVehicles {
		return line
	}
	line = append(line[:len(line)-len("}\n")], `,"vehicles":{`...)
	return append(appendVehicles(line, view, detail == withRoutes), "}}\n"...)
}

// appendVehicles writes a list for each field. An object for each vehicle would be thrice as long, and slower still to read.
func appendVehicles(line []byte, view *control.View, routes bool) []byte {
	reports, hops := view.Vehicles()
	column := func(key string, cell func(*sim.Report)) {
		line = append(strconv.AppendQuote(line, key), ":["...)
		for i := range reports {
			if i > 0 {
				line = append(line, ',')
			}
			cell(&reports[i])
		}
		line = append(line, "],"...)
	}
	id := func(value int32) { line = appendRounded(line, float64(value), 1, value != control.None) }
	column("id", func(r *sim.Report) { id(int32(r.Vehicle)) })
	column("status", func(r *sim.Report) { line = append(append(append(line, '"'), r.Status.String()...), '"') })
	column("link", func(r *sim.Report) { id(int32(r.Link)) })
	column("position_m", func(r *sim.Report) { line = appendRounded(line, float64(r.Pos), 10, r.Link != control.None) })
	column("speed_mps", func(r *sim.Report) { line = appendRounded(line, float64(r.Speed), 10, true) })
	column("charge", func(r *sim.Report) { line = appendRounded(line, float64(r.Charge), 10_000, r.Charge >= 0) })
	column("shelter", func(r *sim.Report) { id(int32(r.Shelter)) })
	column("station", func(r *sim.Report) { id(r.Station) })
	column("near_fire", func(r *sim.Report) { line = strconv.AppendBool(line, r.NearFire) })
	column("age_s", func(r *sim.Report) { line = appendRounded(line, (view.Now - r.At).Seconds(), 10, true) })
	if routes {
		var links []int
		column("route", func(r *sim.Report) {
			line, links = append(line, '['), hops.AppendLinks(links[:0], r.Route)
			for i, link := range links {
				if i > 0 {
					line = append(line, ',')
				}
				line = strconv.AppendInt(line, int64(link), 10)
			}
			line = append(line, ']')
		})
	}
	return line[:len(line)-len(",")]
}

// appendRounded writes a number to the nearest whole part, of which a power of ten make 1. Whole numbers are quicker to print than floats.
func appendRounded(line []byte, value float64, parts int64, known bool) []byte {
	if !known {
		return append(line, "null"...)
	}
	count := int64(max(value, 0)*float64(parts) + 0.5)
	if line = strconv.AppendInt(line, count/parts, 10); count%parts != 0 {
		line = append(line, '.')
	}
	for count %= parts; count != 0; count %= parts {
		parts /= 10
		line = append(line, byte('0'+count/parts))
	}
	return line
}
