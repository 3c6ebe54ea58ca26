// Package overpass fetches the roads of a box from an Overpass server.
package overpass

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/evacsim/evacsim/internal/units"
)

// Client asks one server.
type Client struct {
	Server    *url.URL
	UserAgent string
	Timeout   time.Duration // that the server may spend on the query
	// Silence is how long the server may send nothing. It works out the whole answer before it sends much, so this should exceed Timeout.
	Silence time.Duration
	Pauses  []time.Duration                         // before each new try at a busy server that names no time itself
	OnBusy  func(cause string, pause time.Duration) // is told of each pause
}

// longestPause bounds what a server may ask for.
const longestPause = 10 * time.Minute

// ParseServer reads the address of a server's interpreter. Other tools take it without that last word, so this does too.
func ParseServer(written string) (*url.URL, error) {
	server, err := url.Parse(strings.TrimSpace(written))
	if err != nil || server.Scheme != "http" && server.Scheme != "https" || server.Hostname() == "" {
		return nil, errors.New("is not a web address; write it as https://HOST/api/interpreter")
	}
	if strings.HasSuffix(strings.TrimSuffix(server.Path, "/"), "/api") {
		server = server.JoinPath("interpreter")
	}
	return server, nil
}

// busy is a refusal that is worth another try. Nothing has been written when it comes.
type busy struct {
	cause      string
	retryAfter string
}

func (b busy) Error() string { return b.cause }

// Download writes a box's map as OSM XML, and returns the number of its roads. After an error, what it wrote is of no use.
// Messages name only the server's host, since the rest of an address may hold a key.
func (c *Client) Download(ctx context.Context, box Box, to io.Writer) (roads int, err error) {
	for try := 0; ; try++ {
		roads, err = c.ask(ctx, box, to)
		refusal, isBusy := errors.AsType[busy](err)
		switch {
		case err == nil:
			return roads, nil
		case ctx.Err() != nil:
			return 0, ctx.Err()
		case !isBusy:
			return 0, fmt.Errorf("%s: %w", c.Server.Host, err)
		case try == len(c.Pauses):
			return 0, fmt.Errorf("%s: still busy after %d tries (%s); try later, or use another server", c.Server.Host, try+1, refusal.cause)
		}
		pause := refusal.pause(c.Pauses[try])
		if pause > longestPause {
			return 0, fmt.Errorf("%s: busy (%s), and asks for a wait of %s; try then, or use another server",
				c.Server.Host, refusal.cause, units.FormatDuration(pause.Seconds()))
		}
		c.OnBusy(refusal.cause, pause)
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// pause reads Retry-After, which is seconds or a date.
func (b busy) pause(otherwise time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(b.retryAfter, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(b.retryAfter); err == nil && time.Until(date) > 0 {
		return time.Until(date)
	}
	return otherwise
}

func (c *Client) ask(ctx context.Context, box Box, to io.Writer) (int, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	watchdog := time.AfterFunc(c.Silence, cancel)
	defer watchdog.Stop()
	roads, err := c.exchange(ctx, box, to, func() { watchdog.Reset(c.Silence) })
	if err != nil && ctx.Err() != nil {
		return 0, fmt.Errorf("the server sent nothing for %s; try again, or use another server", units.FormatDuration(c.Silence.Seconds()))
	}
	return roads, err
}

func (c *Client) exchange(ctx context.Context, box Box, to io.Writer, onData func()) (int, error) {
	form := url.Values{"data": {query(box, c.Timeout)}}.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.Server.String(), strings.NewReader(form))
	if err != nil {
		return 0, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("User-Agent", c.UserAgent)
	// Most kinds of redirection would lose the query, and none should take it to a host that the user did not name.
	client := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return 0, fmt.Errorf("no reply: %w; check the address and the connection", errors.Unwrap(err))
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return 0, explainStatus(response)
	}
	return readReply(&body{source: response.Body, onData: onData}, box, to)
}
