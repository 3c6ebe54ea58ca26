# What editors show for each key of a scenario, by the struct that has the key. A word in backquotes is offered as a value.
# After a change here or to a key, run: go run ./cmd/evacsim schema > docs/evacsim.schema.json

file:
  format: The version of this file's format.
  name: The scenario's name in results; by default the file's name.
  seed: Decides departure times, vehicle types and drivers, but not where homes are.
  mode: micro moves every vehicle at every step, meso treats each lane as a queue, and hybrid is micro only in some areas.
  start: A date and time, such as `2025-08-01T14:00:00-07:00`. It lets any time be a clock time.
  until: When the run ends at the latest. It also ends when nothing more can happen.
  network: The map, and changes to it.
  demand: Who leaves. Each entry is a point, a spread, a file of homes or zones, or an origin-destination table.
  departure: The time from the order until a vehicle is ready to leave. Without it, everyone is ready at once.
  shelters: Where they go. One with no capacity and no admit is an exit from the map.
  fleet: The types of vehicle; by default one car that never runs out.
  traffic: How drivers behave.
  hybrid: Where the hybrid mode is microscopic; by default around the bottlenecks.
  events: Closures, reversals and outages at set times.
  planner: Who gives orders. Its other keys depend on its name.
  background: Traffic that loads the roads and is no part of the evacuation.
  fire: A fire, flood or plume, from a file or from ignitions that spread.
  weather: Lowers the capacity of every road. Give kind or capacity.
  stations: Where vehicles charge and refuel. Each entry is a station or a file of them.
  charging: How drivers behave at stations, and when they run out.
  comms: A radio network between vehicles and roadside units.
  guidance: When connected vehicles get a new route or shelter.

placeKeys:
  lat: Latitude in degrees (WGS 84); with a table, the name of its column.
  lon: Longitude in degrees (WGS 84), negative in the west; with a table, the name of its column.
  node: In place of lat and lon, the id of a node in the map's file.

networkSection:
  file: OpenStreetMap data, a SUMO network, or TNTP, GMNS, GraphML or MATSim. Paths are relative to this file.
  driving_side: The side that traffic keeps to; by default from the map.
  signals: Whether green times follow the traffic or are fixed.
  edits: Changes to roads, applied in order.
  nodes: For TNTP, the file of coordinates; by default found by its name.
  units: The units of the file's numbers; by default from the file, or guessed.
  crs: &crs The file's coordinate system, such as `EPSG:32610`; by default from the file.
  elevation: An ESRI ASCII grid of heights, which gives roads their grade.
unitsSection:
  length: A unit or a multiple of one, such as `m`, `km`, `ft` or `mi`.
  time: For TNTP, a unit or a multiple of one, such as `min` or `0.01h`.
  speed: For GMNS, a unit such as `mph` or `km/h`.
elevationSection:
  file: The grid of heights.
  crs: *crs
  unit: The unit of the heights, `m` by default, or `ft`.
editEntry:
  road: Selects the roads with this name or route number.
  class: Selects the roads of a class, or of a list of classes.
  lanes: The lanes in each direction.
  speed: The speed limit.
  remove: Takes the roads off the map.

demandEntry:
  name: Names its origins in the results.
  file: A table of homes, or a geographic file of zones or points.
  od: An origin-destination table, as TNTP trips or with the columns origin, destination and vehicles.
  scale: &scale Multiplies the flows of od.
  spread: Spaces homes evenly along streets of this kind.
  within: A geographic file whose polygons confine the spread.
  crs: *crs
  zone_name: The field that names each zone.
  order_field: The field with the time of each feature's order.
  partial: For a zone that is partly off the map, whether to keep its share by area (the default) or the whole.
  vehicles: How many leave; with a file, the name of the column or field; with od, the total.
  households: How many households; with a file, the name of the column or field. Beside vehicles it is only a record.
  vehicles_per_household: Turns households into vehicles, such as `1.5`.
  order: When its people are told to leave, `0s` by default; with start, also a clock time.
  trigger: Tells them to leave as the fire nears.
  departure: How long they take to get ready; by default as in the scenario's departure.
  type: &type The name of a vehicle type; by default by the fleet's shares.
  to: The name of a shelter; by default the planner's choice.
triggerSection:
  within: The order comes when burning ground is this near a home.
  before: The order comes this long before then. The forecast is perfect.
  by: Orders each zone as one (the default), or each street, row or point by itself.
backgroundEntry:
  od: An origin-destination table. Its destinations are never shelters.
  scale: *scale
  vehicles: In place of scale, the total.
  time: When the departure curve starts.
  departure: When the vehicles set off.
  type: *type
departureSection:
  curve: uniform takes over; gamma, rayleigh and s-curve take mean; table takes table or file.
  over: The time in which all become ready.
  mean: The mean time to get ready.
  shape: Higher is more bunched. By default `3` for gamma and `5` for s-curve.
  table: Rows of a time and the share who are ready by then, as in [[0s, 0], [30min, 0.6], [2h, 1]].
  file: A table with a column of times and one of shares.

shelterEntry:
  name: Must be unique; by default its node or its number.
  capacity: How many vehicles it holds; by default no limit. With a file, the name of the column, or a number for rows that give none.
  admit: The rate at its gate; by default no limit.
  file: A table or a geographic file of shelters, such as FEMA's export. Every one counts as safe.
  crs: *crs
  people_per_vehicle: Says that the file's capacities count people, and divides them, such as `2.5`.

fleetEntry:
  name: The type's name. That of a body, such as `car`, `van`, `trailer`, `truck` or `bus`, also chooses that body.
  share: Its share of all vehicles. Shares sum to 1.
  body: Supplies the defaults for size, speed and energy.
  following: The car-following model; by default traffic.following.
  length: The vehicle's length, such as `5m`.
  min_gap: Its gap to the next when standing, such as `2.5m`.
  max_speed: Its top speed.
  accel: Its greatest acceleration.
  decel: The hardest braking that the driver plans on.
  headway: The time gap that the driver keeps, such as `1.2s`; at least traffic.step.
  dawdle: The driver's imperfection in the Krauss model.
  speed_factor: The driver's speed as a multiple of the limit, normally distributed.
speedFactorSection:
  mean: The mean multiple.
  deviation: The standard deviation.
  min: The least multiple.
  max: The greatest multiple.
powertrainKeys:
  fuel: What it runs on, such as `electric`, `gasoline`, `diesel` or `hydrogen`. Without one, it never runs out.
  range: How far a full tank goes, such as `400km`. Driving then uses it up by distance alone.
  battery: The usable energy, such as `60kWh`. Use follows speed, acceleration, grade and time.
  tank: The usable fuel, such as `50L`, `13gal` or `5kg`.
  charge: The share that it starts with, as one value, as [least, most], or as a distribution.
  consumption: Only with range, which it turns into energy, such as `18kWh/100km` or `30mpg`.
  mass: The vehicle's mass with its load.
  drag_area: Frontal area times drag coefficient.
  rolling: The coefficient of rolling resistance.
  efficiency: From the tank to the wheels.
  regeneration: From the wheels to the tank.
  cabin: The power drawn on the road, moving or not, such as `1.5kW`.
  max_power: The most that it takes in, such as `150kW`.
  taper_from: The share of a full charge above which max_power falls.
  reserve: What its driver wants left on arriving, as a share or a length; `5%` by default.
  charge_to: The share to which its driver fills at least, such as `80%`, or `trip` for what the trip needs.
chargeSection:
  mean: The mean of a normal distribution.
  deviation: Its standard deviation.
  min: The least charge.
  max: The greatest charge.
  table: Rows of a charge and the share of vehicles with that much or less, as in [[0.1, 0], [0.5, 0.3], [1, 1]].

trafficSection:
  following: The car-following model of types that name none; krauss by default.
  step: The time between a driver's decisions, such as `0.5s`. It must divide a second.
  patience: How long a driver stands before a blocked road until they look for another.
  assertion: How long a driver gives way until they take any gap that others can brake for, such as `60s`.
  courtesy: How long a driver gives way to a crawling queue until it lets them in, such as `10s`.
  gap_margin: The time that a driver who gives way leaves to spare, such as `1s`.
weatherSection:
  kind: Chooses a usual share of capacity.
  capacity: The share of capacity that is left, such as `85%`.
hybridSection:
  areas: The junctions inside these are microscopic.
areaEntry:
  file: A geographic file of polygons.
  crs: *crs
  corners: Three or more places, in order around a polygon.

eventEntry:
  time: When it happens, such as `20min`; with start, also a clock time.
  close: Closes a road, given by its name, by a place, or by two junctions.
  reverse: Gives a road's lanes to the opposite direction.
  outage: Takes stations or roadside units out of service.
  for: &for How long it lasts; by default for good.
closeSection:
  road: &road Every road with this name or route number.
  lat: &lat With lon, the road nearest to this place, between its two junctions.
  lon: &lon Longitude in degrees (WGS 84), negative in the west.
  from: With to, the road between two neighbouring junctions, in that direction only.
  to: &to The id of the junction where it ends.
reverseSection:
  road: *road
  lat: *lat
  lon: *lon
  from: With to, the lanes that now run from this junction to that one.
  to: *to
  toward: The name of a shelter. The lanes that lead away from it turn round.
  lanes: How many, counted from the middle of the road; by default all.
outageSection:
  rsus: Roadside units, as `all` or a list of names.
  station: The name of a station.
  fuel: The stations of this fuel, or of a list of fuels.
  within: A geographic file whose polygons confine the outage.
  crs: *crs
  ports: How many fail at each station; by default all.

stationEntry:
  name: Must be unique; by default its node or its number.
  fuel: One or a list, such as `electric`, `gasoline`, `diesel` or `hydrogen`. With a file, keeps only these.
  ports: How many vehicles it serves at once.
  power: That of one port, such as `150kW` or `35L/min`.
  rate: In place of power, the range gained in a time, such as `200mi/h`.
  session: The length of every stop, such as `30min`.
  handling: The time to park, connect and pay, `2min` by default; not with session.
  forecourt: How many vehicles can wait off the road.
  site_power: What all its ports share, such as `400kW`; by default no limit.
  opens: The time at which it opens; by default it is always open.
  closes: The time at which it closes.
  outages: When ports are out of service.
  file: A table of stations, an AFDC export, a geographic file or OpenStreetMap data. Other keys may then name its columns.
  from: Reads the stations of the scenario's own OpenStreetMap file.
  crs: *crs
  access: Whether to keep only public stations (the default), or private ones too.
  fast_power: The power of fast chargers that state none, `50kW` by default.
  level2_power: The power of Level 2 chargers that state none, `7kW` by default.
outageEntry:
  time: When it begins, such as `20min`.
  for: *for
  ports: How many fail; by default all.
chargingSection:
  patience: The longest wait that a driver accepts without looking for another station, `30min` by default.
  push_aside: How long an empty vehicle blocks its lane, `10min` by default.

fireSection:
  file: Shapes with times, as GeoJSON, a shapefile, KML or KMZ, or an ESRI ASCII grid of arrival times.
  kind: A fire by default. A flood or plume can recede.
  crs: *crs
  read_as: How the file's shapes relate to each other; by default told from the shapes.
  time: How the file gives its times; by default told from its fields.
  point_radius: The ground that a point or an open line covers, `50m` by default.
  ignitions: In place of a file, where and when fires start.
  spread: How the fire spreads.
  burn_duration: How long ground burns once reached, after which roads reopen; by default no limit.
  reach: Roads, vehicles and shelters this near to burning ground count as reached, `0m` by default.
  exposure_distance: Vehicles this near to burning ground are exposed, `500m` by default.
  smoke: Slows drivers near burning ground.
fireTimeSection:
  field: The field that holds the times.
  unit: For numbers that count from a zero, `s`, `min`, `h`, `d` or a multiple of one.
  format: How dates or times of day are written; not beside unit.
  end: The field that says when each shape ends.
  day: The field with the date, where field has only the time of day.
  zone: For times that name none, `UTC` or an offset such as `-08:00`; by default that of start.
  origin: The time at which the file's zero, or else its first date, falls. It may be negative.
  unburnt: The number that marks ground that never burns, or `none`.
ignitionEntry:
  time: When it starts.
spreadSection:
  rate: The speed of the fire's head, such as `45m/min`. Wind shapes the ellipse, and does not change this.
  wind: One wind, or a list in order of time. Without any, the fire is a circle.
  wind_adjustment: The wind at the flames as a share of that at 10 m, `0.4` by default.
  unburnable: Geographic files of polygons that cannot burn and lines that the front cannot cross.
  crs: *crs
  spotting: Embers that start fires ahead of the front. It needs a wind.
windEntry:
  time: When it sets in. The first blows from the beginning.
  from: Where it blows from, such as `NE` or `250deg`.
  speed: Its speed at 10 m, such as `30km/h`.
  rate: A new speed for the fire's head, such as `30m/min`.
spottingSection:
  per_km2: Embers that can start a fire, for each km² that burns.
  distance: Their mean flight.
  max_distance: Their longest flight; by default five times the mean.
  delay: From an ember's launch until its fire spreads, `5min` by default.
  seed: Apart from the scenario's seed, so that all runs face the same fire.
smokeSection:
  density: Its optical density.
  distance: How far from burning ground it reaches, `1km` by default.

commsSection:
  penetration: The share of vehicles with a radio.
  architecture: Whether one server decides (cloud), or each unit by itself (fog).
  beacon: The time between a vehicle's beacons.
  rsus: The roadside units.
  backhaul: The delay each way between a unit and the cloud.
  service_time: The cloud's time for one beacon.
  server_queue: How many beacons can wait at the cloud.
  relay: How many vehicles may pass a packet on.
  acknowledged: Beacons go to the nearest unit with retries, and are not broadcast.
  nakagami: The shape of fading, where 1 is Rayleigh and more is milder; by default there is none.
  path_loss: The exponent of path loss.
  beacon_bytes: A beacon's payload.
  order_bytes: An order's payload.
  category: The access category on the channel.
  order_life: The time after which an undelivered order is not sent again.
unitsOnRoads:
  range: The range of units and vehicles alike.
  spacing: The distance between units along the roads, such as `1.5km`; by default 1.5 ranges.
  sites: In place of spacing, where the units stand.
siteEntry:
  name: For an outage to refer to.
guidanceSection:
  lambda: The threshold of congestion and nearness to the fire at which a vehicle may get a new route, `0.2` by default.
  alpha: A vehicle gets another shelter when the time to it is below this share of the time to its own, `0.8` by default.
  reach: The distance beyond which reported fire makes no difference, `4km` by default.

plannerSection:
  name: The planner. With nearest, everyone takes the quickest route to the nearest shelter.
  compliance: The share of drivers who obey orders and plans.
  method: search by default. exact needs the CBC solver, and not every planner has it.
  replan: An interval at which it plans again from the live state, such as `5min`; by default never.
  iterations: The search's effort. The same seed and effort give the same plan.
  time_limit: Real time, such as `2min`, after which it gives its best plan so far. Another run may not repeat that plan.
  gap: The gap between value and bound at which exact stops, such as `0.1%`.
  forecast: Whether it knows where the fire will be; true by default. That forecast is perfect.
  contraflow: Whether it may reverse lanes.
  max_shelters: How many shelters may be used; by default all.
  max_reversals: How many links may be reversed; by default no limit.
  period: The model's time step; for fuel-trees, the time in which all vehicles are taken to pass.
  horizon: The time from the start by which vehicles should be in a shelter, such as `6h`.
  zones: About how many zones the origins are gathered into.
  margin: The share added to the energy of every leg, for jams; by default `30%` for a battery or tank.
  partial: Plans for the rest, and does not fail, where some origin cannot be served.
autoKeys:
  levers: What it may decide; by default all.
  fires: Other possible fires, each written as fire is. They count alike.
rollingKeys:
  interval: The drivers who become ready in one interval are planned together, `5min` by default.
  lookahead: How far ahead each round simulates, such as `20min`.
  allocation: dynamic by default. fixed keeps each vehicle to the shelter that it gets on empty roads.
  center_weight: The weight of the longest trip against the mean, where `0` is p-median and `1` is p-center.
  phasing: With a forecast, whether it may hold those who have time; true by default.
fuelTreeKeys:
  types: Rules by the name of a vehicle type, which replace its range.
hopEntry:
  hops: A route of this many links or more must pass a station.
  refuel_per_hop: What each vehicle on such a route spends for every link of it, such as `15s`.
chargingRouteKeys:
  objective: The mean of the classes' times (the default), the longest, or a fair mix.
  theta: For the fair objective, the weight of the mean against the spread, `0.5` by default.
  window: The time over which the vehicles are spread, to make hourly flows of them.
  strict: Makes no plan if none keeps to the limits.
  baseline: In place of optimizing, takes the quickest route, by way of the nearest station where needed.
zoneScheduleKeys:
  rates: The rates at which a zone may leave, such as `300/h`; by default round numbers.
  convergent: Routes that meet never part.
  preemptive: Lets a zone pause and change its rate.
networkDesignKeys:
  traffic: The model of traffic, by default ctm (cell transmission). The others have no time.
  inbound_lanes: The lanes that a reversed road keeps for crews, `1` by default.
  min_road_use: The share of all vehicles below which a road is not used, such as `5%`.
  min_shelter_use: The share of all vehicles below which a shelter is not used, such as `5%`.
