name: A jet in a fluidized bed
description: Gas and solids as two fluids. A strong jet opens a channel; each of the six fields has its own basis.
model: { use: fluidized-bed, cells: [25, 38], inflow: 6, jet: 150 }
spinUp: { duration: 0.2, step: 0.005 }
time: { use: segregated, start: 0.2, step: 0.0025, end: 0.5, tolerance: 1e-4 }
basis: { use: pod, modes: 12, perField: true, center: mean }
roms:
  segregated: { projection: segregated }
  accelerated:
    projection: { use: segregated, freezeAfter: 0.3 }
    time: { tolerance: 2e-3 }
