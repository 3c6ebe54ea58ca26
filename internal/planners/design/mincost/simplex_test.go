package mincost

import (
	"math/rand/v2"
	"testing"
)

// A flow is cheapest if and only if it is feasible and no cycle with room has a negative cost.
func requireOptimal(t *testing.T, n *Network) {
	t.Helper()
	balance, distance := append([]int64{}, n.supply...), make([]int64, len(n.supply))
	for a, arc := range n.arcs {
		if balance[arc.from], balance[arc.to] = balance[arc.from]-n.flow[a], balance[arc.to]+n.flow[a]; n.flow[a] < 0 || n.flow[a] > n.capacity[a] {
			t.Fatalf("arc %d carries %d of %d", a, n.flow[a], n.capacity[a])
		}
	}
	for node, left := range balance[1:] {
		if left != 0 {
			t.Fatalf("node %d keeps %d", node+1, left)
		}
	}
	for pass, changed := 0, true; changed; pass++ {
		if changed = false; pass > len(distance) {
			t.Fatal("a cycle would lower the cost")
		}
		for a, arc := range n.arcs {
			if n.flow[a] < n.capacity[a] && distance[arc.from]+arc.cost < distance[arc.to] {
				distance[arc.to], changed = distance[arc.from]+arc.cost, true
			}
			if n.flow[a] > 0 && distance[arc.to]-arc.cost < distance[arc.from] {
				distance[arc.from], changed = distance[arc.to]-arc.cost, true
			}
		}
	}
}

func TestRandomNetworksStayOptimalAsCostsChange(t *testing.T) {
	for seed := range uint64(300) {
		random, n := rand.New(rand.NewPCG(seed, 1)), New()
		nodes := 2 + random.IntN(25)
		n.AddNodes(nodes)
		for range 4 * nodes {
			if from, to := Node(1+random.IntN(nodes)), Node(random.IntN(nodes+1)); from != to {
				n.AddArc(from, to, 1+random.Int64N(4), random.Int64N(4))
			}
		}
		for range nodes / 2 {
			n.Supply(Node(1+random.IntN(nodes)), random.Int64N(5))
		}
		var saved State
		for round := range 6 {
			n.Solve(t.Context())
			if requireOptimal(t, n); round == 1 {
				saved.CopyFrom(&n.State)
			} else if round == 4 {
				n.CopyFrom(&saved)
			}
			n.AddCost(Arc(random.IntN(int(n.firstLoss))), []int64{Barred, -7, 3}[round%3])
		}
	}
}
