package program

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/evacsim/evacsim/internal/text"
)

// grace is how long a pipe may stay open after its program has gone, or a program live on after closing its output.
const grace = 2 * time.Second

// process is a running program and its three pipes. They are made here, since os/exec would wait for
// every child that holds one, and close the output while a last line is still unread.
type process struct {
	cmd                 *exec.Cmd
	kill                func()
	in, out, complaints *os.File

	lines   chan []byte // closed at the end of its output
	tooLong bool        // why lines was closed
	exited  chan struct{}
	stopped chan struct{}

	lastWords []string
	relayed   chan struct{}
}

func launch(args []string, longestLine int, relay func(line string)) (*process, error) {
	var ends [3][2]*os.File
	var errs [3]error
	for i := range ends {
		ends[i][0], ends[i][1], errs[i] = os.Pipe()
	}
	defer closeAll(ends[0][0], ends[1][1], ends[2][1])
	p := &process{
		cmd: exec.Command(args[0], args[1:]...), in: ends[0][1], out: ends[1][0], complaints: ends[2][0],
		lines: make(chan []byte), exited: make(chan struct{}), stopped: make(chan struct{}), relayed: make(chan struct{}),
	}
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = ends[0][0], ends[1][1], ends[2][1]
	var kill func()
	err := errors.Join(errs[:]...)
	if err == nil {
		kill, err = startFamily(p.cmd)
	}
	if err != nil {
		closeAll(p.in, p.out, p.complaints)
		return nil, explainLaunch(args[0], err)
	}
	p.kill = sync.OnceFunc(kill)
	go func() {
		_ = p.cmd.Wait() // ProcessState tells
		p.kill()
		close(p.exited)
	}()
	go p.readLines(longestLine)
	go p.relayComplaints(relay)
	return p, nil
}

func explainLaunch(name string, err error) error {
	absent := errors.Is(err, exec.ErrNotFound) || errors.Is(err, fs.ErrNotExist) || errors.Is(err, exec.ErrDot)
	switch {
	case !isFile(name) && absent:
		return fmt.Errorf("there is no program %q; install it or give its path, in quotes if that has spaces", name)
	case !isFile(name):
		return fmt.Errorf("%q cannot be started: %s; name a program", name, text.Cause(err))
	case errors.Is(err, exec.ErrNotFound) || errors.Is(err, exec.ErrDot):
		return fmt.Errorf("%q is no program on the PATH; put its interpreter first, as in python3 %s, or write .%c%[2]s", name, name, os.PathSeparator)
	}
	return fmt.Errorf("%q cannot be started: %s; make it executable, or put its interpreter first, as in python3 guide.py", name, text.Cause(err))
}

func (p *process) readLines(longest int) {
	defer close(p.lines)
	scanner := bufio.NewScanner(p.out)
	scanner.Buffer(make([]byte, 64<<10), longest)
	searched := 0 // or a long line would be searched from its start after every read
	scanner.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		if !atEnd && bytes.IndexByte(data[searched:], '\n') < 0 {
			searched = len(data)
			return 0, nil, nil
		}
		searched = 0
		return bufio.ScanLines(data, atEnd)
	})
	for scanner.Scan() {
		select {
		case p.lines <- bytes.Clone(scanner.Bytes()):
		case <-p.stopped:
			return
		}
	}
	p.tooLong = errors.Is(scanner.Err(), bufio.ErrTooLong)
}

// relayComplaints passes on the standard error, in pieces of a bounded length, and keeps the last.
func (p *process) relayComplaints(relay func(line string)) {
	const kept, longestKept = 5, 200
	defer close(p.relayed)
	reader := bufio.NewReader(p.complaints)
	for {
		piece, _, err := reader.ReadLine()
		if err != nil {
			return
		}
		line := strings.ReplaceAll(string(piece), "\t", "    ")
		if relay(line); strings.TrimSpace(line) != "" {
			p.lastWords = append(p.lastWords[max(0, len(p.lastWords)+1-kept):], fmt.Sprintf("%.*s", longestKept, line))
		}
	}
}

// send writes a line without blocking, since a program may never read it. A failure shows in what the program answers.
func (p *process) send(line []byte) (sent <-chan struct{}) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		_, _ = p.in.Write(line)
	}()
	return done
}

// stop leaves nothing running, and returns the last lines of the standard error. It may be called once.
func (p *process) stop() (lastWords []string) {
	p.kill()
	close(p.stopped)
	<-p.exited
	// Only a child that has left the family can still hold a pipe. On Windows, closing it may then block.
	if within(p.relayed, grace) {
		lastWords = p.lastWords
	}
	go closeAll(p.complaints, p.in, p.out)
	return lastWords
}

func within(done <-chan struct{}, limit time.Duration) bool {
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		file.Close()
	}
}
