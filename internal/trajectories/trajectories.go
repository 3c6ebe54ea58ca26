// Package trajectories writes where every vehicle is, as CSV, while a run goes on.
package trajectories

import (
	"bufio"
	"cmp"
	"slices"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// Writer watches a run. It leaves errors in its bufio.Writer, where they stick.
type Writer struct {
	out      *bufio.Writer
	setup    *sim.Setup
	interval engine.Time
	ids      []string // cells by vehicle, made when first needed
	roads    []string // likewise by link
	sorted   []vehicles.Position
	line     []byte
}

// newWriter writes the header. The interval must be a multiple of the setup's step.
func newWriter(out *bufio.Writer, setup *sim.Setup, interval engine.Time) *Writer {
	place := "lon,lat"
	if setup.Network.Projection == nil {
		place = "x_m,y_m"
	}
	_, _ = out.WriteString("time_s,id," + place + ",speed_mps,link,road,lane\n")
	return &Writer{out: out, setup: setup, interval: interval, ids: make([]string, len(setup.Trips)), roads: make([]string, len(setup.Network.Links))}
}

// Interval is how often Watch must be called.
func (w *Writer) Interval() engine.Time { return w.interval }

// Watch writes a row for each vehicle on the road, in the order of vehicles.csv.
func (w *Writer) Watch(now engine.Time, positions []vehicles.Position) {
	w.sorted = append(w.sorted[:0], positions...)
	slices.SortFunc(w.sorted, func(a, b vehicles.Position) int { return cmp.Compare(a.Vehicle, b.Vehicle) })
	for _, at := range w.sorted {
		w.line = w.appendRow(w.line[:0], now, at)
		_, _ = w.out.Write(w.line)
	}
}

func (w *Writer) appendRow(line []byte, now engine.Time, at vehicles.Position) []byte {
	net := w.setup.Network
	track := &net.Tracks[at.Track]
	if w.ids[at.Vehicle] == "" {
		w.ids[at.Vehicle] = results.TextCell(results.VehicleName(w.setup, at.Vehicle)) + ","
	}
	if w.roads[track.Link] == "" {
		w.roads[track.Link] = results.TextCell(net.Links[track.Link].Name) + ","
	}
	point, decimals := net.PoseAt(at.Track, at.Pos).Point, 2
	if net.Projection != nil {
		point, decimals = net.Projection.ToLonLat(point), 6
	}
	line = append(results.AppendNumberCell(line, now.Seconds(), 3), w.ids[at.Vehicle]...)
	line = results.AppendNumberCell(line, point[0], decimals)
	line = results.AppendNumberCell(line, point[1], decimals)
	line = results.AppendNumberCell(line, float64(at.Speed), 2)
	line = append(results.AppendNumberCell(line, float64(track.Link), 0), w.roads[track.Link]...)
	if track.IsLane() {
		line = strconv.AppendUint(line, uint64(track.Index), 10)
	}
	return append(line, '\n')
}
