name: Sod's shock tube with APG
description: Reflecting shocks on which explicit Galerkin projection blows up, and the adjoint Petrov-Galerkin closure does not.
model:
  use: euler
  domain: [[0, 1]]
  cells: [1000]
  flux: roe
  order: 1
  boundary: wall
  initial: { rho: "x <= 0.5 ? 1 : 0.125", u: 0, p: "x <= 0.5 ? 1 : 0.1" }
time: { use: ssp-rk3, step: 5e-4, end: 1, saveEvery: 2 }
basis: { use: pod, modes: 45, perField: true, center: none }
roms:
  galerkin: { projection: galerkin }
  apg: { projection: { use: apg, tau: 4.3e-4 } }
