package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/evacsim/evacsim/internal/testenv"
)

func TestMistakesAreRefusedBeforeAnyBuild(t *testing.T) {
	root := testenv.Root()
	for want, r := range map[string]release{
		`"" is no version`:          {source: root, targets: allTargets},
		`"1.0" is no version`:       {source: root, targets: allTargets, version: "1.0"},
		`"v1.0.0 -s" is no version`: {source: root, targets: allTargets, version: "v1.0.0 -s"},
		`"macos" is unknown`:        {source: root, targets: []string{"macos"}, version: "v1.0.0"},
		"run from the root":         {source: t.TempDir(), targets: allTargets, version: "v1.0.0"},
	} {
		if err := r.check(nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	must(t, release{source: root, targets: allTargets, version: "v1.10.0-rc.1"}.check(nil))
}

func TestAllThatIsShippedHasALicence(t *testing.T) {
	notices, err := toolchain{testenv.Root(), runtime.GOOS, runtime.GOARCH}.notices()
	must(t, err)
	for _, want := range []string{"== Go: LICENSE", "== uplot: LICENSE", "Leon Sorokin", "Apache License", "THIRD_PARTY_LICENSES/Cephes-LICENSE"} {
		if !strings.Contains(string(notices.content), want) {
			t.Errorf("the notices lack %q", want)
		}
	}
	if _, err := licencesIn(t.TempDir()); err == nil {
		t.Error("a work with no licence is shipped")
	}
	_, err = readAll(testenv.Root(), shipped)
	must(t, err)
}

func TestAZipHoldsItsFilesInOneFolder(t *testing.T) {
	var packed bytes.Buffer
	must(t, packZip(&packed, "top", []file{{name: "docs/a.md", content: []byte("text")}}))
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	must(t, err)
	if content, err := fs.ReadFile(archive, "top/docs/a.md"); string(content) != "text" {
		t.Errorf("got %q, %v", content, err)
	}
}
