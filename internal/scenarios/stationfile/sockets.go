package stationfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/evacsim/evacsim/internal/scenarios/fuels"
	"github.com/evacsim/evacsim/internal/units"
)

// The values that follow "socket:".
var (
	fastSockets   = []string{"type1_combo", "type2_combo", "nacs", "tesla_supercharger", "tesla_supercharger_ccs", "chademo", "gb_dc"}
	level2Sockets = []string{"type1", "type1_cable", "type2", "type2_cable", "type3", "type3c", "tesla_destination", "tesla_standard", "gb_ac"}
)

// mostAlternating is the watts above which a charger of unknown sockets is a fast one.
const mostAlternating = 44_000

func (t tags) hasSockets(kinds ...[]string) bool {
	return slices.ContainsFunc(slices.Concat(kinds...), func(kind string) bool { return t.isYes("socket:" + kind) })
}

func (t tags) isTeslaOnly() bool {
	others := slices.DeleteFunc(slices.Concat(fastSockets, level2Sockets), func(kind string) bool { return strings.HasPrefix(kind, "tesla") })
	return t.hasSockets(fastSockets, level2Sockets) && !t.hasSockets(others)
}

// decimalComma does not match 1,500 kW, which then counts as absent.
var decimalComma = regexp.MustCompile(`^(\d+),(\d\d?\D)`)

// output is the lowest power that a tag lists, or 0. A bare number is taken as kilowatts.
func (t tags) output(key string) (watts float64) {
	for written := range strings.SplitSeq(t[key], ";") {
		written = decimalComma.ReplaceAllString(strings.TrimSpace(written)+" ", "$1.$2")
		value, err := units.Power.Parse(written)
		if err != nil {
			value, _ = units.Power.Parse(written + "kW")
		}
		if value >= 1e3 && value <= 1e6 {
			watts = min(cmp.Or(watts, value), value)
		}
	}
	return watts
}

// bank is the ports of one level. Either number is 0 if it is not known.
type bank struct {
	level Level
	ports int
	watts float64
}

// bankOf goes by the commonest socket, since one charger often has a cable of each kind and serves one car.
func (t tags) bankOf(level Level, kinds []string) bank {
	b, anyOutput := bank{level: level}, 0.0
	for _, kind := range kinds {
		ports, watts := t.count("socket:"+kind), t.output("socket:"+kind+":output")
		if anyOutput = cmp.Or(anyOutput, watts); ports > b.ports {
			b.ports, b.watts = ports, watts
		}
	}
	b.watts = cmp.Or(b.watts, anyOutput)
	return b
}

func (t tags) banks() (banks []bank) {
	if t.hasSockets(fastSockets) {
		banks = append(banks, t.bankOf(Fast, fastSockets))
	}
	if t.hasSockets(level2Sockets) {
		banks = append(banks, t.bankOf(Level2, level2Sockets))
	}
	household, _ := t.says("socket:", []string{"schuko", "nema", "cee", "typee", "bs1363", "sev1011", "as3112", "domestic"})
	output := t.output("charging_station:output")
	switch {
	case banks == nil && household:
		return nil
	case banks == nil && output > mostAlternating:
		banks = []bank{{level: Fast}}
	case banks == nil:
		banks = []bank{{level: Level2}}
	}
	if banks[0].level == Fast || output <= mostAlternating {
		banks[0].watts = cmp.Or(banks[0].watts, output)
	}
	return banks
}

// chargers shares out the capacity, which is how many cars charge at once, and may be fewer than the sockets.
func (t tags) chargers() (supplies []Supply) {
	banks, left := t.banks(), t.capacity()
	for i, b := range banks {
		if t.capacity() > 0 {
			if b.ports == 0 && i < len(banks)-1 {
				b.ports = max(left-max(banks[i+1].ports, 1), 1)
			}
			if b.ports = min(cmp.Or(b.ports, left), left); b.ports == 0 {
				break
			}
			left -= b.ports
		}
		s := Supply{fuels.Electric, b.level, portTerms(b.ports)}
		if b.watts > 0 {
			s.Terms["power"] = fmt.Sprintf("%.6gkW", b.watts/1000)
		}
		supplies = append(supplies, s)
	}
	return supplies
}
