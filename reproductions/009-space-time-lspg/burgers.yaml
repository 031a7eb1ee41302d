# Section 7.1 and Table 1. The paper does not print the flux; w^2/2 gives its figures.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.35, source: 0.0229 }, { inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  galerkin: { projection: galerkin }
  lspg: { projection: lspg }
  lspg-10: { projection: lspg, basis: { modes: 10 } }
  lspg-20: { projection: lspg, basis: { modes: 20 } }
  lspg-30: { projection: lspg, basis: { modes: 30 } }
  gnat: { projection: lspg, hyperreduction: { use: gnat, modes: 55, samples: 55 } }
