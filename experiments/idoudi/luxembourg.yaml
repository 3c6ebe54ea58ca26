# The thesis's medium case (sections 2.6 and 3.5): four origins in the centre of Luxembourg City, and four shelters at its edge.
# It gives no coordinates and no rate of admission, so those are ours. See docs/idoudi.md.
format: 1
name: Luxembourg City
network:
  file: ${EVACSIM_DATA}/osm/luxembourg-lust.osm
demand:
  - {lat: 49.612097, lon: 6.125878, vehicles: 600}
  - {lat: 49.606137, lon: 6.133658, vehicles: 600}
  - {lat: 49.600115, lon: 6.130152, vehicles: 600}
  - {lat: 49.615592, lon: 6.115490, vehicles: 600}
departure: {curve: uniform, over: 15min}   # 200 vehicles from each origin in each 5 min
shelters:
  - {name: north, lat: 49.652578, lon: 6.168813, capacity: 1500, admit: 1200/h}
  - {name: south, lat: 49.549100, lon: 6.151553, capacity: 1500, admit: 1200/h}
  - {name: east, lat: 49.640498, lon: 6.216758, capacity: 1500, admit: 1200/h}
  - {name: west, lat: 49.594387, lon: 6.030969, capacity: 1500, admit: 1200/h}
planner: {name: rolling-horizon, interval: 5min, lookahead: 20min, iterations: 20}
comms:
  penetration: 30%
  architecture: cloud
  beacon: 100s
  rsus: {range: 1km, spacing: 1.5km}
  backhaul: 200ms
guidance: {lambda: 0.2, alpha: 0.8}
