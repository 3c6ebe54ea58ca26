// A user's program, in a module of its own. It runs a map as it is, and with everyone held at home for an hour.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/evacsim/evacsim"
)

func holdForAnHour(view *evacsim.View) (orders evacsim.Orders, _ error) {
	for origin := range view.Map.Origins {
		switch view.Time {
		case 0:
			orders.Hold(origin)
		case time.Hour:
			orders.Release(origin)
		}
	}
	return orders, nil
}

func main() {
	free, err := evacsim.Load(os.Args[1], "departure={curve: instant}")
	check(err)
	held, err := free.WithController(evacsim.ControllerFunc(holdForAnHour), time.Minute)
	check(err)
	for _, scenario := range []*evacsim.Scenario{free, held} {
		result, err := scenario.Run(context.Background())
		check(err)
		check(result.Write("results"))
		s := result.Summary()
		fmt.Println(s.Total > 0 && s.Arrived == s.Total, s.Clearance.Truncate(time.Hour))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
