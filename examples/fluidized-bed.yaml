name: A jet in a fluidized bed
description: Gas and solids as two fluids, with a basis for each of the six fields.
model: { use: fluidized-bed, cells: [25, 38] }
spinUp: { duration: 0.2, step: 0.01 }
time: { use: segregated, start: 0.2, step: 0.0025, end: 1, tolerance: 1e-4 }
basis: { use: pod, modes: 8, perField: true, center: mean }
roms:
  plain: { projection: segregated }
  m4: { projection: segregated, basis: { modes: 4 } }
  m14: { projection: segregated, basis: { modes: 14 } }
