package micro

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// delayedTrack is a track whose traffic loses time, in thousandths of a vehicle that stands.
type delayedTrack struct {
	track network.TrackID
	loss  int64
}

// Survey counts the traffic, and charges the delay of the period just ended to the heads of the queues.
func (m *Model) Survey(period, _ engine.Time) vehicles.Census {
	m.surveys++
	m.run((*region).takeCensus)
	var total vehicles.Census
	for _, r := range m.regions {
		total.Add(r.census)
		for _, d := range r.delayed {
			m.links[m.causeOn(d.track)].caused += d.loss * int64(period/engine.Millisecond) / 1000
		}
	}
	return total
}

// walkingPace is the speed below which a car counts as queued. A queue that creeps seldom stands.
const walkingPace = 5 / 3.6

func (r *region) takeCensus() {
	r.census, r.delayed = vehicles.Census{}, r.delayed[:0]
	for _, trackID := range r.occupied {
		track := &r.net.Tracks[trackID]
		var loss float32
		var queued int32
		for id := r.tracks[trackID].front; id != none; id = r.cars[id].behind {
			c := &r.cars[id]
			r.census.OnRoad++
			r.census.MillimetresASecond += int64(c.speed * 1000)
			if c.speed == 0 {
				r.census.Standing++
			}
			if c.speed < walkingPace {
				queued++
			}
			// Dawdling and speeding up after a turn are not a queue's doing.
			if pace := c.speed / min(r.profiles[c.profile].maxSpeed, track.Speed*c.speedFactor); pace < 0.75 {
				loss += 1 - pace
			}
		}
		if loss > 0 {
			r.delayed = append(r.delayed, delayedTrack{trackID, int64(loss * 1000)})
			if ahead := r.waitsFor(trackID); ahead != none {
				r.spills[trackID] = sighting{ahead, r.surveys}
			}
		}
		if track.IsLane() {
			r.queued[track.Link] += queued
		}
	}
	for _, trackID := range r.occupied {
		if track := &r.net.Tracks[trackID]; track.IsLane() {
			r.links[track.Link].maxQueue = max(r.links[track.Link].maxQueue, r.queued[track.Link])
			r.queued[track.Link] = 0
		}
	}
	for _, link := range r.waitedOn {
		r.delayed = append(r.delayed, delayedTrack{r.net.Links[link].Lane0, int64(r.links[link].waiting) * 1000})
	}
}

// Totals implements vehicles.Traffic.
func (m *Model) Totals(id network.LinkID) vehicles.LinkTotals {
	link := &m.net.Links[id]
	totals := vehicles.LinkTotals{MaxQueue: m.links[id].maxQueue, CausedDelay: float64(m.links[id].caused) / 1000}
	for i := range link.Width() {
		lane := &m.tracks[link.Lane(i)]
		totals.Vehicles += lane.entered
		totals.Seconds += float64(lane.carSteps) * m.clock.length.Seconds()
		totals.Metres += lane.metres
		totals.LastUsed = max(totals.LastUsed, engine.Time(lane.lastUsed)*m.clock.length)
	}
	return totals
}

// BookUnfinished implements vehicles.Traffic. The totals are kept at every step.
func (m *Model) BookUnfinished(engine.Time) {}
