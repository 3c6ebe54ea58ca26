package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const noticesName = "THIRD-PARTY-NOTICES.txt"

const preface = `The evacsim program contains the works below, under their own terms.

Its table of coordinate systems is made from PROJ's copy of ESRI's codes and of the EPSG Geodetic Parameter Dataset,
which is owned by IOGP and is used under the terms at https://epsg.org/terms-of-use.html.
`

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|copying|notice|patents`)

// notices gathers the licences of all that is linked or embedded. A work that has none is an error.
func (t toolchain) notices() (file, error) {
	goroot, err := t.run("env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	linked, err := t.run("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", "./"+program)
	if err != nil {
		return file{}, err
	}
	works := append(strings.Split(linked, "\n"), "Go\t"+goroot)
	embedded, _ := filepath.Glob(filepath.Join(t.source, "internal", "report", "page", "third_party", "*"))
	for _, folder := range embedded {
		works = append(works, filepath.Base(folder)+"\t"+folder)
	}
	slices.Sort(works)
	text := bytes.NewBufferString(preface)
	for _, work := range slices.Compact(works) {
		name, folder, _ := strings.Cut(work, "\t")
		licences, err := licencesIn(folder)
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", name, err)
		}
		for _, licence := range licences {
			fmt.Fprintf(text, "\n======== %s: %s ========\n\n%s", name, licence.name, licence.content)
		}
	}
	return file{name: noticesName, content: text.Bytes()}, nil
}

func licencesIn(folder string) ([]file, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if licenceName.MatchString(entry.Name()) && filepath.Ext(entry.Name()) != ".go" {
			names = append(names, entry.Name())
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no licence file, so it cannot be shipped", folder)
	}
	return readAll(folder, names)
}
