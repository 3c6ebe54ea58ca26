package results

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// Charging sums the stations and the fleet's energy. Its kilowatt-hours are electricity alone, and all else is of every fuel.
type Charging struct {
	Sessions     int     `json:"sessions"`
	Energy       float64 `json:"energy_kwh"`
	MeanWait     float64 `json:"mean_wait_s"`
	MaxQueue     int     `json:"max_queue"`
	MaxWait      float64 `json:"max_wait_s"`
	Vehicles     int     `json:"vehicles"`
	GaveUp       int     `json:"gave_up"`
	StillWaiting int     `json:"still_waiting"`
	Overwhelmed  int     `json:"overwhelmed"`
	RanOut       int     `json:"ran_out"`
	RanOutAtHome int     `json:"ran_out_at_home"`
	Used         float64 `json:"used_kwh"`
	Worst        string  `json:"-"` // the name of the first of the overwhelmed
}

// powertrainOf returns nil for a vehicle that never runs out.
func powertrainOf(r *sim.Result, id int) *energy.Powertrain {
	if r.Energy == nil {
		return nil
	}
	if p := &r.Setup.Energy.Powertrains[r.Setup.Trips[id].Type]; p.RunsOut() {
		return p
	}
	return nil
}

// Charges returns the shares of a full tank with which a vehicle began and ended, unless it never runs out.
func Charges(r *sim.Result, id int) (start, end float64, simulated bool) {
	p := powertrainOf(r, id)
	if p == nil {
		return 0, 0, false
	}
	return r.Energy[id].Start / p.Capacity, r.Energy[id].Left / p.Capacity, true
}

// EmptyAt is when a vehicle ran out, or engine.Never.
func EmptyAt(r *sim.Result, id int) engine.Time {
	if r.Energy == nil {
		return engine.Never
	}
	return r.Energy[id].EmptyAt
}

func measureCharging(r *sim.Result) (c Charging) {
	var wait float64
	ranked, overwhelmed := RankStations(r)
	if c.Overwhelmed = overwhelmed; overwhelmed > 0 {
		c.Worst = ranked[0].Title
	}
	for _, u := range ranked {
		c.Sessions, c.GaveUp, c.StillWaiting = c.Sessions+u.Sessions, c.GaveUp+u.GaveUp, c.StillWaiting+u.StillWaiting
		c.MaxQueue, c.MaxWait, wait = max(c.MaxQueue, u.MaxQueue), max(c.MaxWait, u.MaxWait.Seconds()), wait+u.Wait.Seconds()
		if u.Station.Fuel == energy.Electric {
			c.Energy += u.Energy
		}
	}
	for id, v := range r.Vehicles {
		p := powertrainOf(r, id)
		if p == nil {
			continue
		}
		e := &r.Energy[id]
		if p.Fuel == energy.Electric {
			c.Used += e.Used
		}
		if e.Sessions > 0 {
			c.Vehicles++
		}
		if e.EmptyAt != engine.Never {
			if c.RanOut++; v.Depart == engine.Never {
				c.RanOutAtHome++
			}
		}
	}
	c.Energy, c.Used = round(c.Energy/energy.KilowattHour, 3), round(c.Used/energy.KilowattHour, 3)
	c.MeanWait, c.MaxWait = round(wait/float64(max(c.Sessions, 1)), 3), round(c.MaxWait, 3)
	return c
}

const energyColumns = "fuel,start_charge,end_charge,used_kwh,charged_kwh,sessions,station_wait_s,at_port_s,ran_out_s,ran_out_lat,ran_out_lon"

// energy adds a vehicle's energyColumns. The fuels are cells, by type.
func (r row) energy(run *Run, id int, fuels []string) row {
	start, end, simulated := Charges(run.Result, id)
	if !simulated {
		return r.cell(",,,,,,,,,,")
	}
	e := &run.Energy[id]
	return r.cell(fuels[run.Setup.Trips[id].Type]).number(start, 4).number(end, 4).
		number(e.Used/energy.KilowattHour, 3).number(e.Charged/energy.KilowattHour, 3).count(int(e.Sessions)).time(e.Wait).time(e.AtPort).
		time(e.EmptyAt).point(run.Setup.Network, e.EmptyPoint, e.EmptyAt != engine.Never)
}
