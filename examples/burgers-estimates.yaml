name: Burgers' equation, with error estimates
description: Training points are chosen greedily, and each prediction comes with an interval for its error. The last test lies outside the training range.
model: { use: burgers, cells: 200 }
time: { use: backward-euler, step: 2e-3, end: 0.4 }
parameters:
  train: { grid: { inflow: { from: 1.2, to: 2, count: 9 }, source: [0.02, 0.5, 1] } }
  greedy: { count: 5, rom: lspg }
  test: [{ inflow: 1.35, source: 0.2 }, { inflow: 1.85, source: 0.8 }, { inflow: 2.6, source: 0.5 }]
basis: { use: pod, modes: 20, center: initial }
roms:
  lspg: { projection: lspg, estimator: romes }
  gnat:
    projection: lspg
    hyperreduction: { use: gnat, modes: 50, samples: 60 }
    estimator: { use: romes, outputs: { mean: residual } }
