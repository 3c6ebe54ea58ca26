package rules_test

import "testing"

func TestNetworkDesign(t *testing.T) {
	const design = `"planner": "network-design",`
	reversing := func(from, to string) string {
		return design + `"reversed": [{"from": ` + from + `, "to": ` + to + `}],`
	}
	split := []string{group(50, "", 1, 2, 3, 4), group(50, "", 1, 2, 5, 3), group(100, "", 6, 2, 3)}
	expect(t, openExits, design, split)
	expect(t, openExits, reversing("3", "2"), split)
	expect(t, openExits, design, []string{group(100, "", 1, 2, 3), group(100, "", 6, 2, 1)}, "breach groups.1.nodes: it drives")

	direct := []string{group(100, "", 1, 2, 3), group(100, "", 6, 2, 3)}
	expect(t, openExits, reversing("3", "5"), direct, "breach reversed.0: no route drives")
	expect(t, openExits, reversing("6", "2"), direct[:1],
		"doubt : no group covers 100", "is one-way", `breach reversed: the reversed roads leave 100 vehicles with no way out (from "6")`)
}
