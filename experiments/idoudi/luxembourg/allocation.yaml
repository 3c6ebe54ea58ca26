# Table 2.3: the first interval's shelters kept throughout, against shelters allocated anew in each interval.
format: 1
variants:
  - name: fixed
    set: [planner.allocation=fixed, comms=null, guidance=null]
  - name: dynamic
    set: [planner.allocation=dynamic, comms=null, guidance=null]
