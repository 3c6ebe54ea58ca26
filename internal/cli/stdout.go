package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/evacsim/evacsim/internal/text"
)

// checkedOutput keeps the first failure to print, so that a command goes on to write its files and fails only then.
type checkedOutput struct {
	io.Writer
	err error
}

func (c *checkedOutput) Write(p []byte) (int, error) {
	_, err := c.Writer.Write(p)
	c.err = cmp.Or(c.err, err)
	return len(p), nil
}

func (c *checkedOutput) failure() error {
	if c.err == nil {
		return nil
	}
	return fmt.Errorf("standard output cannot be written: %s; what was printed is incomplete", text.Cause(c.err))
}
