name: Forced flow over a bump
description: A linear model of eight unknowns grows without bound; LQR feedback, alone or after artificial viscosity, holds it at a new amplitude.
model: bump
time: { use: forward-euler, step: 0.02, end: 28, saveEvery: 28 }
parameters:
  train: [{ amplitude: 0.07 }]
  test: [{ amplitude: 0.05 }]
basis: { use: pod, modes: 2, perField: true, center: initial }
roms:
  direct: { projection: direct, time: &long { use: rk4, step: 0.14, saveEvery: 4 } }
  direct-lqr: { projection: direct, stabilization: [lqr], time: *long }
  galerkin: { projection: linearized-galerkin, time: *long }
  galerkin-viscosity-lqr:
    projection: linearized-galerkin
    stabilization: [{ use: artificial-viscosity, viscosity: 0.045 }, lqr]
    time: *long
  subspace:
    projection: subspace
    basis: { modes: 3 }
    time: { use: backward-euler, step: 0.56, saveEvery: 1 }
