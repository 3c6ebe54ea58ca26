package scenarios

import (
	"github.com/evacsim/evacsim/internal/engine"
	"github.com/evacsim/evacsim/internal/scenarios/document"
)

// powertrainKeys are those of a fleet entry. The ones left as text have units that depend on the fuel, or take several forms.
type powertrainKeys struct {
	Fuel         string        `yaml:"fuel"`
	Range        float64       `yaml:"range" unit:"length" min:"100m" max:"10000km"`
	Battery      string        `yaml:"battery"`
	Tank         string        `yaml:"tank"`
	Charge       chargeSection `yaml:"charge"`
	Consumption  string        `yaml:"consumption"`
	Mass         float64       `yaml:"mass" unit:"mass" min:"50kg" max:"100t"`
	DragArea     float64       `yaml:"drag_area" unit:"area" min:"0m2" max:"20m2"`
	Rolling      float64       `yaml:"rolling" min:"0.001" max:"0.3"`
	Efficiency   float64       `yaml:"efficiency" unit:"share" min:"5%" max:"100%"`
	Regeneration float64       `yaml:"regeneration" unit:"share"`
	Cabin        float64       `yaml:"cabin" unit:"power" min:"0kW" max:"100kW"`
	MaxPower     string        `yaml:"max_power"`
	TaperFrom    float64       `yaml:"taper_from" unit:"share"`
	Reserve      string        `yaml:"reserve"`
	ChargeTo     string        `yaml:"charge_to"`
}

type chargeSection struct {
	document.Section
	Exactly   float64     `short:"scalar" unit:"share"`
	Between   []float64   `short:"list" unit:"share"`
	Mean      float64     `yaml:"mean" unit:"share"`
	Deviation float64     `yaml:"deviation" unit:"share"`
	Min       float64     `yaml:"min" unit:"share"`
	Max       float64     `yaml:"max" unit:"share"`
	Table     [][]float64 `yaml:"table" unit:"share"`
}

type chargingSection struct {
	document.Section
	Patience  engine.Time `yaml:"patience" min:"1s" max:"30d"`
	PushAside engine.Time `yaml:"push_aside" min:"0s" max:"30d"`
}

// stationEntry is one station, or a file of them. With a file, a key that is left as text may name a column.
type stationEntry struct {
	document.Section
	Name string `yaml:"name"`
	placeKeys
	Fuel      []string      `yaml:"fuel" single:"true"`
	Ports     string        `yaml:"ports" count:"true"`
	Power     string        `yaml:"power"`
	Rate      string        `yaml:"rate"`
	Session   string        `yaml:"session"`
	Handling  string        `yaml:"handling"`
	Forecourt string        `yaml:"forecourt" count:"true"`
	SitePower string        `yaml:"site_power"`
	Opens     string        `yaml:"opens"`
	Closes    string        `yaml:"closes"`
	Outages   []outageEntry `yaml:"outages" single:"true"`

	File        string        `yaml:"file"`
	From        stationSource `yaml:"from"`
	CRS         string        `yaml:"crs"`
	Access      accessRule    `yaml:"access"`
	FastPower   float64       `yaml:"fast_power" unit:"power" min:"1kW" max:"4000kW"`
	Level2Power float64       `yaml:"level2_power" unit:"power" min:"1kW" max:"50kW"`
}

type (
	stationSource string
	accessRule    string
)

func (stationSource) Choices() []string { return []string{"map"} }
func (accessRule) Choices() []string    { return []string{"public", "all"} }

func (e *stationEntry) isFile() bool { return e.Has("file") || e.Has("from") }

type outageEntry struct {
	document.Section
	Time  moment      `yaml:"time" required:"20min"`
	For   engine.Time `yaml:"for" min:"1s" max:"30d"`
	Ports int         `yaml:"ports" min:"1" max:"100000"`
}

type outageSection struct {
	document.Section
	Units   []string `yaml:"rsus" single:"true"`
	Station string   `yaml:"station"`
	Fuel    []string `yaml:"fuel" single:"true"`
	Within  string   `yaml:"within"`
	CRS     string   `yaml:"crs"`
	Ports   int      `yaml:"ports" min:"1" max:"100000"`
}
