# A substitute for the paper's cavity, which has over a million unknowns.
model: { use: burgers, cells: 100, inflow: 1.35, source: 0.0229 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.35, source: 0.0229 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  galerkin: { projection: galerkin }
