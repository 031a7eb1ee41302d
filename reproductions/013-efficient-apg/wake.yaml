# A plane laminar wake in place of the paper's three-dimensional turbulent one. The reduced models
# get too low a viscosity on purpose: the paper's data, too, felt an eddy viscosity that its reduced
# equations lack. The experiment measures the period, and then sets the steps from it.
model: { use: cartesian-wake, viscosity: 0.01, reducedViscosity: 3.3333333e-4 }
spinUp: { duration: 90, step: 0.0125 }
time: { use: staggered-projection, step: 0.0125, end: 10, saveEvery: 4 }
basis: { use: pod, modes: 8, center: mean }
roms:
  galerkin: { projection: tensor-galerkin, time: { use: rk4 } }
  spectral: { projection: { use: efficient-apg, tau: spectral }, time: { use: rk4 } }
  scalar: { projection: { use: efficient-apg, tau: fitted }, time: { use: rk4 } }
  symmetric: { projection: { use: efficient-apg, tau: fitted-symmetric }, time: { use: rk4 } }
  matrix: { projection: { use: efficient-apg, tau: fitted-matrix }, time: { use: rk4 } }
  efficient: { projection: { use: efficient-apg, tau: 0.1 }, time: { use: rk4 } }
  general: { projection: { use: apg, tau: 0.1, product: exact }, time: { use: rk4 } }
