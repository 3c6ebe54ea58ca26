package main

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/importers/sumo"
)

// end is late enough on SUMO's clock for every vehicle of a day's scenario to arrive.
const end = 100_000 * engine.Second

// measurement is one program's figures, for one seed or as the mean over several.
type measurement struct {
	seconds, megabytes float64 // of the whole process; 0 MB where the system does not tell
	cpu                float64 // seconds; not averaged over seeds
	arrived, trip      float64
	teleports          float64
}

func (m *measurement) add(other measurement, weight float64) {
	m.seconds, m.megabytes = m.seconds+weight*other.seconds, m.megabytes+weight*other.megabytes
	m.arrived, m.trip, m.teleports = m.arrived+weight*other.arrived, m.trip+weight*other.trip, m.teleports+weight*other.teleports
}

type bench struct {
	*settings
	scratch, evacsim string
}

func (b *bench) build() error {
	b.evacsim = filepath.Join(b.scratch, "evacsim.exe")
	if printed, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", b.evacsim, "github.com/evacsim/evacsim/cmd/evacsim").CombinedOutput(); err != nil {
		return fmt.Errorf("evacsim cannot be built; run this from its checkout: %w\n%s", err, printed)
	}
	return nil
}

func (b *bench) compare(w workload) (row, error) {
	r := row{name: w.name}
	config, err := sumo.ReadConfig(w.config)
	if err != nil {
		return r, err
	}
	for seed := 1; seed <= b.seeds; seed++ {
		theirs, err := b.runSUMO(w.config, config, strconv.Itoa(seed))
		if err != nil {
			return r, err
		}
		ours, err := b.runEvacsim(w.config, config, strconv.Itoa(seed))
		if err != nil {
			return r, err
		}
		r.sumo.add(theirs, 1/float64(b.seeds))
		r.evacsim.add(ours, 1/float64(b.seeds))
	}
	return r, nil
}

func (b *bench) runEvacsim(path string, config *sumo.Config, seed string) (measurement, error) {
	folder := filepath.Join(b.scratch, "results")
	mode := "micro"
	if b.meso {
		mode = "meso"
	}
	m, err := b.quickest(b.evacsim, "run", path, "--mode", mode, "-o", folder, "--no-report", "--quiet", "--seed", seed,
		"--threads", strconv.Itoa(b.threads), "--until", fmt.Sprintf("%.3fs", (end-config.Begin).Seconds()))
	if err != nil {
		return m, err
	}
	var summary struct {
		Vehicles struct{ Arrived float64 }
		Trip     float64 `json:"mean_evacuation_s"`
	}
	data, err := os.ReadFile(filepath.Join(folder, "summary.json"))
	if err == nil {
		err = json.Unmarshal(data, &summary)
	}
	m.arrived, m.trip = summary.Vehicles.Arrived, summary.Trip
	return m, err
}

func (b *bench) runSUMO(path string, config *sumo.Config, seed string) (measurement, error) {
	inputs, err := copyScenario(filepath.Join(b.scratch, "scenario"), path, config)
	if err != nil {
		return measurement{}, err
	}
	if b.meso {
		inputs = append(inputs, "--mesosim")
	}
	trips, totals := filepath.Join(b.scratch, "trips.xml"), filepath.Join(b.scratch, "totals.xml")
	m, err := b.quickest("sumo", append(inputs, "--end", fmt.Sprint(end.Seconds()), "--seed", seed, "--tripinfo-output", trips, "--statistic-output", totals,
		"--output-prefix=", "--tripinfo-output.write-unfinished=false", "--human-readable-time=false", "--no-step-log", "--xml-validation=never")...)
	if err != nil {
		return m, err
	}
	var read struct {
		Trips []struct {
			Duration float64 `xml:"duration,attr"`
			Delay    float64 `xml:"departDelay,attr"`
		} `xml:"tripinfo"`
		Teleports struct {
			Total float64 `xml:"total,attr"`
		} `xml:"teleports"`
	}
	err = errors.Join(readXML(trips, &read), readXML(totals, &read))
	m.arrived, m.teleports = float64(len(read.Trips)), read.Teleports.Total
	for _, trip := range read.Trips {
		m.trip += (trip.Duration + trip.Delay) / m.arrived
	}
	return m, err
}

func readXML(path string, into any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return xml.NewDecoder(file).Decode(into)
}
