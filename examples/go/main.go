// This controller shares the exits out. A driver who sets off is sent to the shelter that is soonest reached,
// counting a few seconds for each vehicle that is already on its way there.
//
//	evacsim demo --controller "go run ./examples/go"
//
// It speaks the protocol and imports nothing of evacsim, as a program in any other language would.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
)

type greeting struct {
	Links []struct {
		Length float64 `json:"length_m"`
		Limit  float64 `json:"limit_mps"`
		Next   []int
	}
	Shelters []struct{ Access []struct{ Link int } }
}

type view struct {
	Type     string
	Time     float64   `json:"time_s"`
	Map      *greeting // if lanes have been reversed
	Blocked  []int
	Shelters []struct{ Refuses bool }
	Vehicles struct {
		ID            []int
		Link, Shelter []*int    // a null is none
		Age           []float64 `json:"age_s"`
	}
}

type order struct {
	Order   string `json:"order"`
	Vehicle int    `json:"vehicle"`
	Shelter int    `json:"shelter"`
}

var headway = flag.Float64("headway", 2, "the seconds that each vehicle costs those behind it")

func main() {
	flag.Parse()
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	var town greeting
	check(in.Decode(&town))
	check(out.Encode(map[string]any{"protocol": 1}))
	advised := map[int]bool{}
	for {
		var v view
		if check(in.Decode(&v)); v.Type == "end" {
			return
		} else if v.Map != nil {
			town = *v.Map
		}
		check(out.Encode(map[string]any{"time_s": v.Time, "orders": share(&town, &v, advised)}))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func share(town *greeting, v *view, advised map[int]bool) (orders []order) {
	cars, bound := &v.Vehicles, make([]float64, len(town.Shelters))
	for i, shelter := range cars.Shelter {
		// By radio, the last news of a vehicle stays after it has arrived.
		if shelter != nil && advised[cars.ID[i]] && cars.Age[i] < 120 {
			bound[*shelter]++
		}
	}
	times := make([][]float64, len(town.Shelters))
	for shelter := range times {
		times[shelter] = timesTo(town, shelter, v.Blocked)
	}
	for i, id := range cars.ID {
		if advised[id] || cars.Link[i] == nil {
			continue
		}
		best, least := 0, math.Inf(1)
		for shelter := range times {
			if seconds := times[shelter][*cars.Link[i]] + *headway*bound[shelter]; seconds < least && !v.Shelters[shelter].Refuses {
				best, least = shelter, seconds
			}
		}
		if advised[id] = true; least < math.Inf(1) {
			bound[best]++
			orders = append(orders, order{"shelter", id, best})
		}
	}
	return orders
}

// timesTo gives the seconds from each link to a shelter on empty roads, by Bellman and Ford, which is enough for a small town.
func timesTo(town *greeting, shelter int, blocked []int) []float64 {
	own, total := make([]float64, len(town.Links)), make([]float64, len(town.Links))
	for id, link := range town.Links {
		own[id], total[id] = link.Length/link.Limit, math.Inf(1)
	}
	for _, id := range blocked {
		own[id] = math.Inf(1)
	}
	for _, spot := range town.Shelters[shelter].Access {
		total[spot.Link] = own[spot.Link]
	}
	for changed := true; changed; {
		changed = false
		for id, link := range town.Links {
			for _, next := range link.Next {
				if seconds := own[id] + total[next]; seconds < total[id] {
					total[id], changed = seconds, true
				}
			}
		}
	}
	return total
}
