name: A population spreads
plugins: [.] # the package in this folder; elsewhere, its name
model: { use: fisher, cells: 200 }
time: { use: bdf2, step: 0.01, end: 1 }
parameters:
  train: { grid: { growth: [6, 8, 10, 12] } }
  test: [{ growth: 9 }]
basis: { use: pod, modes: 12 }
roms:
  plain: { projection: galerkin }
  weighted: { projection: galerkin, stabilization: [leading-edge] }
