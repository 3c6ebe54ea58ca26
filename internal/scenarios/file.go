package scenarios

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/network"
	"github.com/evacsim/evacsim/internal/scenarios/document"
	"github.com/evacsim/evacsim/internal/sim"
	"github.com/evacsim/evacsim/internal/vehicles"
	"github.com/evacsim/evacsim/internal/vehicles/micro"
)

// format is the newest format of scenario file that this version reads.
const format = 1

// file is the shape of a scenario file. document.Decode explains the tags.
type file struct {
	document.Section
	Format    int              `yaml:"format" default:"1" min:"1" max:"1"`
	Name      string           `yaml:"name"`
	Seed      uint64           `yaml:"seed" default:"1"`
	Mode      mode             `yaml:"mode" default:"micro"`
	Start     string           `yaml:"start"`
	Until     moment           `yaml:"until" default:"48h"`
	Network   networkSection   `yaml:"network" required:"{file: town.osm.pbf}"`
	Demand    []demandEntry    `yaml:"demand" required:"[{spread: residential, vehicles: 5000}]"`
	Departure departureSection `yaml:"departure"`
	Shelters  []shelterEntry   `yaml:"shelters" required:"[{name: north, lat: 39.8, lon: -121.6}]" unless:"demand.0.od"`
	Fleet     []fleetEntry     `yaml:"fleet"`
	Traffic   trafficSection   `yaml:"traffic"`
	Hybrid    hybridSection    `yaml:"hybrid"`
	Events    []eventEntry     `yaml:"events"`
	Planner   plannerSection   `yaml:"planner"`

	Background []backgroundEntry `yaml:"background"`
	Fire       fireSection       `yaml:"fire"`
	Weather    weatherSection    `yaml:"weather"`
	Stations   []stationEntry    `yaml:"stations"`
	Charging   chargingSection   `yaml:"charging"`

	Comms    commsSection    `yaml:"comms"`
	Guidance guidanceSection `yaml:"guidance"`
}

type networkSection struct {
	document.Section
	File        string           `yaml:"file" required:"town.osm.pbf"`
	DrivingSide drivingSide      `yaml:"driving_side"`
	Signals     signalKind       `yaml:"signals" default:"actuated"`
	Edits       []editEntry      `yaml:"edits"`
	Nodes       string           `yaml:"nodes"`
	Units       unitsSection     `yaml:"units"`
	CRS         string           `yaml:"crs"`
	Elevation   elevationSection `yaml:"elevation"`
}

type unitsSection struct {
	document.Section
	Length string `yaml:"length"`
	Time   string `yaml:"time"`
	Speed  string `yaml:"speed"`
}

type editEntry struct {
	document.Section
	Road   string      `yaml:"road"`
	Class  []roadClass `yaml:"class"`
	Lanes  int         `yaml:"lanes" min:"1" max:"12"`
	Speed  float64     `yaml:"speed" unit:"speed" min:"1km/h" max:"200km/h"`
	Remove bool        `yaml:"remove"`
}

// placeKeys give a place. In an entry with a table, lat and lon name its columns.
type placeKeys struct {
	Lat  numberOrColumn `yaml:"lat"`
	Lon  numberOrColumn `yaml:"lon"`
	Node string         `yaml:"node"`
}

type demandEntry struct {
	document.Section
	Name string `yaml:"name"`
	placeKeys
	File         string           `yaml:"file"`
	OD           string           `yaml:"od"`
	Scale        float64          `yaml:"scale" min:"0.000001" max:"1000"`
	Spread       spreadKind       `yaml:"spread"`
	Within       string           `yaml:"within"`
	CRS          string           `yaml:"crs"`
	ZoneName     string           `yaml:"zone_name"`
	OrderField   string           `yaml:"order_field"`
	Partial      partialRule      `yaml:"partial"`
	Vehicles     numberOrColumn   `yaml:"vehicles" count:"true"`
	Households   numberOrColumn   `yaml:"households" count:"true"`
	PerHousehold float64          `yaml:"vehicles_per_household" min:"0.01" max:"10"`
	Order        moment           `yaml:"order"`
	Trigger      triggerSection   `yaml:"trigger"`
	Departure    departureSection `yaml:"departure"`
	Type         string           `yaml:"type"`
	To           string           `yaml:"to"`
}

type backgroundEntry struct {
	document.Section
	OD        string           `yaml:"od" required:"trips.csv"`
	Scale     float64          `yaml:"scale" min:"0.000001" max:"1000"`
	Vehicles  numberOrColumn   `yaml:"vehicles" count:"true"`
	Time      moment           `yaml:"time" default:"0s"`
	Departure departureSection `yaml:"departure" required:"{curve: uniform, over: 1h}"`
	Type      string           `yaml:"type"`
}

type departureSection struct {
	document.Section
	Curve curveKind   `yaml:"curve"`
	Over  engine.Time `yaml:"over" min:"0s" max:"30d"`
	Mean  engine.Time `yaml:"mean" min:"1s" max:"7d"`
	Shape float64     `yaml:"shape" min:"0.2" max:"100"`
	Table [][]string  `yaml:"table"`
	File  string      `yaml:"file"`
}

type shelterEntry struct {
	document.Section
	Name string `yaml:"name"`
	placeKeys
	Capacity numberOrColumn `yaml:"capacity" count:"true"`
	Admit    float64        `yaml:"admit" unit:"rate" min:"1/h" max:"1000000/h"`

	File             string  `yaml:"file"`
	CRS              string  `yaml:"crs"`
	PeoplePerVehicle float64 `yaml:"people_per_vehicle" min:"1" max:"100"`
	shelterSites
}

type fleetEntry struct {
	document.Section
	Name        string             `yaml:"name" required:"car"`
	Share       float64            `yaml:"share" unit:"share"`
	Body        body               `yaml:"body"`
	Following   following          `yaml:"following"`
	Length      float64            `yaml:"length" unit:"length" min:"1m" max:"40m"`
	MinGap      float64            `yaml:"min_gap" unit:"length" min:"0.1m" max:"20m"`
	MaxSpeed    float64            `yaml:"max_speed" unit:"speed" min:"5km/h" max:"300km/h"`
	Accel       float64            `yaml:"accel" unit:"acceleration" min:"0.1m/s2" max:"10m/s2"`
	Decel       float64            `yaml:"decel" unit:"acceleration" min:"1m/s2" max:"10m/s2"`
	Headway     engine.Time        `yaml:"headway" min:"0.1s" max:"10s"`
	Dawdle      float64            `yaml:"dawdle" min:"0" max:"1"`
	SpeedFactor speedFactorSection `yaml:"speed_factor"`
	powertrainKeys
}

type speedFactorSection struct {
	document.Section
	Mean      float64 `yaml:"mean" min:"0.1" max:"2"`
	Deviation float64 `yaml:"deviation" min:"0" max:"1"`
	Min       float64 `yaml:"min" min:"0.05" max:"3"`
	Max       float64 `yaml:"max" min:"0.05" max:"3"`
}

type trafficSection struct {
	document.Section
	Following following   `yaml:"following"`
	Step      engine.Time `yaml:"step" min:"0.1s" max:"1s"`
	Patience  engine.Time `yaml:"patience" min:"1s" max:"30d"`
	Assertion engine.Time `yaml:"assertion" min:"1s" max:"30d"`
	Courtesy  engine.Time `yaml:"courtesy" min:"0s" max:"30d"`
	GapMargin engine.Time `yaml:"gap_margin" min:"0s" max:"30s"`
}

type hybridSection struct {
	document.Section
	Areas []areaEntry `yaml:"areas" required:"[{file: centre.geojson}]"`
}

type areaEntry struct {
	document.Section
	File    string        `yaml:"file"`
	CRS     string        `yaml:"crs"`
	Corners []cornerEntry `yaml:"corners"`
}

type cornerEntry struct {
	document.Section
	placeKeys
}

type eventEntry struct {
	document.Section
	Time    moment         `yaml:"time" required:"20min"`
	Close   closeSection   `yaml:"close"`
	Reverse reverseSection `yaml:"reverse"`
	Outage  outageSection  `yaml:"outage"`
	For     engine.Time    `yaml:"for" min:"1s" max:"30d"`
}

type closeSection struct {
	document.Section
	Road string `yaml:"road"`
	Lat  string `yaml:"lat"`
	Lon  string `yaml:"lon"`
	From string `yaml:"from"`
	To   string `yaml:"to"`
}

// Values that can be read only once other keys are known.
type (
	moment         string // a time since the start, or a clock time
	numberOrColumn string
)

// Values that are one of a few words.
type (
	mode        string
	drivingSide string
	signalKind  string
	roadClass   string
	spreadKind  string
	partialRule string
	curveKind   string
	body        string
	following   string
)

func (mode) Choices() []string        { return sim.ModeNames }
func (drivingSide) Choices() []string { return []string{"right", "left"} }
func (signalKind) Choices() []string  { return []string{"actuated", "fixed"} }
func (roadClass) Choices() []string   { return network.RoadClassNames }
func (spreadKind) Choices() []string  { return []string{"residential"} }
func (partialRule) Choices() []string { return []string{"share", "whole"} }
func (body) Choices() []string        { return vehicles.BodyNames }
func (following) Choices() []string   { return micro.FollowingModels }
func (curveKind) Choices() []string {
	return []string{"instant", "uniform", "gamma", "rayleigh", "s-curve", "table"}
}
