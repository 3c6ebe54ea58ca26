package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// stopwatchMark, in the environment, has this program only run its arguments and print their seconds, CPU seconds and megabytes.
// Linux starts a child's peak memory from its parent's, so the parent must be one that has done nothing else.
const stopwatchMark = "EVACSIM_BENCH_STOPWATCH"

// serveAsStopwatch ends the process if that is what it was started for.
func serveAsStopwatch() {
	if os.Getenv(stopwatchMark) == "" {
		return
	}
	command := exec.Command(os.Args[1], os.Args[2:]...)
	command.Stderr = os.Stderr
	began := time.Now()
	if err := command.Run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	state := command.ProcessState
	fmt.Println(time.Since(began).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), float64(peakBytes(state))/1e6)
	os.Exit(0)
}

// timed runs a program once.
func timed(program string, args ...string) (m measurement, err error) {
	self, err := os.Executable()
	if err != nil {
		return m, err
	}
	command := exec.Command(self, append([]string{program}, args...)...)
	command.Env = append(os.Environ(), stopwatchMark+"=1")
	printed, err := output(program, command)
	if err == nil {
		_, err = fmt.Sscan(string(printed), &m.seconds, &m.cpu, &m.megabytes)
	}
	return m, err
}

// quickest runs a program as often as the settings say.
func (b *bench) quickest(program string, args ...string) (best measurement, err error) {
	for i := 0; i < b.repeats && err == nil; i++ {
		var m measurement
		if m, err = timed(program, args...); i == 0 || m.seconds < best.seconds {
			best = m
		}
	}
	return best, err
}

// call runs a program in a folder.
func call(folder, program string, args ...string) error {
	command := exec.Command(program, args...)
	command.Dir = folder
	_, err := output(program, command)
	return err
}

func output(name string, command *exec.Cmd) ([]byte, error) {
	printed, err := command.Output()
	var failure *exec.ExitError
	if errors.As(err, &failure) {
		const tail = 1000
		return nil, fmt.Errorf("%s failed:\n%s", name, failure.Stderr[max(len(failure.Stderr)-tail, 0):])
	}
	return printed, err
}
