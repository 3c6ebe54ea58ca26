package overpass

import (
	"bufio"
	"errors"
	"fmt"
	"html"
	"io"
	"net/http"
	"regexp"
	"strings"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/text"
)

// headSize is enough of a reply to tell what it is, and to hold all of an error page.
const headSize = 16 * limits.KB

// body remembers a failure of the connection, which a parser would report as a fault in its own syntax.
type body struct {
	source io.Reader
	onData func()
	err    error
}

func (b *body) Read(p []byte) (int, error) {
	n, err := b.source.Read(p)
	if b.onData(); err != nil && !errors.Is(err, io.EOF) {
		b.err = err
	}
	return n, err
}

// sink remembers a failure to write, likewise.
type sink struct {
	to  io.Writer
	err error
}

func (s *sink) Write(p []byte) (n int, err error) {
	n, s.err = s.to.Write(p)
	return n, s.err
}

// readReply has the importer itself read the reply as it is copied, so that whatever is kept can be run.
// The status says little: a server that gives up has sent 200 by then, and adds only a remark.
func readReply(from *body, box Box, to io.Writer) (roads int, err error) {
	from.source = limits.Bytes{Most: limits.Download, Remedy: "use a smaller box"}.Reader(from.source)
	reply, copied := bufio.NewReaderSize(from, headSize), &sink{to: to}
	head, _ := reply.Peek(headSize)
	if from.err == nil && !osm.IsXML(head) {
		return 0, explainPage(string(head))
	}
	m, err := osm.ReadXML("", io.TeeReader(reply, copied))
	fault, isFault := errors.AsType[*problem.Input](err)
	switch {
	case copied.err != nil:
		return 0, fmt.Errorf("the reply cannot be saved: %s; make room, or choose another folder", text.Cause(copied.err))
	case limits.Refusal(from.err) != nil:
		return 0, fmt.Errorf("the reply %w", from.err)
	case from.err != nil:
		return 0, fmt.Errorf("the reply was cut short (%w); try again", from.err)
	case isFault && strings.HasPrefix(fault.Message, "the map has no roads"):
		return 0, problem.In("", "the server has no roads for cars from %s; check that the order is west, south, east, north, "+
			"and that the server covers this part of the world", box.Describe())
	case isFault:
		return 0, errors.New(fault.Message) // it is no fault of the user's
	case err != nil:
		return 0, err
	}
	return len(m.Roads), nil
}

func explainStatus(response *http.Response) error {
	status := strings.TrimSpace(fmt.Sprint("status ", response.StatusCode, " ", http.StatusText(response.StatusCode)))
	switch response.StatusCode {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return busy{status, response.Header.Get("Retry-After")}
	}
	if moved, err := response.Location(); err == nil {
		return fmt.Errorf("the server has moved to %.200q; give that address if you trust it", moved.Redacted())
	}
	page, _ := io.ReadAll(io.LimitReader(response.Body, headSize))
	return fmt.Errorf("%s%s; %s", status, gist(string(page)), checkAddress)
}

const checkAddress = "check the address, which usually ends in /api/interpreter, or use another server"

// explainPage is for a reply that is no map, though its status is 200. Older servers say in that way that they are busy.
func explainPage(page string) error {
	switch {
	case strings.TrimSpace(page) == "":
		return errors.New("the reply is empty; try again, or use another server")
	case strings.Contains(page, "too busy") || strings.Contains(page, "rate_limited"):
		return busy{cause: "its page says so"}
	}
	return fmt.Errorf("the reply is not a map%s; %s", gist(page), checkAddress)
}

var markup = regexp.MustCompile(`(?is)<script.*?</script>|<style.*?</style>|<[^>]*>`)

// gist quotes the words of a page, from its first error on.
func gist(page string) string {
	words := strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
	if _, fault, found := strings.Cut(words, "Error : "); found {
		words = fault
	}
	if words == "" {
		return ""
	}
	return fmt.Sprintf(" (%.200q)", words)
}
