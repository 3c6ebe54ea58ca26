package engine

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestQueueAndItsCloneYieldSortedEvents(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var queue Queue
		var want []Event
		for range rapid.IntRange(0, 60).Draw(t, "events") {
			e := Event{Time(rapid.IntRange(0, 9).Draw(t, "at")), Kind(rapid.IntRange(0, 2).Draw(t, "kind")), rapid.Int32Range(0, 5).Draw(t, "index")}
			queue.Schedule(e.At, e.Kind, e.Index)
			want = append(want, e)
		}
		slices.SortFunc(want, func(a, b Event) int {
			return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Index, b.Index))
		})
		for _, q := range []Queue{queue.Clone(), queue} {
			for _, e := range want {
				if got := q.Next(); got != e || q.Now() != e.At {
					t.Fatalf("got %v at %v, want %v", got, q.Now(), e)
				}
			}
			if q.NextTime() != Never {
				t.Fatal("events are left over")
			}
		}
	})
}

func TestForeseeingChangesNoOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var plain, foreseen Queue
		t.Repeat(map[string]func(*rapid.T){
			"schedule": func(t *rapid.T) {
				for range rapid.IntRange(1, 4).Draw(t, "events") {
					at, index := plain.Now()+Time(rapid.IntRange(0, 9).Draw(t, "after")), rapid.Int32Range(0, 3).Draw(t, "index")
					plain.Schedule(at, 0, index)
					foreseen.Schedule(at, 0, index)
				}
			},
			"foresee": func(t *rapid.T) {
				count, ahead := rapid.IntRange(0, plain.Len()).Draw(t, "count"), plain.Clone()
				events := foreseen.Foresee(count)
				for _, e := range slices.Backward(events) {
					if want := ahead.Next(); e != want || len(events) < count {
						t.Fatalf("foresaw %v of %d, and %v comes", events, count, want)
					}
				}
			},
			"clone": func(*rapid.T) { foreseen = foreseen.Clone() },
			"take": func(t *rapid.T) {
				if plain.Len() > 0 && plain.Next() != foreseen.Next() {
					t.Fatal("the events differ")
				}
			},
			"": func(t *rapid.T) {
				if plain.Now() != foreseen.Now() || plain.NextTime() != foreseen.NextTime() || plain.Len() != foreseen.Len() {
					t.Fatalf("%v and %v differ", plain, foreseen)
				}
			},
		})
	})
}

// Erlang's formula gives an M/M/2 queue at utilization r a mean wait of r²/(1-r²) service times.
func TestResourceMatchesErlang(t *testing.T) {
	const customers, utilization = 400_000, 0.7
	const arrive, finish Kind = 0, 1
	gaps, services := NewStream(1, "gap"), NewStream(1, "service")
	var queue Queue
	desks := NewResource(2)
	arrived := make([]Time, customers)
	var waited Time
	serve := func(c int32) {
		waited += queue.Now() - arrived[c]
		queue.Schedule(queue.Now()+Seconds(-math.Log(services.Uniform(uint64(c)))), finish, c)
	}
	for queue.Schedule(0, arrive, 0); queue.Len() > 0; {
		e := queue.Next()
		if e.Kind == finish {
			if next, ok := desks.Release(); ok {
				serve(next)
			}
			continue
		}
		arrived[e.Index] = e.At
		if desks.Request(e.Index) {
			serve(e.Index)
		}
		if e.Index+1 < customers {
			queue.Schedule(e.At+Seconds(-math.Log(gaps.Uniform(uint64(e.Index)))/(2*utilization)), arrive, e.Index+1)
		}
	}
	got, want := waited.Seconds()/customers, utilization*utilization/(1-utilization*utilization)
	if math.Abs(got/want-1) > 0.04 {
		t.Errorf("mean wait %.3f s, want %.3f s", got, want)
	}
}

func TestNormalHasItsMomentsAcrossSubjects(t *testing.T) {
	const n = 100_000
	stream := NewStream(7, "speed")
	var sum, squares, neighbours, last float64
	for i := range n {
		x := stream.For(i).Normal(0, 0, 1, -9, 9)
		sum, squares, neighbours, last = sum+x, squares+x*x, neighbours+x*last, x
		if y := stream.For(i).Normal(1, 1, 0.5, 0.8, 1.1); y < 0.8 || y > 1.1 {
			t.Fatalf("%v is outside its bounds", y)
		}
	}
	if math.Abs(sum/n) > 0.015 || math.Abs(squares/n-1) > 0.02 || math.Abs(neighbours/n) > 0.015 {
		t.Errorf("mean %.3f, variance %.3f, correlation %.3f; want 0, 1, 0", sum/n, squares/n, neighbours/n)
	}
}
