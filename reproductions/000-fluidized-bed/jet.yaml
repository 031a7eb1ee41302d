# Table 1 on half as many cells each way, with the variants of Table 9.
model: { use: fluidized-bed, cells: [25, 38] }
spinUp: { duration: 0.2, step: 0.01 }
time: { use: segregated, start: 0.2, step: 0.0025, end: 1, tolerance: 1e-4 }
basis: { use: pod, modes: 8, perField: true, center: mean }
roms:
  plain: { projection: segregated }
  split: { projection: segregated, windows: { at: [0.35], modes: [8, 3] } }
  frozen: { projection: { use: segregated, freezeAfter: 0.4 } }
  quasi-symmetric: { projection: { use: segregated, solver: symmetric-part } }
  adaptive: { projection: segregated, time: { firstStep: 0.0025 } }
  split-adaptive:
    projection: segregated
    windows: { at: [0.35], modes: [8, 3] }
    time: { firstStep: 0.0025 }
