# The Camp Fire of docs/camp-fire.md, standing in for the thesis's Tubbs Fire, with the radio and guidance of its section 5.5.
# The vehicles, the single order, the departure curve, the lanes of Skyway and each report's radius and duration are assumptions.
format: 1
name: Paradise and Magalia
start: 2018-11-08T06:25:00-08:00
network:
  file: ${EVACSIM_DATA}/roads/paradise/paradise_2018-11-07.graphml
  edits: [{road: Skyway, class: [trunk, primary], lanes: 2}]
demand: [{spread: residential, vehicles: 16172, order: "07:57"}]
departure: {curve: gamma, mean: 60min, shape: 3}
shelters:
  - {name: Skyway, node: 86430944}
  - {name: Neal Road, node: 86501842}
  - {name: Clark Road, node: 5659294662}
  - {name: Pentz Road, node: 86500095}
  - {name: Upper Skyway, node: 86432416}
fire:
  file: ${EVACSIM_DATA}/fire/camp-2018/nist-points/fire_reports.shp
  time: {field: start_time, format: hhmm}
  point_radius: 30m
  burn_duration: 90min
  exposure_distance: 500m
planner: {name: rolling-horizon, forecast: true, phasing: true}
comms: {penetration: 30%, architecture: cloud, beacon: 100s, rsus: {range: 1km}}
guidance: {lambda: 0.2, alpha: 0.8}
