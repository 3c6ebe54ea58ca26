package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/results"
)

// patience is far more than any step takes on a busy machine.
const patience = time.Minute

// actorArgs runs a small demo, whose greeting is longer than a pipe holds.
func actorArgs(folder string, deeds ...string) []string {
	return []string{"demo", "--vehicles", "100", "--no-report", "-o", folder, "--controller", "actor '" + strings.Join(deeds, "' '") + "'"}
}

func readSummary(t *testing.T, folder string) (summary results.Summary) {
	t.Helper()
	data, _ := os.ReadFile(filepath.Join(folder, "summary.json"))
	if err := json.Unmarshal(data, &summary); err != nil {
		t.Fatal(err)
	}
	return summary
}

func TestAFailingControllerEndsTheRun(t *testing.T) {
	const answer = `{"time_s": 60}`
	ordering := func(order string) []string { return []string{`60={"time_s": 60, "orders": [` + order + `]}`} }
	for name, c := range map[string]struct {
		deeds []string
		end   float64
		want  string
	}{
		"crash at the start": {[]string{"start=crash"}, 0, "at 0 s of simulated time: it crashed (exit status 3); mend"},
		"crash": {
			[]string{"60=complain:\x1b[2Jno\tluck", "60=crash"}, 60,
			"controller: \ufffd[2Jno    luck\nerror: the controller failed at 1 min of simulated time: it crashed (exit status 3); mend the program, and run again\n" +
				"error: the controller said: \ufffd[2Jno    luck\nerror: the results so far are in ",
		},
		"early exit":        {[]string{"60=exit"}, 60, "it exited before the run was over; have it answer"},
		"answer, then exit": {[]string{"60=" + answer, "60=exit"}, 90, "it exited before the run was over"},
		"closed output":     {[]string{"60=mute", "60=hang"}, 60, "it closed its standard output"},
		"hang":              {[]string{"60=hang"}, 60, "it gave no answer within 3s; have it end each answer with a newline and flush"},
		"hang, not reading": {[]string{`start={"protocol": 1}`, "start=hang"}, 0, "it did not read its input within 3s"},
		"nonsense":          {[]string{"60=hello"}, 60, `it printed "hello", which is no JSON object; have it print one line such as {"time_s": 60, "orders": []}`},
		"null":              {[]string{"60=null"}, 60, "no JSON object"},
		"two on a line":     {[]string{"60=" + answer + answer}, 60, "no JSON object"},
		"endless line":      {[]string{"60=ramble"}, 60, "it printed a line of over 64 MiB"},
		"extra line":        {[]string{"60=" + answer, "60=" + answer}, 90, "its answer is to the view at 60 s, and not at 90 s; have it print exactly one line"},
		"no time":           {[]string{"60={}"}, 60, `its answer has no "time_s"`},
		"misspelt key":      {[]string{`60={"time_s": 60, "order": []}`}, 60, `has an unknown field "order"`},
		"wrong type":        {[]string{`60={"time_s": 60, "orders": {}}`}, 60, `its answer has a JSON object in "orders"; have it give a list there`},
		"no kind":           {ordering(`{"vehicle": 1}`), 60, `order 0 of its answer has no "order"`},
		"no vehicle":        {ordering(`{"order": "shelter", "vehicle": null, "shelter": 1}`), 60, `is a "shelter" with the keys ["shelter"]; have it give vehicle and shelter`},
		"null link":         {ordering(`{"order": "close", "links": [null]}`), 60, `has null in "links"; have it give a whole number there`},
		"half a vehicle":    {ordering(`{"order": "depart", "vehicle": 1.5, "time_s": 0}`), 60, `has 1.5 in "vehicle"`},
		"no protocol":       {[]string{"greeting={}"}, 0, `its first answer has no "protocol"`},
		"newer protocol":    {[]string{`greeting={"protocol": 2, "more": true}`}, 0, "it speaks protocol 2, and this evacsim speaks 1"},
		"unknown detail":    {[]string{`greeting={"protocol": 1, "vehicles": "all"}`}, 0, `it asks for "vehicles": "all"`},
		"unknown road":      {[]string{`greeting={"protocol": 1, "reversible": [99999]}`}, 0, `there is no link 99999; have it leave that out of "reversible"`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var errs bytes.Buffer
			folder := t.TempDir()
			args := actorArgs(folder, c.deeds...)
			if strings.HasPrefix(name, "hang") {
				args = append(args, "--controller-timeout", "3s")
			}
			if status := Main(args, io.Discard, &errs); status != exitFailure || !strings.Contains(errs.String(), c.want) {
				t.Errorf("exit status %d and\n%s\nwant 1 and\n%s", status, &errs, c.want)
			}
			if s := readSummary(t, folder); s.Ended != "controller_failed" || s.End != c.end || s.Vehicles.Unfinished < 90 {
				t.Errorf("ended %s at %v s with %+v, want controller_failed at %v s", s.Ended, s.End, s.Vehicles, c.end)
			}
		})
	}
}

func TestAFaultAfterTheRunIsOnlyAWarning(t *testing.T) {
	for deed, want := range map[string]string{"crash": "it crashed (exit status 3)", "bye": `it printed "bye" after its last answer`, "hang": "it was killed"} {
		t.Run(deed, func(t *testing.T) {
			t.Parallel()
			var errs bytes.Buffer
			folder := t.TempDir()
			status := Main(append(actorArgs(folder, "end="+deed), "--controller-timeout", "3s"), io.Discard, &errs)
			if want := "warning: the results are whole, but the controller failed after the run: " + want; status != 0 || !strings.Contains(errs.String(), want) {
				t.Errorf("exit status %d and\n%s\nwant 0 and\n%s", status, &errs, want)
			}
			if s := readSummary(t, folder); s.Ended != "complete" {
				t.Errorf("ended %s", s.Ended)
			}
		})
	}
}

func TestNoProcessOutlivesTheRun(t *testing.T) {
	for name, c := range map[string]struct {
		deed, ended string
	}{
		"complete":  {`{"time_s": 60}`, "complete"},
		"exit":      {"exit", "controller_failed"},
		"nonsense":  {"hello", "controller_failed"},
		"interrupt": {"hang", "interrupted"},
	} {
		t.Run(name, func(t *testing.T) {
			if name == "interrupt" && runtime.GOOS == "windows" {
				t.Skip("needs signals")
			}
			t.Parallel()
			listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
			if err != nil {
				t.Fatal(err)
			}
			defer listener.Close()
			folder, address := t.TempDir(), listener.Addr().String()
			evacsim := exec.Command("evacsim", actorArgs(folder, "60=dial:"+address, "60=spawn:"+address+","+filepath.Join(folder, "born"), "60="+c.deed)...)
			if err := errors.Join(evacsim.Start(), listener.SetDeadline(time.Now().Add(patience))); err != nil {
				t.Fatal(err)
			}
			var family [2]net.Conn
			for i := range family {
				if family[i], err = listener.Accept(); err != nil {
					t.Fatal(err)
				}
				defer family[i].Close()
			}
			if name == "interrupt" {
				must(evacsim.Process.Signal(os.Interrupt))
			}
			if err := evacsim.Wait(); (err == nil) != (c.ended == "complete") {
				t.Errorf("evacsim ended with %v", err)
			}
			for i, member := range family {
				must(member.SetDeadline(time.Now().Add(patience)))
				if _, err := member.Read(make([]byte, 1)); errors.Is(err, os.ErrDeadlineExceeded) {
					t.Errorf("process %d of the controller lives on", i)
				}
			}
			if s := readSummary(t, folder); s.Ended != c.ended {
				t.Errorf("ended %s, want %s", s.Ended, c.ended)
			}
		})
	}
}
