package towntest

import (
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles/energy"
)

// GiveRange makes some trips those of electric cars that start with a range, in metres, of the 100 km that they can hold.
func (t *Town) GiveRange(metres float64, trips ...int) {
	const full, joulesAMetre = 100_000, 600
	if t.Energy.Powertrains == nil {
		t.Energy.Powertrains = make([]energy.Powertrain, len(t.Types))
		t.Energy.Patience, t.Energy.PushAside = sim.UsualQueuePatience, sim.UsualPushAside
	}
	for _, id := range trips {
		t.Trips[id].Type = int32(len(t.Types))
	}
	t.Types = append(t.Types, t.Types[0])
	t.Energy.Powertrains = append(t.Energy.Powertrains, energy.Powertrain{
		Fuel: energy.Electric, Capacity: full * joulesAMetre, Consumption: joulesAMetre, TaperFrom: 1, Charge: energy.Exactly(metres / full),
	})
}
