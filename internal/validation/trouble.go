package validation

import (
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
)

// trouble is what is kept of one seed's run.
type trouble struct {
	bottlenecks []findings.Bottleneck
	groups      []groupRecord
	shelters    []Shelter
	stations    []Station
	orders      sim.OrderResult
}

// groupRecord is how a group fared. Its times are in seconds.
type groupRecord struct {
	// leftLate and arrivedLate are the most by which any vehicle was behind its timetable. allowed is the longest trip in that.
	leftLate, arrivedLate, allowed float64
	notReady, rerouted, lost       int
}

func findTrouble(plan plans.Plan, assignment plans.Assignment, r *sim.Result) trouble {
	const mostBottlenecks = 10
	// A wait at home for one's turn is no queue.
	setup, asPlanned := *r.Setup, *r
	setup.Trips, asPlanned.Setup = plan.AsTrips(r.Setup), &setup
	t := trouble{bottlenecks: findings.Bottlenecks(&asPlanned, mostBottlenecks), orders: r.Orders}
	roads := plan.Reversed(r.Setup)
	finder := plans.NewWayfinder(roads)
	for i, members := range assignment.Members {
		t.groups = append(t.groups, follow(&plan.Groups[i], members, finder, roads, r))
	}
	for id, shelter := range r.Shelters {
		if shelter.TurnedAway > 0 {
			t.shelters = append(t.shelters, Shelter{Name: r.Setup.Shelters[id].Name, TurnedAway: float64(shelter.TurnedAway)})
		}
	}
	ranked, overwhelmed := results.RankStations(r)
	for _, use := range ranked[:overwhelmed] {
		t.stations = append(t.stations, Station{Name: use.Station.Name, QueueTime: use.QueueTime})
	}
	return t
}

// follow sets a group's vehicles against a timetable in which each leaves when it is due and meets no other traffic.
// Where the plan sets no times, a vehicle is due when it is ready.
func follow(g *plans.Group, members []vehicles.ID, finder *plans.Wayfinder, roads *sim.Setup, r *sim.Result) (record groupRecord) {
	for rank, id := range members {
		trip, v := &r.Setup.Trips[id], &r.Vehicles[id]
		due := g.Due(rank)
		if g.Rate == 0 {
			due = max(due, trip.Ready)
		} else if trip.Ready > due+engine.Seconds(muchLater) {
			record.notReady++
		}
		if v.Reroutes > 0 {
			record.rerouted++
		}
		if v.Depart != engine.Never {
			record.leftLate = max(record.leftLate, (v.Depart - due).Seconds())
		}
		if v.Outcome != sim.Arrived {
			record.lost++
		} else if allowed, known := emptyRoadSeconds(g, finder, roads, trip); known {
			if r.Energy != nil && len(g.Stops) > 0 {
				allowed += r.Energy[id].AtPort.Seconds()
			}
			record.arrivedLate, record.allowed = max(record.arrivedLate, (v.Arrive-due).Seconds()-allowed), max(record.allowed, allowed)
		}
	}
	return record
}

func emptyRoadSeconds(g *plans.Group, finder *plans.Wayfinder, setup *sim.Setup, trip *sim.Trip) (seconds float64, known bool) {
	if len(g.Links) == 0 {
		return 0, false
	}
	way, err := finder.From(g, trip.Home)
	if err != nil {
		return 0, false
	}
	net, body := setup.Network, &setup.Types[trip.Type]
	for mark := range len(way.Marks) - 1 {
		way.Drive(net, mark, func(link network.LinkID, metres float32, onto network.LinkID) {
			seconds += float64(metres / min(net.Links[link].Speed*float32(body.SpeedFactor.Mean), body.MaxSpeed))
			turns := net.TurnsFrom(link)
			if i := slices.IndexFunc(turns, func(t network.Turn) bool { return t.To == onto }); i >= 0 {
				seconds += float64(turns[i].Seconds)
			}
		})
	}
	return seconds, true
}
