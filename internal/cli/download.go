package cli

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/importers/overpass"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/results"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/spf13/cobra"
)

const serverVariable, defaultServer = "EVACSIM_OVERPASS_URL", "https://overpass-api.de/api/interpreter"

type downloadFlags struct {
	box, path, server, timeout string
	force, quiet               bool
}

func downloadCommand() *cobra.Command {
	var f downloadFlags
	cmd := &cobra.Command{
		Use: "download", Short: "Fetch the roads of a box from OpenStreetMap, by an Overpass server", Args: argumentsAsInUse,
		Example: "  evacsim download --bbox -121.66,39.70,-121.54,39.83 -o paradise.osm",
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.box, "bbox", "", "the edges `W,S,E,N` in degrees; take in the roads that lead out of town")
	flags.StringVarP(&f.path, "output", "o", "map.osm", "the `FILE` to write, as .osm or .osm.gz")
	flags.StringVar(&f.server, "server", "", "the server's `URL`; by default $"+serverVariable+", or else "+defaultServer)
	flags.StringVar(&f.timeout, "timeout", "3min", "the `TIME` that the server may spend on the query")
	flags.BoolVar(&f.force, "force", false, "replace the file if it exists")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print only warnings and errors")
	return cmd
}

func (f *downloadFlags) run(cmd *cobra.Command) error {
	if f.box == "" {
		return usageError(cmd, "--bbox W,S,E,N is missing")
	}
	box, err := overpass.ParseBox(f.box)
	if err != nil {
		return problem.In("", "--bbox: %v", err)
	}
	client, err := f.client(cmd)
	if err != nil {
		return err
	}
	name, packed := strings.CutSuffix(strings.ToLower(f.path), ".gz")
	if extension := filepath.Ext(name); extension != ".osm" && extension != ".xml" {
		return problem.In(f.path, "the map is written as OpenStreetMap XML; give a name that ends in .osm or .osm.gz")
	}
	if err := checkNewFiles(f.force, f.path); err != nil {
		return err
	}
	// A folder that cannot be written to should show before the server has done its work.
	draft, err := beginNewFile(f.path)
	if err != nil {
		return err
	}
	ctx, stop := untilInterrupted(cmd.Context())
	defer stop()
	defer draft.Discard()
	out, progress := outputs(cmd, f.quiet)
	say(progress, "Asking %s for the roads from %s", client.Server.Host, box.Describe())
	var roads int
	err = writePacked(draft.Writer, packed, func(w io.Writer) (err error) {
		roads, err = client.Download(ctx, box, w)
		return err
	})
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; no file was written")
	} else if err != nil {
		return err
	} else if err := draft.Commit(); err != nil {
		return err
	}
	say(out, "Wrote %s, with %s. Next: evacsim init %s", f.path, units.Count(roads, "road"), shellLine(f.path))
	say(out, "Map data %s, https://www.openstreetmap.org/copyright. Give this credit wherever you show it.", osm.Attribution)
	return nil
}

func (f *downloadFlags) client(cmd *cobra.Command) (*overpass.Client, error) {
	// An empty --server, as from an unset variable in a script, must not fall back on the public one.
	source, address := "--server", f.server
	if !cmd.Flags().Changed("server") {
		source, address = serverVariable, cmp.Or(os.Getenv(serverVariable), defaultServer)
	}
	server, err := overpass.ParseServer(address)
	if err != nil {
		return nil, problem.In("", "%s %v", source, err)
	}
	seconds, err := document.Bounded(f.timeout, units.Duration.Parse, "1s", "1h")
	if err != nil {
		return nil, problem.In("", "--timeout: %v", err)
	}
	timeout := time.Duration(seconds * float64(time.Second))
	return &overpass.Client{
		Server: server, UserAgent: "evacsim/" + results.Version() + " (evacuation traffic simulator)", Timeout: timeout, Silence: timeout + time.Minute,
		Pauses: []time.Duration{15 * time.Second, 30 * time.Second, time.Minute, 2 * time.Minute},
		OnBusy: func(cause string, pause time.Duration) {
			say(cmd.ErrOrStderr(), "warning: %s is busy (%s); trying again in %s", server.Host, cause, units.FormatDuration(pause.Seconds()))
		},
	}, nil
}

func writePacked(to *bufio.Writer, packed bool, write func(io.Writer) error) error {
	if !packed {
		return write(to)
	}
	packer := gzip.NewWriter(to)
	return cmp.Or(write(packer), packer.Close())
}
