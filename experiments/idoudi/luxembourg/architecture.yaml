# Table 4.3: one controller in the cloud, against one in each roadside unit.
format: 1
variants:
  - {name: cloud, set: [comms.architecture=cloud]}
  - {name: fog, set: [comms.architecture=fog]}
