# Uniform inflow into one column of fine cells: the bed's surface is resolved to first order only.
model: { use: fluidized-bed, cells: [1, 304], jetStart: 100 }
time: { use: segregated, step: 0.0025, end: 2, tolerance: 1e-4, firstStep: 1e-4 }
parameters:
  train: [{ inflow: 1 }, { inflow: 5 }, { inflow: 15 }]
