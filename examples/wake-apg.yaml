name: Efficient APG on a cylinder wake
description: >
  The reduced equations get too low a viscosity on purpose, as happens when the data felt a
  turbulence model. The Galerkin model then gains energy, and a fitted memory makes up for the loss.
model: { use: cartesian-wake, viscosity: 0.01, reducedViscosity: 3.3333e-4 }
spinUp: { duration: 90 }
time: { use: staggered-projection, step: 0.0125, end: 18, saveEvery: 8 }
basis: { use: pod, modes: 8, center: mean }
roms:
  galerkin: { projection: tensor-galerkin, time: { use: rk4, step: 0.1 } }
  scalar: { projection: efficient-apg, time: { use: rk4, step: 0.1 } }
  matrix: { projection: { use: efficient-apg, tau: fitted-matrix }, time: { use: rk4, step: 0.1 } }
