// Command release builds evacsim's archives for Linux, macOS and Windows, and lists their checksums.
//
//	go run ./cmd/release -version v1.0.0
//
// It runs from the root of the checkout, and needs only Go. The same source and version of Go give the same bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const checksumsName = "SHA256SUMS"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

var versionPattern = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

type release struct {
	source, folder, version string
	targets                 []string
}

func main() {
	r := release{source: "."}
	flag.StringVar(&r.version, "version", "", "the `VERSION` that the programs report, such as v1.0.0")
	flag.StringVar(&r.folder, "o", "dist", "write to `DIR`")
	targets := flag.String("targets", strings.Join(allTargets, ","), "build only some `SYSTEMS`")
	flag.Parse()
	r.targets = strings.Split(*targets, ",")
	if err := r.check(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(2)
	}
	if err := r.write(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func (r release) check(args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%q is no flag; see -help", args[0])
	}
	if !versionPattern.MatchString(r.version) {
		return fmt.Errorf("%q is no version; give one such as -version v1.0.0 or -version v1.1.0-rc.1", r.version)
	}
	for i, target := range r.targets {
		if !slices.Contains(allTargets, target) || slices.Contains(r.targets[:i], target) {
			return fmt.Errorf("%q is unknown or given twice; choose from %s", target, strings.Join(allTargets, ","))
		}
	}
	if _, err := os.Stat(filepath.Join(r.source, program)); err != nil {
		return errors.New("this folder has no " + program + "; run from the root of the checkout")
	}
	return nil
}

// write builds everything before it writes anything, so that a failed build leaves an earlier release as it was.
func (r release) write(out io.Writer) error {
	var written []file
	var checksums bytes.Buffer
	for _, target := range r.targets {
		archive, err := r.archive(target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive.content), archive.name)
		written = append(written, archive)
	}
	if err := os.MkdirAll(r.folder, 0o777); err != nil {
		return err
	}
	for _, f := range append(written, file{name: checksumsName, content: checksums.Bytes()}) {
		path := filepath.Join(r.folder, f.name)
		if err := os.WriteFile(path, f.content, 0o666); err != nil {
			return err
		}
		fmt.Fprintln(out, path)
	}
	return nil
}

func (r release) archive(target string) (file, error) {
	system, processor, _ := strings.Cut(target, "/")
	files, err := r.contents(toolchain{r.source, system, processor})
	if err != nil {
		return file{}, err
	}
	pack, extension := packTar, ".tar.gz"
	if system == "windows" {
		pack, extension = packZip, ".zip"
	}
	name := strings.Join([]string{"evacsim", r.version, system, processor}, "-")
	var packed bytes.Buffer
	err = pack(&packed, name, files)
	return file{name: name + extension, content: packed.Bytes()}, err
}
