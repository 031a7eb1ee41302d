# The snapshots are replaced by random fields that vanish on the boundary.
model:
  use: linearized-euler
  mesh: { rectangle: { domain: [[0, 2], [0, 1]], cells: [12, 8] } }
  base: { u: 0.5 }
time: { use: rk4, step: 1, end: 7 }
basis: { use: pod, modes: 8, innerProduct: l2 }
roms:
  symmetry: { projection: continuous-galerkin, stabilization: [symmetry] }
  l2: { projection: continuous-galerkin }
