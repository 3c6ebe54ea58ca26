// Package batch runs numbered jobs in parallel and hands over their results in order, so that no answer depends on the threads.
package batch

import (
	"context"
	"sync"
)

// Run does the jobs from 0 to count-1, and gives each its share of the threads. Only a few results wait for collect at a time.
// It stops at the first job, in order, that fails or that ctx keeps from starting, and returns that error once all work has ended.
func Run[T any](ctx context.Context, count, threads int, work func(ctx context.Context, job, threads int) (T, error), collect func(job int, result T)) error {
	type outcome struct {
		result T
		err    error
	}
	const aheadPerWorker = 16 // so that one slow job does not idle the other workers
	workers := max(min(threads, count), 1)
	outcomes := make([]chan outcome, min(count, workers*aheadPerWorker))
	jobs := make(chan int, len(outcomes))
	for job := range outcomes {
		outcomes[job] = make(chan outcome, 1)
		jobs <- job
	}
	ctx, cancel := context.WithCancel(ctx)
	var all sync.WaitGroup
	defer func() {
		cancel()
		close(jobs)
		all.Wait()
	}()
	for range workers {
		all.Go(func() {
			for job := range jobs {
				o := outcome{err: ctx.Err()}
				if o.err == nil {
					o.result, o.err = work(ctx, job, max(threads/workers, 1))
				}
				outcomes[job%len(outcomes)] <- o
			}
		})
	}
	for job := range count {
		o := <-outcomes[job%len(outcomes)]
		if o.err != nil {
			return o.err
		}
		if next := job + len(outcomes); next < count {
			jobs <- next
		}
		collect(job, o.result)
	}
	return nil
}
