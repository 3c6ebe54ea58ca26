package atomicfile

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	oldSet = map[string]string{"a": "old", "stale": "old", "last": "old"}
	newSet = map[string]string{"a": "new", "b": "new", "last": "new"}
)

// replace commits newSet over oldSet, and lets a hook see or fail each rename.
func replace(t *testing.T, hook func(folder string) error) (folder string, err error) {
	folder = t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	for name, content := range oldSet {
		if err := Write(Of(in(name), []byte(content))); err != nil {
			t.Fatal(err)
		}
	}
	defer func() { rename = os.Rename }()
	rename = func(from, to string) error {
		if err := hook(folder); err != nil {
			return &os.LinkError{Err: err}
		}
		return os.Rename(from, to)
	}
	set := Set{Stale: []string{in("stale"), in("absent")}}
	for _, name := range slices.Sorted(maps.Keys(newSet)) {
		set.Files = append(set.Files, Of(in(name), []byte("new")))
	}
	return folder, set.Commit()
}

func contents(folder string) map[string]string {
	files := map[string]string{}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
		files[entry.Name()] = string(content)
	}
	return files
}

func TestAKillAtAnyRenameLeavesNoMixture(t *testing.T) {
	folder, err := replace(t, func(folder string) error {
		files := contents(folder)
		if kept := strings.Count(strings.Join(slices.Collect(maps.Values(files)), " "), "old"); kept != len(oldSet) {
			t.Errorf("an old file is gone: %v", files)
		}
		maps.DeleteFunc(files, func(name, _ string) bool { return name[0] == '.' })
		if ages := slices.Compact(slices.Sorted(maps.Values(files))); len(ages) > 1 || files["last"] != "" && !maps.Equal(files, oldSet) {
			t.Errorf("a kill would leave %v", files)
		}
		return nil
	})
	if files := contents(folder); err != nil || !maps.Equal(files, newSet) {
		t.Errorf("%v, %v", files, err)
	}
}

func TestAnyRenameThatFailsIsUndone(t *testing.T) {
	for failing := range len(oldSet) + len(newSet) {
		calls := -1
		folder, err := replace(t, func(string) error {
			if calls++; calls == failing {
				return os.ErrPermission
			}
			return nil
		})
		if files := contents(folder); err == nil || !strings.HasSuffix(err.Error(), "no file was replaced") || !maps.Equal(files, oldSet) {
			t.Errorf("rename %d: %v, %v", failing, files, err)
		}
	}
}

func TestOnlyAbandonedTemporariesAreRemoved(t *testing.T) {
	folder := t.TempDir()
	live, err := Begin(filepath.Join(folder, "a"))
	if err != nil {
		t.Fatal(err)
	}
	defer live.Discard()
	const ancient = ".a.00000000-7-00000001.tmp"
	stays := map[string]bool{".b." + machine() + "-99999999-00000000.tmp": false, ancient: false, ".a.00000000-7-00000000.tmp": true, ".a.mine.tmp": true}
	for name := range stays {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("x"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Chtimes(filepath.Join(folder, ancient), time.Time{}, time.Now().AddDate(0, -2, 0)); err != nil {
		t.Fatal(err)
	}
	if err := Write(Of(filepath.Join(folder, "a"), nil)); err != nil {
		t.Fatal(err)
	}
	for name, want := range stays {
		if got := contents(folder)[name] != ""; got != want {
			t.Errorf("%s stays: %v", name, got)
		}
	}
	if err := live.Commit(); err != nil {
		t.Error(err)
	}
}
