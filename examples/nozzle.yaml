name: A shock in a nozzle
description: A raised exit pressure drives a shock up a quasi-1D nozzle; trained on eight parameter points and tested on two others.
model: { use: nozzle, cells: 50 }
time: { use: backward-euler, step: 2e-5, end: 0.004 }
parameters:
  train: { grid: { exitPressure: [1.70, 1.71, 1.72, 1.73], mach: [1.7, 1.72] } }
  test: [{ exitPressure: 1.7125, mach: 1.71 }, { exitPressure: 1.7225, mach: 1.705 }]
# Density, momentum and energy differ by five orders of magnitude in SI units.
basis: { use: pod, modes: 50, center: initial, scale: rms }
roms:
  lspg: { projection: lspg }
  windowed: { projection: lspg, basis: { modes: 12 }, windows: 10 }
