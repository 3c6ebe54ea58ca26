package sumo

import (
	"cmp"
	"sync"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
)

// Scenario is all that a configuration names. Its times count from the configuration's begin.
type Scenario struct {
	Network  *network.Network
	Types    []Type
	Vehicles []Vehicle // in order of departure
	Left     Tally
	Included []string // the files that the configuration's own files name
	// LaneName returns a track's name in the network's file.
	LaneName func(network.TrackID) string
}

// Vehicle is one vehicle, trip or member of a flow.
type Vehicle struct {
	ID          string
	Depart      engine.Time
	Route       *Route
	Stops       []Stop
	Type        int32
	DepartPos   float32 // of its front
	ArrivePos   float32 // infinite for the end of whichever link is last
	Speed       float32
	SpeedFactor float32 // 0 to draw one from its type
	Lane        LaneRule
}

// Route has either Links or Waypoints. With neither, it is one that cannot be driven.
type Route struct {
	From, To  string
	Links     []network.LinkID
	Waypoints [][]network.LinkID // the way passes one link of each in turn
}

// Stop is a planned halt.
type Stop struct {
	network.Spot
	Lane            LaneRule // a lane's index, or FirstLane
	Duration, Until engine.Time
	Parking         bool // off the road
}

// Load reads the files of a configuration. The seed decides what its distributions and random flows give.
func (c *Config) Load(seed uint64) (*Scenario, error) {
	var demand *demandReader
	var demandFault error
	var reading sync.WaitGroup
	const keptUncounted = 500_000
	reading.Go(func() { demand, demandFault = c.readDemand(seed, keptUncounted) })
	file := newNetFile(c.Net)
	err := readFile(c.Net, file.read)
	reading.Wait()
	if err = cmp.Or(err, demandFault); err != nil {
		return nil, err
	}
	for _, p := range demand.programs {
		if _, known := file.programs[p.Name]; !known {
			return nil, p.fault("the network has no signal %q; check that this file belongs to it", p.Name)
		}
		file.programs.add(p)
	}
	b, err := file.build(c.Begin)
	if err != nil {
		return nil, err
	}
	s := &Scenario{Network: b.Network, Types: demand.types, Left: file.left, Included: demand.included}
	if s.Vehicles, err = newResolver(b, demand).vehicles(); err != nil {
		return nil, err
	}
	s.LaneName = b.laneNames()
	s.Left.Add(demand.left)
	s.Left.Add(c.left)
	return s, nil
}
