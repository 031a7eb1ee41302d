name: Burgers' equations in 2D
description: Two jets steepen, turn and collide on a grid of 100,352 unknowns; trained on nine parameter points and tested on two others.
model: { use: burgers-2d, cells: 224 }
# Second order at two evaluations a step; the limit of stability is 1 / (4 viscosity cells^2).
time: { use: heun, step: 1e-3, end: 1, saveEvery: 25 }
parameters:
  train: { grid: { viscosity: [0.003, 0.0038, 0.0048], rotation: [0.8, 1, 1.2] } }
  test: [{ viscosity: 0.0035, rotation: 1.12 }, { viscosity: 0.0044, rotation: 0.9 }]
basis: { use: pod, modes: 24, center: initial }
roms:
  # The modes do not hold the finest scales of the grid, so they allow a far longer step.
  galerkin-deim:
    projection: galerkin
    hyperreduction: { use: deim, modes: 48, samples: 120 }
    time: { use: rk4, step: 0.00625 }
    windows: 5
  lspg-sns:
    projection: lspg
    hyperreduction: { use: sns, modes: 48, samples: 120 }
    time: { use: crank-nicolson, step: 0.025 }
    windows: 5
