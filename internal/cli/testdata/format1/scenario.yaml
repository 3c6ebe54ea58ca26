format: 1
name: Stored
network: {file: town.osm}
demand: [{spread: residential, vehicles: 40}]
departure: {curve: uniform, over: 3min}
shelters: [{name: west, node: 1, capacity: 30}, {name: east, node: 5}]
fleet:
  - {name: car, share: 0.75}
  - {name: ev, share: 0.25, battery: 60kWh, charge: [0.02, 0.1]}
stations: [{name: depot, node: 10, ports: 1, power: 150kW}]
fire:
  ignitions: [{lat: 40.01, lon: -105}]
  spread: {rate: 20m/min}
comms: {penetration: 50%}
guidance: {}
hybrid: {areas: [{corners: [{lat: 39.99, lon: -105.002}, {lat: 39.99, lon: -104.99}, {lat: 40.01, lon: -104.99}, {lat: 40.01, lon: -105.002}]}]}
events:
  - {time: 1min, close: {road: Oak Lane}, for: 3min}
  - {time: 1min, reverse: {from: 4, to: 3}}
