name: Sod's shock tube over pressures
description: The left pressure moves the shock, the contact and the fan, so each stretch of time gets a basis of its own.
model:
  use: euler
  domain: [[0, 1]]
  cells: [400]
  flux: rusanov
  order: 1
  boundary: outflow
  parameters: { pressure: 1 }
  initial: { rho: "x <= 0.5 ? 1 : 0.125", u: 0, p: "x <= 0.5 ? pressure : 0.1" }
time: { use: ssp-rk3, step: 5e-4, end: 0.2, saveEvery: 4 }
parameters:
  train: { grid: { pressure: [0.8, 1, 1.2, 1.4] } }
  test: [{ pressure: 0.9 }, { pressure: 1.27 }]
basis: { use: pod, modes: 8, center: mean }
roms:
  galerkin: { projection: galerkin, windows: 5, time: { use: heun, step: 2e-3 } }
  deim:
    projection: galerkin
    hyperreduction: { use: deim, modes: 16, samples: 48, sampler: qr }
    windows: 5
    time: { use: heun, step: 2e-3 }
