package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/evacsim/evacsim/internal/atomicfile"
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/snapshot"
	"github.com/evacsim/evacsim/internal/text"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

// snapshotFlags save a run's state, or take it up again.
type snapshotFlags struct{ save, saveTime, resume string }

func (f *snapshotFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.save, "save", "", "write a snapshot of the run to this `FILE`, at --save-at or on Ctrl-C")
	cmd.Flags().StringVar(&f.saveTime, "save-at", "", "the `TIME` of the snapshot, after which the run goes on (default the time limit)")
	cmd.Flags().StringVar(&f.resume, "resume", "", "go on from the snapshot in this `FILE`")
}

// snapshots are the flags once checked.
type snapshots struct {
	snapshotFlags
	resumed          []byte // nil for a run from the start
	resumeAt, saveAt engine.Time

	// How and when the run stood still to be saved.
	stopped sim.Ending
	savedAt engine.Time
}

func formatTime(t engine.Time) string { return units.FormatDuration(t.Seconds()) }

func (f *snapshotFlags) read(cmd *cobra.Command, scenario *scenarios.Scenario, setup *sim.Setup) (*snapshots, error) {
	s, given := &snapshots{snapshotFlags: *f, saveAt: setup.Until}, cmd.Flags().Changed
	switch {
	case given("save") && f.save == "":
		return nil, usageError(cmd, "--save needs the name of a file")
	case given("resume") && f.resume == "":
		return nil, usageError(cmd, "--resume needs the name of a file")
	case given("save-at") && !given("save"):
		return nil, usageError(cmd, "--save-at needs --save")
	case given("resume") && given("tripinfo"):
		return nil, problem.In("", "--tripinfo needs to see every trip from its start, and a resumed run does not; leave out one of it and --resume")
	}
	if given("resume") {
		if err := s.readResumed(); err != nil {
			return nil, err
		}
		if s.resumeAt > setup.Until {
			return nil, problem.In(f.resume, "was saved at %s, after this run's time limit of %s; give a later --until", formatTime(s.resumeAt), formatTime(setup.Until))
		}
		if s.resumeAt == setup.Until {
			say(cmd.ErrOrStderr(), "warning: %s was saved at this run's time limit of %s; to go further, give a later --until", f.resume, formatTime(setup.Until))
		}
	}
	if !given("save-at") {
		return s, nil
	}
	seconds, _, err := units.Moment(f.saveTime, scenario.Start)
	switch {
	case err != nil:
		return nil, problem.In("", "--save-at: %v", err)
	case seconds < 0:
		return nil, problem.In("", "--save-at: %s is before the start; give a later time", f.saveTime)
	case seconds > setup.Until.Seconds():
		return nil, problem.In("", "--save-at: %s is after the time limit of %s; give an earlier time, or a later --until", f.saveTime, formatTime(setup.Until))
	case engine.Seconds(seconds) < s.resumeAt:
		return nil, problem.In("", "--save-at: %s is before %s, when the run resumes; give a later time", f.saveTime, formatTime(s.resumeAt))
	}
	s.saveAt = engine.Seconds(seconds)
	return s, nil
}

func (s *snapshots) readResumed() error {
	var stamp int64
	file, err := os.Open(s.resume)
	if err == nil {
		defer file.Close()
		s.resumed, stamp, err = snapshot.Read(file)
	}
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return problem.In(s.resume, "cannot be read: %s; give a file that --save wrote", text.Cause(err))
	} else if err != nil {
		return problem.In(s.resume, "%v", err)
	}
	s.resumeAt = engine.Time(stamp)
	return nil
}

func (s *snapshots) inputs() []string {
	if s.resumed == nil {
		return nil
	}
	return []string{s.resume}
}

// checkTarget finds out before the run whether the snapshot can be written.
func (s *snapshots) checkTarget(folder *results.Folder) error {
	if s.save == "" {
		return nil
	}
	if err := cmp.Or(folder.CheckOther(s.save), checkNoInputLost(s.save)); err != nil {
		return err
	}
	probe, err := atomicfile.Begin(s.save)
	if err != nil {
		return problem.In(s.save, "cannot be written: %s; choose a name in a folder that exists and is writable", text.Cause(err))
	}
	probe.Discard()
	return nil
}

func (s *snapshots) start(setup *sim.Setup, options sim.Options) (*sim.Simulation, error) {
	if s.resumed == nil {
		return sim.New(setup, options), nil
	}
	simulation, err := sim.Resume(setup, options, s.resumed)
	if err != nil {
		return nil, problem.In(s.resume, "%v", err)
	}
	return simulation, nil
}

// runAndSave saves also a run that ends early, so that a script which resumes the file never finds an older one.
func (s *snapshots) runAndSave(ctx context.Context, simulation *sim.Simulation) error {
	if s.save == "" {
		return nil
	}
	s.stopped, s.savedAt = simulation.RunUntil(ctx, s.saveAt)
	var file bytes.Buffer
	if err := simulation.Save(&file); err != nil {
		return err
	}
	return atomicfile.Write(atomicfile.Of(s.save, snapshot.Stamp(file.Bytes(), int64(s.savedAt))))
}

func (s *snapshots) printResumed(out io.Writer, watched bool) {
	switch {
	case s.resumed == nil:
	case watched:
		say(out, "Resuming at %s. The replay and any files of positions start there; the results cover the whole run.", formatTime(s.resumeAt))
	default:
		say(out, "Resuming at %s.", formatTime(s.resumeAt))
	}
}

func (s *snapshots) printSaved(out, warnings io.Writer) {
	switch {
	case s.save == "":
	case s.stopped == sim.Settled && s.savedAt < s.saveAt:
		say(warnings, "warning: the run ended at %s, before the time to save it, %s; %s holds the finished run", formatTime(s.savedAt), formatTime(s.saveAt), s.save)
	default:
		say(out, "The snapshot at %s is in %s; --resume goes on from it", formatTime(s.savedAt), s.save)
	}
}
