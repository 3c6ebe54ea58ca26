package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/geodata"
	"github.com/evacsim/evacsim/internal/limits"
	"github.com/evacsim/evacsim/internal/problem"
	"github.com/evacsim/evacsim/internal/scenarios/locate"
	"github.com/evacsim/evacsim/internal/scenarios/sheet"
	"github.com/evacsim/evacsim/internal/suggest"
	"github.com/evacsim/evacsim/internal/table"
	"github.com/evacsim/evacsim/internal/units"
	"github.com/paulmach/orb"
)

// usualZoneNames are the fields that name a zone when the scenario names none, the likeliest first.
var usualZoneNames = []string{"zone_name", "zone", "zone_id", "namelsad", "name", "label", "geoid"}

// homeLayer is a geographic file of homes, with the names of the fields that are read, or "" for none.
type homeLayer struct {
	shapeLayer
	*group
	rowFaults
	householdField, vehicleField, nameField, orderField string

	cells      *table.Table // a row for each feature
	hasZones   bool
	perHome    float64 // vehicles, where there is no field of them
	counter    rounder
	orders     map[string]engine.Time // by their text
	pointsAt   []orb.Point            // by site
	placeless  tally
	zoneSurvey *zoneSurvey
}

// readFeatures reads demand from a file of points, which are like the rows of a table, and of polygons, which are zones.
func (r *reader) readFeatures(g *group) {
	layer, ok := r.readShapes(g.Section, "file", g.File, g.CRS)
	if !ok {
		return
	}
	h := &homeLayer{shapeLayer: layer, group: g, rowFaults: rowFaults{section: g.Section, path: layer.Path}, orders: map[string]engine.Time{}}
	all, _ := layer.zoneOf(layer.Features...)
	h.hasZones = all.Polygons != nil
	if !h.hasZones && !slices.ContainsFunc(layer.Features, func(f geodata.Feature) bool { points, _, _ := f.Parts(); return points != nil }) {
		g.Check("file", problem.In(layer.Path, "has no polygons or points; draw zones as polygons, or homes as points"))
		return
	}
	if h.findFields(); !g.Sound() || r.net == nil {
		return
	}
	h.cells = sheet.OfFields(layer.Layer, warnerOf(g.Section), []string{h.householdField, h.vehicleField}).Table
	if r.net.Projection == nil {
		g.Check("file", locate.ErrNoCoordinates)
		return
	}
	if h.hasZones {
		if _, err := all.Project(r.net); !g.Check("file", err) {
			return
		}
		h.zoneSurvey = newZoneSurvey(r.net)
	}
	for _, f := range layer.Features {
		r.readFeature(h, f)
	}
	g.vehicles = h.counter.total
	if h.reportTheRest(); !g.Sound() {
		return
	}
	if h.placeless.vehicles > 0 {
		g.Warn("file", "features that are neither polygons nor points are left out: %s", h.placeless)
	}
	if r.locateSites(g, &h.rowFaults, h.pointsAt); h.hasZones {
		h.reportZones(all)
	}
}

func (h *homeLayer) findFields() {
	h.householdField = h.field("households", string(h.Households), usualHeadings["households"])
	h.vehicleField = h.field("vehicles", string(h.Vehicles), usualHeadings["vehicles"])
	h.orderField = h.field("order_field", h.OrderField, nil)
	if h.hasZones {
		h.nameField = h.field("zone_name", h.ZoneName, usualZoneNames)
	} else {
		refuse(h.Section, "a file of points", "zone_name", "partial")
	}
	if h.vehicleField != "" && h.Has("vehicles_per_household") {
		h.Warn("vehicles_per_household", "is used, and the file's field %q is not", h.vehicleField)
		h.vehicleField = ""
	}
	for i, field := range []string{h.householdField, h.vehicleField, h.nameField} {
		if field != "" {
			h.Assume([]string{"households", "vehicles", "zone_name"}[i], "the field %q", field)
		}
	}
	switch {
	case !h.Sound() || h.vehicleField != "":
		return
	case h.householdField == "" && h.hasZones:
		h.Fail("file", "nothing says how many homes each polygon of %s has; name a field with households or vehicles (it has %s), "+
			"or spread one total with spread and within", h.Path, cmp.Or(suggest.List(h.Fields, "and"), "no fields"))
		return
	case h.householdField == "":
		h.assumeOneEach("point", "field", h.Fields)
	default:
		h.warnOfUnreadVehicles("field", h.Fields)
	}
	h.perHome = h.perHousehold()
}

// field returns the one that a key names, or else the first of the usual ones.
func (h *homeLayer) field(key, named string, usual []string) string {
	if slices.Contains(h.Fields, named) {
		return named
	}
	if named != "" {
		usual = []string{named}
	}
	alike := slices.DeleteFunc(slices.Clone(h.Fields), func(field string) bool { return rankAmong(usual, field) < 0 })
	slices.SortStableFunc(alike, func(a, b string) int { return rankAmong(usual, a) - rankAmong(usual, b) })
	if len(alike) == 0 {
		alike = h.cutShort(key, usual)
	}
	_, notNumber := units.Number(named)
	switch {
	case len(alike) > 1 && key != "zone_name":
		h.Fail(key, "the fields %s of %s could mean the same; name the right one exactly", suggest.List(alike, "and"), h.Path)
	case len(alike) > 0:
		return alike[0]
	case named == "":
	case len(h.Fields) == 0:
		h.Fail(key, "this names a field, and %s has none; add one to the file", h.Path)
	case notNumber == nil:
		h.Fail(key, "with a file, this names a field and is not a number; %s", suggest.Remedy("", h.Fields))
	default:
		h.Fail(key, "%s has no field %q; %s", h.Path, named, suggest.Remedy(named, h.Fields))
	}
	return ""
}

// cutShort returns the fields that a shapefile may have made of some names.
func (h *homeLayer) cutShort(key string, names []string) (fields []string) {
	for _, field := range h.Fields {
		if i := slices.IndexFunc(names, func(name string) bool { return table.IsCutFrom(field, name) }); i >= 0 {
			h.Warn("file", "the field %q is taken to be %q cut to ten letters; confirm or change that with %s", field, names[i], key)
			fields = append(fields, field)
		}
	}
	return fields
}

func rankAmong(names []string, field string) int {
	return slices.IndexFunc(names, func(name string) bool { return table.Key(name) == table.Key(field) })
}

func (r *reader) readFeature(h *homeLayer, f geodata.Feature) {
	s := site{name: fmt.Sprintf("%s#%d", cmp.Or(h.Name, stem(h.Path)), f.Number), line: f.Number, isFeature: true}
	points, _, polygons := f.Parts()
	if polygons != nil { // a point beside them is where their label goes
		r.readZone(h, f, s)
		return
	}
	households, vehicles, err := h.counts(f, float64(max(len(points), 1)))
	if points == nil {
		s.vehicles = new(rounder).add(vehicles)
		h.placeless.add(s)
		return
	}
	h.reject(err)
	r.readOrder(h, f, &s)
	name := s.name
	for i, lonLat := range points {
		if len(points) > 1 {
			s.name = fmt.Sprintf("%s.%d", name, i+1)
		}
		s.households, s.vehicles = households/float64(len(points)), h.counter.add(vehicles/float64(len(points)))
		h.sites, h.pointsAt = append(h.sites, s), append(h.pointsAt, lonLat)
	}
}

// counts reads a feature's households and vehicles. Either is 0 if it cannot be read.
func (h *homeLayer) counts(f geodata.Feature, usualHouseholds float64) (households, vehicles float64, err error) {
	count := func(field string, otherwise float64) float64 {
		written := f.Properties[field]
		if field == "" {
			return otherwise
		}
		value, unreadable := h.cells.Count(h.cells.Rows[f.Number-1], slices.Index(h.cells.Header, field))
		switch {
		case written == "":
			err = cmp.Or(err, h.Fault(f, "the field %q is empty; fill it in or remove the feature", field))
		case unreadable != nil:
			err = cmp.Or(err, unreadable)
		case value < 0 || value > limits.Vehicles:
			err = cmp.Or(err, h.Fault(f, "the field %q is %s, which is out of range; give a value from 0 to %d", field, written, limits.Vehicles))
		default:
			return value
		}
		return 0
	}
	households = count(h.householdField, usualHouseholds)
	vehicles = count(h.vehicleField, households*h.perHome)
	return households, vehicles, err
}

// readOrder gives a site the time in its feature's order_field.
func (r *reader) readOrder(h *homeLayer, f geodata.Feature, s *site) {
	written := f.Properties[h.orderField]
	if h.orderField == "" || written == "" && len(h.Among("order", "trigger")) > 0 {
		return
	}
	if written == "" {
		h.reject(h.Fault(f, "the field %q is empty; fill it in, or give the entry an order for such features", h.orderField))
		return
	}
	if s.order, s.hasOrder = h.orders[written]; s.hasOrder {
		return
	}
	if _, _, err := units.Moment(written, r.start); err != nil {
		h.reject(h.Fault(f, "the field %q: %v", h.orderField, err))
	} else if h.Sound() {
		s.order, s.hasOrder = r.moment(h.Section, "order_field", moment(written))
		h.orders[written] = s.order
	}
}
