# Section 6.2 on 100 cells: SNS under each scheme of the paper.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  gnat-sns:
    { projection: { use: lspg, tolerance: 1e-10 }, hyperreduction: { use: sns, samples: 15 } }
  deim-sns: { projection: galerkin, hyperreduction: { use: sns, samples: 15 } }
  lspg-forward-euler: { projection: lspg, time: forward-euler }
  sns-forward-euler:
    { projection: lspg, time: forward-euler, hyperreduction: { use: sns, modes: 30, samples: 55 } }
  lspg-ab2: { projection: lspg, time: ab2 }
  sns-ab2: { projection: lspg, time: ab2, hyperreduction: { use: sns, modes: 30, samples: 55 } }
  lspg-midpoint: { projection: lspg, time: midpoint }
  sns-midpoint:
    { projection: lspg, time: midpoint, hyperreduction: { use: sns, modes: 30, samples: 55 } }
  lspg-am2: { projection: lspg, time: am2 }
  sns-am2: { projection: lspg, time: am2, hyperreduction: { use: sns, modes: 30, samples: 55 } }
  lspg-bdf2: { projection: lspg, time: bdf2 }
  sns-bdf2: { projection: lspg, time: bdf2, hyperreduction: { use: sns, modes: 30, samples: 55 } }
