# A strong shock that the basis cannot resolve, in place of the turbulence of section 7.6.
model: { use: burgers, cells: 400, inflow: 4, source: 0.02 }
time: { use: bdf2, step: 1.75e-4, end: 0.35 }
basis: { use: pod, modes: 40, center: initial, normalize: true }
roms:
  galerkin: { projection: galerkin }
