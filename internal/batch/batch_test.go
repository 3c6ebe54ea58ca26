package batch

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"
)

func TestResultsComeInOrderAndFewWait(t *testing.T) {
	var started atomic.Int64
	next := 0
	err := Run(t.Context(), 500, 3, func(_ context.Context, job, threads int) (int, error) {
		if started.Add(1); job%100 == 0 {
			time.Sleep(10 * time.Millisecond)
		}
		return job * threads, nil
	}, func(job, result int) {
		if ahead := int(started.Load()) - job; job != next || result != job || ahead > 50 {
			t.Errorf("job %d gave %d in place %d, with %d ahead", job, result, next, ahead)
		}
		next++
	})
	if err != nil || next != 500 {
		t.Errorf("%v after %d jobs", err, next)
	}
}

func TestAFailureKeepsTheJobsBeforeItAndStopsTheRest(t *testing.T) {
	failure, collected := errors.New("job 2"), 0
	err := Run(t.Context(), 100, 4, func(ctx context.Context, job, _ int) (int, error) {
		switch {
		case job == 2:
			return 0, failure
		case job > 2:
			<-ctx.Done()
		}
		return job, ctx.Err()
	}, func(int, int) { collected++ })
	if !errors.Is(err, failure) || collected != 2 {
		t.Errorf("%v after %d jobs", err, collected)
	}
}
