name: Burgers' equation in 1D
description: A shock driven in from the left, trained on eight parameter points and tested on two others.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.35, source: 0.0229 }, { inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  galerkin: { projection: galerkin }
  lspg: { projection: lspg }
  gnat: { projection: lspg, hyperreduction: { use: gnat, modes: 55, samples: 55 } }
  sns: { projection: lspg, hyperreduction: { use: sns, modes: 30, samples: 55 } }
  st: { projection: { use: space-time-lspg, temporalBasis: st-hosvd, temporalModes: 20 } }
  st-sns:
    {
      projection: space-time-lspg,
      hyperreduction: { use: space-time-sns, samples: 20, timeSamples: 20 },
    }
