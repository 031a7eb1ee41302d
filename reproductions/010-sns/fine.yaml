# Section 6.2 at its own sizes.
model: { use: burgers, cells: 1000 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 100, center: initial }
roms:
  lspg: { projection: lspg }
  sns-100: { projection: lspg, hyperreduction: { use: sns, modes: 100, samples: 300 } }
  sns-150: { projection: lspg, hyperreduction: { use: sns, modes: 150, samples: 300 } }
