name: Rotating bodies
description: A slotted cylinder, a cone and a hump turn once under flux correction. Filtering the initial state trades some accuracy for smaller overshoots.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [48, 48] } }
  diffusion: 0
  velocity: [0.5 - y, x - 0.5]
  initial: >
    ((x - 0.5)^2 + (y - 0.75)^2 <= 0.15^2 and (abs(x - 0.5) >= 0.0225 or y >= 0.85) ? 1 : 0)
    + max(0, 1 - sqrt((x - 0.5)^2 + (y - 0.25)^2)/0.15)
    + (1 + cos(pi*min(1, sqrt((x - 0.25)^2 + (y - 0.5)^2)/0.15)))/4
time: { use: fem-fct, step: 0.01, end: 6.28, saveEvery: 4 }
basis: { use: pod, modes: 40, center: mean, innerProduct: l2 }
roms:
  supg: { projection: tensor-galerkin, time: crank-nicolson, stabilization: [supg] }
  filtered:
    projection: tensor-galerkin
    time: crank-nicolson
    stabilization: [supg, filtered-initial-condition]
