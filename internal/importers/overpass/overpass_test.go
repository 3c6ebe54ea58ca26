package overpass

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/problem"
)

const (
	opening = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<osm version="0.6" generator="Overpass API"><note>ODbL</note><meta osm_base="2025"/>`
	street  = `<node id="1" lat="40" lon="-105"/><node id="2" lat="40" lon="-104.99"/>` +
		`<way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>`
	wholeMap = opening + street + "\n</osm>\n"
)

var town = Box{-105.1, 39.9, -104.9, 40.00001}

func reply(status int, content string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(header, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, content)
	}
}

func errorPage(cause string) string {
	return `<!DOCTYPE html><html><head><style>p {}</style></head><body><p>The data is ODbL.</p><p><strong>Error</strong>: ` + cause + `</p></body></html>`
}

// serve starts a server on loopback, which gives the replies in turn and then repeats the last.
func serve(t *testing.T, replies ...http.HandlerFunc) (c *Client, pauses *[]time.Duration) {
	var asked atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = r.ParseForm()
		replies[min(int(asked.Add(1)), len(replies))-1](w, r)
	}))
	t.Cleanup(server.Close)
	address, err := ParseServer(server.URL + "/api/")
	if err != nil {
		t.Fatal(err)
	}
	pauses = new([]time.Duration)
	return &Client{
		Server: address, UserAgent: "evacsim/1.2", Timeout: 90 * time.Second, Silence: time.Minute, Pauses: []time.Duration{1, 2, 4, 8, 16},
		OnBusy: func(_ string, pause time.Duration) { *pauses = append(*pauses, pause) },
	}, pauses
}

func TestABusyServerIsAskedAgain(t *testing.T) {
	packed := func(w http.ResponseWriter, r *http.Request) {
		data := r.PostFormValue("data")
		if r.URL.Path != "/api/interpreter" || r.UserAgent() != "evacsim/1.2" || !strings.HasPrefix(data, "[out:xml][timeout:90];") ||
			strings.Count(data, "(39.9,-105.1,40.00001,-104.9)") != 2 || strings.Contains(data, "%!") {
			t.Errorf("%s asked %s for %s", r.UserAgent(), r.URL, data)
		}
		w.Header().Set("Content-Encoding", "gzip")
		packer := gzip.NewWriter(w)
		_, _ = io.WriteString(packer, wholeMap)
		packer.Close()
	}
	c, pauses := serve(t, reply(429, "slow down"), reply(503, "", "Retry-After", "0"), reply(504, "", "Retry-After", "soon"),
		reply(200, errorPage("runtime error: The server is probably too busy to handle your request.")), packed)
	var got bytes.Buffer
	roads, err := c.Download(t.Context(), town, &got)
	if err != nil || roads != 1 || got.String() != wholeMap || !slices.Equal(*pauses, []time.Duration{1, 0, 4, 8}) {
		t.Errorf("%d roads and %v, after pauses of %v, in %q", roads, err, *pauses, &got)
	}
}

func TestBadReplies(t *testing.T) {
	remark := func(text string) http.HandlerFunc {
		return reply(200, opening+street+"<remark> runtime error: "+text+" </remark></osm>")
	}
	tomorrow := time.Now().Add(24*time.Hour + 20*time.Second).UTC().Format(http.TimeFormat)
	for _, c := range []struct {
		reply http.HandlerFunc
		want  string
	}{
		{reply(429, ""), "still busy after 6 tries (status 429 Too Many Requests)"},
		{reply(429, "", "Retry-After", "3600"), "asks for a wait of 1 h"},
		{reply(503, "", "Retry-After", tomorrow), "asks for a wait of 24 h"},
		{remark(`Query timed out in "query" at line 2 after 91 seconds.`), "did not send the whole map (\"runtime error: Query timed out"},
		{remark("Query run out of memory using about 512 MB of RAM."), "out of memory"},
		{reply(200, opening+"<remark> runtime error: Query timed out </remark></osm>"), "timed out"},
		{reply(200, opening+street), "truncated"},
		{reply(200, wholeMap, "Content-Length", "9000"), "the reply was cut short"},
		{reply(200, "<", "Content-Length", "9000"), "the reply was cut short"},
		{reply(200, ""), "the reply is empty"},
		{reply(200, "<html><title>Guest Wi-Fi</title>Sign&nbsp;in</html>"), `the reply is not a map ("Guest Wi-Fi Sign in")`},
		{reply(400, errorPage("line 2: parse error")), `status 400 Bad Request ("line 2: parse error")`},
		{reply(404, ""), "status 404 Not Found; check the address"},
		{reply(301, "", "Location", "/new"), `/new"; give that address`},
		{reply(200, opening+"</osm>"), "no roads for cars from 39.9N 105.1W to 40.00001N 104.9W"},
		{reply(200, strings.Replace(wholeMap, "residential", "track", 1)), "no roads for cars"},
	} {
		client, _ := serve(t, c.reply)
		_, err := client.Download(t.Context(), town, io.Discard)
		if err == nil || !strings.Contains(err.Error(), c.want) || problem.IsInput(err) != strings.HasPrefix(c.want, "no roads") {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestEveryCutOfAReplyIsRefused(t *testing.T) {
	for length := range len(wholeMap) - 1 {
		if _, err := readReply(&body{source: strings.NewReader(wholeMap[:length]), onData: func() {}}, town, io.Discard); err == nil || problem.IsInput(err) {
			t.Errorf("%q: %v", wholeMap[:length], err)
		}
	}
}

func TestWaitsEnd(t *testing.T) {
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, opening)
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	c.Silence = 20 * time.Millisecond
	if _, err := c.Download(t.Context(), town, io.Discard); err == nil || !strings.Contains(err.Error(), "sent nothing for") {
		t.Errorf("a silent server: %v", err)
	}

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	c, _ = serve(t, reply(429, "", "Retry-After", "600"))
	c.OnBusy = func(string, time.Duration) { interrupt() }
	if _, err := c.Download(ctx, town, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted pause: %v", err)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAFullDiskIsNotBlamedOnTheServer(t *testing.T) {
	c, _ := serve(t, reply(200, wholeMap))
	if _, err := c.Download(t.Context(), town, fullDisk{}); err == nil || !strings.Contains(err.Error(), "cannot be saved: no space left") {
		t.Error(err)
	}
}

func TestTheQueryAsksForWhatTheImporterKeeps(t *testing.T) {
	// The way under test joins two streets, so that even a track is kept.
	const content = opening + street + `<node id="4" lat="40" lon="-104.98"/><node id="5" lat="40" lon="-104.975"/>
		<way id="6"><nd ref="4"/><nd ref="5"/><tag k="highway" v="residential"/></way>
		<way id="7"><nd ref="2"/><nd ref="4"/><tag k="highway" v="%s"/><tag k="oneway" v="no"/></way></osm>`
	for _, highway := range strings.Fields(`motorway motorway_link trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link
		unclassified residential living_street service road track pedestrian busway bus_guideway raceway escape footway path cycleway steps construction`) {
		m, err := osm.ReadXML("", strings.NewReader(fmt.Sprintf(content, highway)))
		if err != nil {
			t.Fatal(err)
		}
		if asked := regexp.MustCompile(roadPattern).MatchString(highway); asked != (len(m.Roads) == 3) {
			t.Errorf("%s is asked for: %v, but the importer keeps %d of 3 roads", highway, asked, len(m.Roads))
		}
	}
	for _, amenity := range []string{"fuel", "charging_station", "parking"} {
		if regexp.MustCompile(stationPattern).MatchString(amenity) != osm.IsStation(amenity) {
			t.Errorf("the query and the importer differ on %s", amenity)
		}
	}
}
