package results

import (
	"bufio"
	"encoding/json"
	"strings"

	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/sim"
)

// degreeDecimals places a point to a tenth of a metre.
const degreeDecimals = 6

// object builds JSON by hand, since reflection would take longer than the simulation on a large map.
type object []byte

func (o object) key(name string) object { return append(append(append(o, `,"`...), name...), `":`...) }

func (o object) number(name string, value float64, decimals int) object {
	return appendFixed(o.key(name), value, decimals)
}

// measured writes null for a figure that is not defined.
func (o object) measured(name string, defined bool, value float64, decimals int) object {
	if !defined {
		return append(o.key(name), "null"...)
	}
	return o.number(name, value, decimals)
}

func (o object) text(name, value string) object {
	if strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(value) // any string can be encoded
		return append(o.key(name), quoted...)
	}
	return append(append(append(o.key(name), '"'), value...), '"')
}

func writeLinks(w *bufio.Writer, run *Run) error {
	net := run.Setup.Network
	o := object(`{"type":"FeatureCollection"`)
	if net.Attribution != "" {
		o = o.text("attribution", net.Attribution)
	}
	o = append(o.key("features"), '[')
	for id := range net.Links {
		if !wasRoad(run.Result, network.LinkID(id)) {
			continue
		} else if id > 0 {
			o = append(o, ',')
		}
		o = append(o, "\n"+`{"type":"Feature","properties":{"link":`...)
		o = object(appendFixed(o, float64(id), 0)).road(net, &net.Links[id]).traffic(&net.Links[id], &run.Links[id])
		if net.IsDormant(network.LinkID(id)) {
			o = append(o.key("contraflow"), "true"...)
		}
		if run.Setup.Fire != nil {
			o = o.fire(run.Setup.Fire, network.LinkID(id), &run.Links[id])
		}
		o = append(append(o, '}').geometry(net, network.LinkID(id)), '}')
		_, _ = w.Write(o)
		o = o[:0]
	}
	_, err := w.Write(append(o, "\n]}\n"...))
	return err
}

func (o object) road(net *network.Network, link *network.Link) object {
	return o.text("source_id", link.ID).text("from", net.Junctions[link.From].Name).text("to", net.Junctions[link.To].Name).
		text("name", link.Name).text("class", link.Class.String()).number("lanes", float64(link.Lanes), 0).
		number("length_m", float64(link.Length), 1).number("limit_mps", float64(link.Speed), 2)
}

func (o object) traffic(link *network.Link, r *sim.LinkResult) object {
	return o.number("vehicles", float64(r.Vehicles), 0).measured("mean_speed_mps", r.Seconds > 0, r.Metres/r.Seconds, 2).
		number("delay_s", max(0, r.Seconds-r.Metres/float64(link.Speed)), 1).number("caused_delay_s", r.CausedDelay, 1).
		number("max_queue", float64(r.MaxQueue), 0).measured("last_used_s", r.LastUsed > 0, r.LastUsed.Seconds(), 3)
}

func (o object) fire(fire *sim.Fire, link network.LinkID, r *sim.LinkResult) object {
	seconds, reached := fire.ReachesLink(link)
	return o.measured("fire_s", reached, seconds, 1).measured("margin_s", reached && r.LastUsed > 0, seconds-r.LastUsed.Seconds(), 1)
}

// geometry is null for a network with no place on Earth: GeoJSON has only WGS 84.
func (o object) geometry(net *network.Network, link network.LinkID) object {
	if net.Projection == nil {
		return append(o.key("geometry"), "null"...)
	}
	o = append(o.key("geometry"), `{"type":"LineString","coordinates":[`...)
	for _, p := range net.CentreLine(link) {
		at := net.Projection.ToLonLat(p)
		o = append(appendFixed(append(o, '['), at.Lon(), degreeDecimals), ',')
		o = append(appendFixed(o, at.Lat(), degreeDecimals), "],"...)
	}
	return append(o[:len(o)-1], "]}"...)
}
