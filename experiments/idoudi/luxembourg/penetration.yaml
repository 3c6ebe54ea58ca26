# Table 3.4: the plan, with guidance for a growing share of the vehicles. The thesis has 10% in table 4.1.
format: 1
variants:
  - {name: 0% connected, set: [comms=null, guidance=null]}
  - {name: 10% connected, set: [comms.penetration=10%]}
  - {name: 30% connected, set: [comms.penetration=30%]}
  - {name: 50% connected, set: [comms.penetration=50%]}
  - {name: 70% connected, set: [comms.penetration=70%]}
  - {name: 100% connected, set: [comms.penetration=100%]}
