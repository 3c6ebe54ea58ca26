package atomicfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A temporary name tells the machine and the process that made it, so that a later one knows whether it is still in use.
var temporaryName = regexp.MustCompile(`(?s)^\.(.+)\.([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.tmp$`)

var machine = sync.OnceValue(func() string {
	name, _ := os.Hostname()
	processes, _ := os.Readlink("/proc/self/ns/pid") // containers may share a name, but not their numbering of processes
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(name+processes)))
})

func temporaryFor(path string) string {
	return filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%s-%d-%08x.tmp", filepath.Base(path), machine(), os.Getpid(), rand.Uint32()))
}

// Temporaries lists the drafts of a file, and its earlier versions that a killed command had set aside.
func Temporaries(path string) []string {
	return slices.DeleteFunc(temporariesIn(filepath.Dir(path)), func(temporary string) bool {
		return temporaryName.FindStringSubmatch(filepath.Base(temporary))[1] != filepath.Base(path)
	})
}

func temporariesIn(folder string) (paths []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".tmp") && temporaryName.MatchString(name) {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

// removeAbandoned clears what killed commands have left. That is only clutter, so errors do not matter.
func removeAbandoned(temporaries []string) {
	const longestIdle = 31 * 24 * time.Hour // more than a planner may take; another machine's processes cannot be seen
	for _, path := range temporaries {
		parts := temporaryName.FindStringSubmatch(filepath.Base(path))
		process, _ := strconv.Atoi(parts[3])
		info, err := os.Lstat(path)
		if isLocal := parts[2] == machine(); isLocal && !isRunning(process) || !isLocal && err == nil && time.Since(info.ModTime()) > longestIdle {
			_ = os.Remove(path)
		}
	}
}

func isRunning(id int) bool {
	process, err := os.FindProcess(id) // which fails only on Windows, where there is no such process
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return runtime.GOOS == "windows" || !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
