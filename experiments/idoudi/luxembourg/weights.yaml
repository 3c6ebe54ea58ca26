# Figure 4.3: the allocation's objective, from p-median to p-center. center_weight is the thesis's w_ct, which is 1 - w_tt.
format: 1
variants:
  - {name: p-median, set: [planner.center_weight=0, comms=null, guidance=null]}
  - {name: center 0.2, set: [planner.center_weight=0.2, comms=null, guidance=null]}
  - {name: center 0.4, set: [planner.center_weight=0.4, comms=null, guidance=null]}
  - {name: center 0.6, set: [planner.center_weight=0.6, comms=null, guidance=null]}
  - {name: center 0.8, set: [planner.center_weight=0.8, comms=null, guidance=null]}
  - {name: p-center, set: [planner.center_weight=1, comms=null, guidance=null]}
