package program

import (
	"errors"
	"fmt"
	"time"
)

// ask sends a line, and hands the next that the program prints to a reader. The whole has one time-out.
func (p *Program) ask(line []byte, read func(answer []byte) error) error {
	deadline := time.NewTimer(p.timeout)
	defer deadline.Stop()
	sent, lines, exited := p.process.send(line), p.process.lines, p.process.exited
	var gone <-chan time.Time
	for sent != nil || lines != nil {
		select {
		case <-p.ctx.Done():
			return p.ctx.Err()
		case <-sent:
			sent = nil
		case answer, open := <-lines:
			if lines = nil; !open {
				return p.whySilent()
			} else if err := read(answer); err != nil {
				return err
			}
		case <-exited:
			// Its answer may still be in the pipe.
			exited, gone = nil, time.After(grace)
		case <-gone:
			return p.whySilent()
		case <-deadline.C:
			if sent != nil {
				return fmt.Errorf("it did not read its input within %v; have it read a whole line before each answer, or raise --controller-timeout", p.timeout)
			}
			return fmt.Errorf("it gave no answer within %v; have it end each answer with a newline and flush its output, or raise --controller-timeout", p.timeout)
		}
	}
	return nil
}

// whySilent explains why the program's output has ended.
func (p *Program) whySilent() error {
	select {
	case _, open := <-p.process.lines:
		if !open && p.process.tooLong {
			return fmt.Errorf("it printed a line of over %d MiB; have it end each answer with a newline, and spread so many orders over several intervals", p.longestLine>>20)
		}
	default:
	}
	switch {
	case !within(p.process.exited, grace):
		return errors.New("it closed its standard output; have it keep that open, and answer every line until the end")
	case p.process.cmd.ProcessState.Success():
		return errors.New(`it exited before the run was over; have it answer every line until the one of type "end"`)
	}
	return fmt.Errorf("it crashed (%v); mend the program, and run again", p.process.cmd.ProcessState)
}

// bidFarewell sends a last line, closes the program's input and waits for it to exit.
func (p *Program) bidFarewell(line []byte) error {
	deadline := time.NewTimer(p.timeout)
	defer deadline.Stop()
	sent, lines, exited := p.process.send(line), p.process.lines, p.process.exited
	var extra error
	for lines != nil || exited != nil {
		select {
		case <-p.ctx.Done():
			return nil
		case <-sent:
			sent = nil
			p.process.in.Close()
		case line, open := <-lines:
			// It may be busy saving something, so it is heard out.
			if !open {
				lines = nil
			} else if extra == nil {
				extra = fmt.Errorf("it printed %s after its last answer; have it print one line for each view, and all else on standard error", quote(line))
			}
		case <-exited:
			exited = nil
			deadline.Reset(grace)
		case <-deadline.C:
			if lines = nil; exited != nil {
				return fmt.Errorf("it was killed, %v after the end of its input; have it exit then, or raise --controller-timeout", p.timeout)
			}
		}
	}
	if state := p.process.cmd.ProcessState; !state.Success() {
		return fmt.Errorf(`it crashed (%v); have it exit with 0 on the line of type "end"`, state)
	}
	return extra
}

// quote shows the start of a line.
func quote(line []byte) string {
	const most = 60
	if len(line) > most {
		return fmt.Sprintf("%q...", line[:most])
	}
	return fmt.Sprintf("%q", line)
}
