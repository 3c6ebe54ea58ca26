package importers

import (
	"errors"
	"os"

	"github.com/evacsim/evacsim/internal/importers/osm"
	"github.com/evacsim/evacsim/internal/limits"
)

// ErrNotOSM is the error of LoadStations for a file that is not OpenStreetMap data, or cannot be opened.
var ErrNotOSM = errors.New("the file is not OpenStreetMap data")

// LoadStations reads the charging and fuel stations of an OpenStreetMap file, which need have no roads.
func LoadStations(path string) ([]osm.Station, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, ErrNotOSM
	}
	defer file.Close()
	in, err := open(path, file)
	if limits.Refusal(err) != nil {
		return nil, err
	}
	// GeoJSON has the ending of Overpass JSON.
	if err != nil || in.format.readStations == nil || !in.recognised && in.format.endings[0] == ".json" {
		return nil, ErrNotOSM
	}
	found, err := readWith(in, in.format.readStations)
	if err != nil {
		return nil, err
	}
	return *found, nil
}
