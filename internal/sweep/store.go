package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/text"
)

// store is a folder of records. Any number of processes, on any machines, may write to it at once.
type store string

const storeName, storeFormat = "store", 1

// envelope lets a record that a power cut tore be told from a whole one.
type envelope struct {
	Format int             `json:"format"`
	Digest string          `json:"digest"`
	Record json.RawMessage `json:"record"`
}

var (
	errTorn  = errors.New("is damaged")
	errNewer = errors.New("is of a newer version of evacsim")
)

func (s store) path(name string) string { return filepath.Join(string(s), name) }

// recordName spreads records over 256 folders.
func recordName(kind, key string) string { return filepath.Join(kind, key[:2], key[2:]+".json") }

func (s store) read(name string, record any) error {
	content, err := os.ReadFile(s.path(name))
	if err != nil {
		return err
	}
	var e envelope
	switch err := json.Unmarshal(content, &e); {
	case err == nil && e.Format > storeFormat:
		return errNewer
	case err != nil || e.Digest != digest(e.Record) || json.Unmarshal(e.Record, record) != nil:
		return errTorn
	}
	return nil
}

func (s store) write(name string, record any) error {
	content, err := json.Marshal(record)
	if err == nil {
		content, err = json.Marshal(envelope{storeFormat, digest(json.RawMessage(content)), content})
	}
	if err == nil {
		err = os.MkdirAll(filepath.Dir(s.path(name)), 0o777)
	}
	if err != nil {
		return fmt.Errorf("%s: cannot be written: %s", s.path(name), text.Cause(err))
	}
	return atomicfile.Write(atomicfile.Of(s.path(name), append(content, '\n')))
}
