name: Burgers in Python
description: A solver in another language, reduced by GNAT.
model:
  use: external
  command: [python3, solver.py, "100"]
  parameters: { inflow: 1.35, source: 0.0229 }
  fields: [w]
  probes: { outflow: 99 }
time: { use: backward-euler, step: 5e-3, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.35, source: 0.0229 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  gnat: { projection: lspg, hyperreduction: { use: gnat, modes: 40, samples: 55 } }
