package slurm

import (
	"strings"
	"testing"
)

func FuzzOutput(f *testing.F) {
	f.Add("MaxArraySize            = 1001\nSchedulerParameters = max_array_tasks=20\n")
	f.Add("a-1|17|3|RUNNING|None\na-1|17|4-9|CANCELLED|a|b\na-2|18|N/A|PENDING|Priority\n")
	f.Add("a-1||-9|CANCELLED|")
	f.Fuzz(func(t *testing.T, printed string) {
		if size := arraySizeIn(printed); size < 0 {
			t.Errorf("an array of %d", size)
		}
		for _, task := range tasksIn(printed) {
			if task.Index < -1 || !strings.Contains(printed, task.Array+"|"+task.Job+"|") {
				t.Errorf("%+v", task)
			}
		}
	})
}
