package cli

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// offline runs the tests with download's address set to a server of their own, so that none can reach the public one.
type offline struct{ *testing.M }

func (o offline) Run() int {
	server := httptest.NewServer(http.HandlerFunc(serveTown))
	defer server.Close()
	if err := os.Setenv(serverVariable, server.URL); err != nil {
		panic(err)
	}
	return o.M.Run()
}

// fuelStation is an area, as "out center" prints it.
const fuelStation = `<way id="900"><center lat="40.0002" lon="-105.003"/><nd ref="901"/><nd ref="902"/><tag k="amenity" v="fuel"/></way>`

// serveTown misbehaves in the way that the path names.
func serveTown(w http.ResponseWriter, r *http.Request) {
	content, err := os.ReadFile(filepath.Join("..", "scenarios", "testdata", "town.osm"))
	town, _, _ := strings.Cut(string(content), "</osm>")
	switch isInBox := strings.Contains(r.PostFormValue("data"), "(39.9,-105.1,40.1,-104.9)"); {
	case err != nil || !strings.HasPrefix(r.UserAgent(), "evacsim/"):
		w.WriteHeader(http.StatusNotAcceptable)
	case r.URL.Path == "/busy":
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(http.StatusTooManyRequests)
	case r.URL.Path == "/stall":
		_ = os.WriteFile(r.FormValue("mark"), nil, 0o666)
		<-r.Context().Done()
	case r.URL.Path == "/cut":
		_, _ = io.WriteString(w, town)
	case r.URL.Path == "/late":
		_, _ = io.WriteString(w, town+"<remark> runtime error: Query timed out </remark></osm>")
	case isInBox:
		_, _ = io.WriteString(w, town+fuelStation+"</osm>\n")
	default:
		_, _ = io.WriteString(w, "<osm></osm>")
	}
}
