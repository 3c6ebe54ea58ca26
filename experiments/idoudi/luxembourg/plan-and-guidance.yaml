# Table 3.3. Its P+C has the times of table 3.4's column for 100%, so every vehicle is connected here.
format: 1
variants:
  - name: naive (N)
    planner: nearest
    set: [comms=null, guidance=null]
  - name: guidance (C)
    planner: nearest
    set: [comms.penetration=100%]
  - name: plan (P)
    set: [comms=null, guidance=null]
  - name: both (P+C)
    set: [comms.penetration=100%]
