package report

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/report/findings"
	"github.com/evacsim/evacsim/internal/report/footprint"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// subject is what the sections are built from.
type subject struct {
	*Report
	run         *results.Run
	net         *network.Network
	summary     results.Summary
	bottlenecks []findings.Bottleneck
	waysOut     wayOutSurvey
	stations    []results.StationUse // the worst first
	empties     []findings.Empties
	plan        *findings.FollowedPlan // nil with none

	// These are nil in a run with no fire. The functions are slow, and work once for all sections.
	fire     *fireWords
	cutRoads []findings.CutRoad
	ground   func() footprint.Ground
	closures func() footprint.Closures
}

func newSubject(r *Report, run *results.Run) *subject {
	const mostBottlenecks = 10
	s := &subject{
		Report: r, run: run, net: run.Setup.Network, summary: results.Summarize(run), fire: wordsFor(run.Setup.Fire),
		bottlenecks: findings.Bottlenecks(run.Result, mostBottlenecks), waysOut: surveyWaysOut(run.Setup), empties: findings.EmptiesByPlace(run.Result),
	}
	s.plan = findings.FollowPlan(run.Result)
	s.stations, _ = results.RankStations(run.Result)
	if s.fire != nil {
		s.cutRoads = findings.CutRoads(run.Result)
		s.ground = sync.OnceValue(func() footprint.Ground { return surveyGround(run.Result) })
		s.closures = sync.OnceValue(func() footprint.Closures { return footprint.SurveyRoads(s.net, run.Setup.Fire, run.End.Seconds()) })
	}
	return s
}

// mark is something that a table links to on the map.
type mark struct {
	Title string           `json:"title"`
	Kind  string           `json:"kind"`
	Facts []fact           `json:"facts"`
	Point orb.Point        `json:"point"`
	Links []network.LinkID `json:"links,omitempty"` // to highlight
	Time  float64          `json:"time,omitempty"`  // the best moment to see it, in seconds
}

// fact is a label and a value.
type fact [2]string

// clock returns the time of day at some seconds into the run, or "" if the scenario has no clock.
func (s *subject) clock(seconds float64) string {
	if s.scenario.Start.IsZero() {
		return ""
	}
	return s.scenario.Start.Add(time.Duration(engine.Seconds(seconds))).Round(time.Minute).Format("15:04 on 2 Jan")
}

// formatShare never rounds to none or all what is neither.
func formatShare(share float64) string {
	switch {
	case share > 0 && share <= 0.005:
		return "under 1%"
	case share < 1 && share >= 0.995:
		return "over 99%"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

func formatHours(seconds float64) string {
	if hours := seconds / 3600; hours < 9.95 {
		return fmt.Sprintf("%.1f", hours)
	}
	return formatRounded(seconds / 3600)
}

func formatRounded(value float64) string { return units.FormatCount(int(math.Round(value))) }

func formatSpeed(metresASecond float64) string {
	return fmt.Sprintf("%.0f km/h (%.0f mph)", metresASecond*3.6, metresASecond/0.44704)
}
