name: Burgers' equation beyond its training
description: Trained on a slow shock and tested on a fast one. The fixed basis fails; h-refinement splits it and keeps up.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2e-3, end: 0.3 }
parameters:
  train: [{ inflow: 1.3 }]
  test: [{ inflow: 3 }]
basis: { use: pod, modes: 8, center: initial }
roms:
  fixed: { projection: galerkin }
  refined: { projection: { use: h-refinement, tolerance: 0.01 } }
