# Our own problem, without two-phase physics: a fast start, then a slow drift.
model: two-field
time: { use: segregated, start: 0.2, step: 0.0025, end: 1 }
basis: { use: pod, modes: 3, perField: true, center: mean }
roms:
  modes-1: { projection: segregated, basis: { modes: 1 } }
  modes-2: { projection: segregated, basis: { modes: 2 } }
  modes-3: { projection: segregated }
  modes-4: { projection: segregated, basis: { modes: 4 } }
  modes-6: { projection: segregated, basis: { modes: 6 } }
  split: { projection: segregated, windows: { at: [0.35], overlap: 0 } }
  split-lean: { projection: segregated, windows: { at: [0.35], overlap: 0, modes: [3, 1] } }
  coefficient: { projection: segregated, windows: { at: { detector: coefficient, field: v } } }
  cost: { projection: segregated, windows: { at: { detector: cost } } }
  frozen: { projection: { use: segregated, freezeAfter: 0.4 } }
  adaptive: { projection: segregated, time: { firstStep: 5e-4 } }
