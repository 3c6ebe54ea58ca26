// Package limits states the most that evacsim takes of each thing, and refuses what is past it.
// The limits lie above real inputs: they turn a slip or a damaged file into a message, where it would
// have used up the memory or never finished. docs/limits.md lists them.
package limits

// Units of size.
const (
	KB = 1 << 10
	MB = 1 << 20
	GB = 1 << 30
)

// Sizes in bytes. Each holds for a file as it is stored, and again for what it unpacks to.
const (
	ScenarioFile = 32 * MB  // also a sweep's file
	PlanFile     = 512 * MB // JSON
	TextFile     = 512 * MB // a table or a workbook, and any other text that is read whole
	GeodataFile  = 512 * MB // GeoJSON, a shapefile, KML or a grid
	StreamedFile = 64 * GB  // a map or SUMO's routes, which are never held whole
	PBFFile      = 8 * GB   // several times California
	PBFBlock     = 32 * MB  // the format's own limit
	Token        = 64 * MB  // one tag or text of XML, or one value of JSON
	Snapshot     = 4 * GB   // several times the state of a million vehicles
	Download     = 4 * GB   // several times what a server's usual allowance of memory lets it send
)

// A packed StreamedFile or PBFFile may grow to PackingRatio times its size, or to FreelyUnpacked bytes if that is more.
// Maps grow 10 to 30 times, and gzip's own ceiling is about 1,000.
const PackingRatio, FreelyUnpacked = 300, 128 * MB

// Depths of nesting.
const (
	YAMLDepth    = 64
	JSONDepth    = 200
	XMLDepth     = 200 // also KML, and the parts of a workbook
	WKTDepth     = 16
	IncludeDepth = 16 // of SUMO's files
)

// Counts.
const (
	YAMLValues     = 2_000_000 // with every alias expanded
	TableRows      = 20_000_000
	TableColumns   = 16_384      // as in Excel
	TableCells     = 100_000_000 // with the empty ones, which take memory though they take no room in the file
	PlanValues     = 50_000_000  // room for half a million routes of a hundred nodes
	PlanVehicles   = 100_000_000 // in any one count
	SweepKeys      = 1000        // of the grid, and of the sample
	SweepRuns      = 10_000_000
	ProblemsListed = 1000 // for one file, so that a fault in every line fills neither the screen nor the memory
	Vehicles       = 20_000_000
	RasterCells    = 100_000_000
	Frames         = 30_000_000 // of a file of positions; SimulatedSeconds in the shortest steps of a scenario fit
	PolygonRings   = 100_000    // each is compared with the larger ones
	KMZDocuments   = 1000
	Includes       = 1000       // of one SUMO configuration
	RepeatedEdges  = 20_000_000 // and stops, in all of SUMO's routes that repeat
	Seeds          = 1000
	Threads        = 1024
	TownHouseholds = 1_000_000 // of generate
	BenchmarkMiles = 30        // each side
)

// DownloadArea, in km², is several times what a town and its ways out need, and more than a public server gives of a city.
const DownloadArea = 25_000

// PlanDays is the last time that a plan may name.
const PlanDays = 365

// SimulatedSeconds is the last time that a scenario may name.
const SimulatedSeconds = 30 * 24 * 3600

// SimulatedTime is SimulatedSeconds in words.
const SimulatedTime = "30 days"
