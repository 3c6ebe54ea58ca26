package geodata

import (
	"cmp"
	"path"
	"strings"

	"github.com/evacsim/evacsim/internal/limits"
)

// readDocument reads a KML file, or one of those in a KMZ.
func (r *kmlReader) readDocument(f file, time *element) error {
	r.unpacked += len(f.data)
	if err := sizeLimit.CheckUnpacked(uint64(r.unpacked)); err != nil {
		return unreadable(r.Path, err)
	}
	if r.linked[f.name] = true; len(r.linked) > limits.KMZDocuments {
		return limits.TooMany(r.Path, 0, "KML files", limits.KMZDocuments, "save it as one")
	}
	root, err := r.parseXML(f.data)
	if err != nil {
		return err
	}
	defer func(outer file) { r.file = outer }(r.file)
	r.file = f
	return r.readFolder(root, time)
}

// readLink follows a link only to another member of the same KMZ, which is how GDAL packs layers.
func (r *kmlReader) readLink(link, time *element) error {
	href := cmp.Or(link.first("Link", "href"), link.first("Url", "href")).text()
	target := path.Join(path.Dir(r.file.name), strings.TrimSpace(href))
	members, _ := r.file.folder.(archive)
	switch {
	case r.linked[target]:
		return nil
	case members[target] == nil || extension(target) != ".kml":
		r.links++
		return nil
	}
	f, err := load(members, target)
	if err != nil {
		return unreadable(r.Path, err)
	}
	return r.readDocument(f, time)
}
