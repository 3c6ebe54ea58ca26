# Table 5.3. The fire burns alike in all four; they differ in what the planner knows of it, and in the radio.
format: 1
variants:
  - name: S1 naive
    planner: nearest
    set: [comms=null, guidance=null]
  - name: S2 forecast
    set: [comms=null, guidance=null]
  - name: S3 radio
    set: [planner.forecast=false, planner.phasing=false]
  - name: S4 forecast and radio
