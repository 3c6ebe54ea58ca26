package handout

import (
	"bufio"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/evacsim/evacsim/internal/exporters/handout/briefing"
	"github.com/evacsim/evacsim/internal/exporters/handout/sketch"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/units"
)

var (
	//go:embed sheets.html
	sheetsTemplate string
	//go:embed sheets.css
	sheetsStyle string
)

const sheetsOpening = `<!doctype html><html lang="en" class="evacsim-sheets">`

// pageWidth, in pixels, fits both A4 and Letter.
const pageWidth = 682

// booklet is the page that has all the sheets, after some for the manager.
type booklet struct {
	*briefing.Briefing
	Name, File, Version, Clock, Promise string
	Uncovered, Busiest                  int
	Breaches, Warnings                  []string
	MoreBreaches                        int
	Overview, Roads                     template.HTML
	Sheets                              []sheet
	Style                               template.CSS
	Policy                              string
}

func (s *subject) writeSheets(w *bufio.Writer) error {
	const mostListed = 5
	page, err := template.New("").Funcs(template.FuncMap{
		"count": units.FormatCount, "counted": units.Count, "join": strings.Join, "plain": text.Printable,
		"distance": distance, "stretch": stretchName, "post": postName, "junction": s.JunctionName,
	}).Parse(sheetsTemplate)
	if err != nil {
		return err
	}
	// A checkout on Windows may have CR LF, which a browser turns into LF before it checks a digest.
	style := strings.ReplaceAll(sheetsStyle, "\r\n", "\n")
	for i, colour := range sketch.RouteColours {
		style += fmt.Sprintf(".route-%d { background: %s; }\n", i, colour)
	}
	digest := sha256.Sum256([]byte(style))
	b := booklet{
		Briefing: s.Briefing, Name: s.name, File: s.planFile, Version: results.Version(), Uncovered: max(scenarios.Evacuees(s.Setup)-s.Vehicles, 0),
		Breaches: s.breaches[:min(len(s.breaches), mostListed)], MoreBreaches: max(len(s.breaches)-mostListed, 0),
		Warnings: s.remarks.Warnings[:min(len(s.remarks.Warnings), mostListed)],
		Clock:    "T is the start of the evacuation.", Promise: s.promise(), Style: template.CSS(style),
		Policy: "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'; base-uri 'none'; form-action 'none'",
	}
	if !s.start.IsZero() {
		b.Clock = s.start.Format("Times are on 2 January 2006, UTC-07:00.")
	}
	atlas := sketch.New(s.Briefing)
	b.Overview, b.Busiest = atlas.Overview(pageWidth, 660)
	for i := range s.Zones {
		b.Sheets = append(b.Sheets, s.sheet(i, atlas))
	}
	b.Roads = atlas.Roads()
	_, _ = w.WriteString(sheetsOpening)
	return page.Execute(w, b)
}

func (s *subject) promise() string {
	promised, all := s.Plan.Promised, scenarios.Evacuees(s.Setup)
	var sentences []string
	if promised.Evacuated > 0 && promised.Evacuated < all {
		sentences = append(sentences, fmt.Sprintf("Its planner expects that %s will not get out.", units.Count(all-promised.Evacuated, "vehicle")))
	}
	if promised.Clearance > 0 {
		sentences = append(sentences, "It promises the last arrival at "+s.moment(promised.Clearance)+".")
	}
	return strings.Join(sentences, " ")
}
