# A substitute for section 7.2. With the paper's data the shock leaves through the inlet after 5 ms,
# so this runs for 4 ms in place of 0.6 s. The paper gives no boundary conditions.
model: { use: nozzle, cells: 50 }
time: { use: backward-euler, step: 2e-5, end: 0.004 }
parameters:
  train: { grid: { exitPressure: [1.70, 1.71, 1.72, 1.73], mach: [1.7, 1.72] } }
  test: [{ exitPressure: 1.7225, mach: 1.705 }]
basis: { use: pod, modes: 50, center: initial }
roms:
  lspg-30: { projection: lspg, basis: { modes: 30 } }
  lspg-50: { projection: lspg }
  scaled-50: { projection: lspg, basis: { scale: rms } }
  st-lspg-1: { projection: { use: space-time-lspg, temporalModes: 3 } }
