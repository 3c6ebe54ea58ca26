package handout

import (
	"bytes"
	"testing"

	"github.com/evacsim/evacsim/internal/planners"
	"github.com/evacsim/evacsim/internal/plans"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/testenv"
)

// BenchmarkWrite has a case with many vehicles, and one with many streets.
func BenchmarkWrite(b *testing.B) {
	for _, name := range []string{"sioux-falls-one-fuel", "paradise"} {
		b.Run(name, func(b *testing.B) {
			check := func(err error) {
				if err != nil {
					b.Fatal(err)
				}
			}
			scenario, err := scenarios.Load(testenv.Shared(b, "cases/"+name+".yaml"), scenarios.Options{Planner: "nearest"})
			check(err)
			setup := scenario.Setup(scenario.Seed)
			plan, err := planners.Optimize(b.Context(), setup, nil)
			check(err)
			var content bytes.Buffer
			check(plan.Write(&content, setup))
			file, err := plans.Read("plan.json", content.String())
			check(err)
			planned, err := scenario.WithPlan(file)
			check(err)
			place := For(file.Path, b.TempDir(), nil)
			for b.Loop() {
				_, err := place.Write(planned, setup, plan.Remarks)
				check(err)
			}
		})
	}
}
