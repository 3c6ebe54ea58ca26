package limits

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheManualHasTheSameFigures(t *testing.T) {
	manual, err := os.ReadFile("../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	byStart := map[string]string{
		"a scenario": Size(ScenarioFile), "a plan": Size(PlanFile), "a table": Size(TextFile), "GeoJSON": Size(GeodataFile),
		"a map in XML": Size(StreamedFile), "a map in PBF": Size(PBFFile), "one block": Size(PBFBlock), "one tag": Size(Token),
		"a snapshot": Size(Snapshot), "growth": fmt.Sprintf("%d times, once past %s", PackingRatio, Size(FreelyUnpacked)),
		"levels of YAML": Count(YAMLDepth), "values of YAML": Count(YAMLValues), "levels of JSON": Count(JSONDepth),
		"levels of XML": Count(XMLDepth), "levels of a coordinate": Count(WKTDepth), "levels of SUMO": Count(IncludeDepth),
		"vehicles of": Count(Vehicles), "rows of a table": Count(TableRows), "columns": Count(TableColumns), "cells of a raster": Count(RasterCells),
		"rings": Count(PolygonRings), "KML files": Count(KMZDocuments), "files that": Count(Includes), "edges": Count(RepeatedEdges),
		"`--seeds`": Count(Seeds), "`--threads`": Count(Threads), "households": Count(TownHouseholds), "miles": Count(BenchmarkMiles),
		"`until`": SimulatedTime, "frames": Count(Frames), "any time that a plan": fmt.Sprint(PlanDays, " days"),
		"cells of a table": Count(TableCells), "values of a plan": Count(PlanValues), "vehicles in": Count(PlanVehicles),
		"keys of a sweep": Count(SweepKeys), "runs of a sweep": Count(SweepRuns), "problems": Count(ProblemsListed),
		"the reply": Size(Download), "km²": Count(DownloadArea),
	}
	if SimulatedTime != fmt.Sprint(SimulatedSeconds/86400, " days") {
		t.Errorf("%d s are not %s", SimulatedSeconds, SimulatedTime)
	}
	for start, want := range byStart {
		_, row, _ := strings.Cut(string(manual), "\n| "+start)
		if row, _, _ = strings.Cut(row, "\n"); !strings.HasSuffix(row, "| "+want+" |") {
			t.Errorf("%s%s should say %s", start, row, want)
		}
	}
}
