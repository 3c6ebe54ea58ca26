package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/evacsim/evacsim/internal/units"
)

//go:embed page
var pageFiles embed.FS

var templateFunctions = template.FuncMap{
	"count": units.FormatCount, "counted": units.Count, "duration": units.FormatDuration,
	"share": formatShare, "hours": formatHours, "rounded": formatRounded, "join": strings.Join,
	"rank": func(index int) int { return index + 1 },
}

func writePage(w io.Writer, s *subject) error {
	templates, err := template.New("").Funcs(templateFunctions).ParseFS(pageFiles, "page/sections/*.html")
	if err != nil {
		return err
	}
	built := make([]any, len(sections))
	var builders sync.WaitGroup
	for i, section := range sections {
		builders.Go(func() { built[i] = section.build(s) })
	}
	builders.Wait()

	var body bytes.Buffer
	contents := map[string]any{}
	for i, section := range sections {
		content := built[i]
		if section.scripted {
			contents[section.name] = content
		}
		if t := templates.Lookup(section.name + ".html"); t != nil {
			if err := t.Execute(&body, content); err != nil {
				return err
			}
		}
	}
	return frame{s.run.Name + ": evacuation report", s.summary.Run.Version, "page/script/main.js", body.String(), contents}.write(w)
}

// frame is what one page has that another does not.
type frame struct {
	title, version string
	main           string // the path of the script that starts it
	body           string // HTML from a template
	data           any
}

// write adds the scripts and styles, and the policy that allows nothing else.
func (f frame) write(w io.Writer) error {
	page, err := template.ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	// Marshal escapes every <, so no name can close the element that holds the data.
	data, err := json.Marshal(f.data)
	if err != nil {
		return err
	}
	var a assets
	library := "/*\n" + a.read("page/third_party/uplot/LICENSE") + "*/\n" + a.read("page/third_party/uplot/uPlot.iife.min.js")
	script, style := a.bundle(f.main, map[string]bool{}), a.join("page/third_party/uplot/*.css", "page/style/*.css")
	if a.err != nil {
		return a.err
	}
	return page.Execute(w, map[string]any{
		"Title": f.title, "Version": f.version, "Body": template.HTML(f.body), "Data": template.JS(data),
		"Library": template.JS(library), "Script": template.JS(script), "Style": template.CSS(style),
		"Policy": fmt.Sprintf("default-src 'none'; script-src %s %s; style-src %s; base-uri 'none'; form-action 'none'",
			digest(library), digest(script), digest(style)),
	})
}

// digest names a script or a style sheet in a Content-Security-Policy.
func digest(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// assets reads the page's files, and keeps the first error.
type assets struct{ err error }

func (a *assets) read(name string) string {
	content, err := pageFiles.ReadFile(name)
	if a.err == nil {
		a.err = err
	}
	// A checkout on Windows may have CR LF, which a browser turns into LF before it checks a digest.
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func (a *assets) join(patterns ...string) string {
	var all strings.Builder
	for _, pattern := range patterns {
		names, _ := fs.Glob(pageFiles, pattern) // only a malformed pattern fails
		for _, name := range names {
			all.WriteString(a.read(name) + "\n")
		}
	}
	return all.String()
}

var importLine = regexp.MustCompile(`(?m)^import \{[^}]*\} from "(.+)";\n`)

// bundle puts a module after those that it imports, since a page on disk cannot load modules. They
// end up in one scope, so no two may declare the same name, and imports cannot rename.
func (a *assets) bundle(name string, done map[string]bool) string {
	if done[name] {
		return ""
	}
	done[name] = true
	var imported strings.Builder
	own := importLine.ReplaceAllStringFunc(a.read(name), func(line string) string {
		imported.WriteString(a.bundle(path.Join(path.Dir(name), importLine.FindStringSubmatch(line)[1]), done))
		return ""
	})
	return imported.String() + own
}
