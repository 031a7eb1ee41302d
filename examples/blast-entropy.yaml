name: A blast between walls
description: >-
  Shocks reflect in a closed tube. On ten modes for each field, Galerkin projection in conserved
  variables reaches a negative pressure; in entropy variables it finishes, and its entropy never falls.
model:
  use: entropy-navier-stokes
  domain: [[0, 1]]
  cells: [120]
  viscosity: 0.001
  initial: { rho: 1, u: 0, p: "1 + 3*exp(-150*(x - 0.3)^2)" }
time: { use: rk4, step: 1.5e-3, end: 1.5, saveEvery: 5 }
basis: { use: pod, modes: 10, perField: true }
roms:
  galerkin: { projection: galerkin }
  entropy: { projection: galerkin, stabilization: [entropy-variables] }
