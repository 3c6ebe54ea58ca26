package evacsim_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/evacsim/evacsim"
)

func Example() {
	scenario, err := evacsim.Load("demo", "demand.0.vehicles=200", "fire=null", "seed=7")
	if err != nil {
		log.Fatal(err)
	}
	result, err := scenario.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	summary := result.Summary()
	fmt.Println(summary.Arrived, "of", summary.Total, "vehicles got out")

	folder, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	if err := result.Write(folder); err != nil {
		log.Print(err)
	}
	// Output: 200 of 200 vehicles got out
}

func ExampleSimulation_Fork() {
	scenario, err := evacsim.Load("demo", "demand.0.vehicles=200", "mode=meso")
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	simulation := scenario.Start(ctx)
	if err := simulation.RunUntil(ctx, 20*time.Minute); err != nil {
		log.Fatal(err)
	}
	// The first 20 minutes are simulated once, and each copy goes on by itself.
	for _, each := range []*evacsim.Simulation{simulation.Fork(), simulation} {
		result, err := each.Finish(ctx)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Summary().Arrived, "got out")
	}
	// Output:
	// 200 got out
	// 200 got out
}

func ExampleScenario_WithController() {
	scenario, err := evacsim.Load("demo", "demand.0.vehicles=200", "fire=null", "fleet=null", "stations=null")
	if err != nil {
		log.Fatal(err)
	}
	// Everyone who is bound elsewhere is given the quickest route to the first shelter.
	const shelter = 0
	steer := func(view *evacsim.View) (orders evacsim.Orders, _ error) {
		routes, err := view.Map.Quickest(nil, shelter)
		if err != nil {
			return orders, err
		}
		for _, vehicle := range view.Vehicles {
			if route, found := routes.From(vehicle.Link, vehicle.Position); found && vehicle.Shelter != shelter {
				orders.Route(vehicle.ID, route.Links)
				orders.SendTo(vehicle.ID, shelter)
			}
		}
		return orders, nil
	}
	if scenario, err = scenario.WithController(evacsim.ControllerFunc(steer), 30*time.Second); err != nil {
		log.Fatal(err)
	}
	result, err := scenario.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	summary := result.Summary()
	fmt.Println(summary.Arrived, "got out, and", summary.OrdersRefused, "orders were refused")
	// Output: 200 got out, and 0 orders were refused
}
