name: Parallel in time
description: LSPG on Burgers' equation in ten time intervals, started by a forecast or by long steps. `subspan predict` runs the intervals on threads.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 1e-3, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5] } }
  test: [{ inflow: 1.35 }]
basis: { use: pod, modes: 30, center: initial }
roms:
  serial: { projection: lspg }
  forecasts: { projection: lspg, time: { use: parareal, intervals: 10 } }
  steps:
    { projection: lspg, time: { use: parareal, intervals: 10, initialization: step, coarse: step } }
