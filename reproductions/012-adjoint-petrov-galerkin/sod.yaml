# Sod's shock tube between walls. The basis comes from steps 0, 2, ..., 1998.
model:
  use: euler
  domain: [[0, 1]]
  cells: [1000]
  gamma: 1.4
  flux: roe
  order: 1
  boundary: wall
  initial: { rho: "x <= 0.5 ? 1 : 0.125", u: 0, p: "x <= 0.5 ? 1 : 0.1" }
time: { use: ssp-rk3, step: 5e-4, end: 1 }
basis: { use: pod, modes: 50, perField: true, center: none }
roms:
  apg: { projection: { use: apg, tau: 4.3e-4 } }
