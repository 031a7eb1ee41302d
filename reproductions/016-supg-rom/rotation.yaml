# A slotted cylinder, a cone and a hump turn once; scaled down from 128 x 128 squares and a step of 1e-3.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [64, 64] } }
  diffusion: 1e-20
  velocity: [0.5 - y, x - 0.5]
  source: 0
  exact: >
    ((x - 0.5 + sin(t)/4)^2 + (y - 0.5 - cos(t)/4)^2 <= 0.15^2
      and (abs((x - 0.5)*cos(t) + (y - 0.5)*sin(t)) >= 0.0225
        or (y - 0.5)*cos(t) - (x - 0.5)*sin(t) >= 0.35) ? 1 : 0)
    + max(0, 1 - sqrt((x - 0.5 - sin(t)/4)^2 + (y - 0.5 + cos(t)/4)^2)/0.15)
    + (1 + cos(pi*min(1, sqrt((x - 0.5 + cos(t)/4)^2 + (y - 0.5 + sin(t)/4)^2)/0.15)))/4
  supg: { delta: h }
time: { use: backward-euler, step: 4e-3, end: 6.28, saveEvery: 5 }
basis: { use: pod, modes: 50, center: mean, innerProduct: l2 }
roms:
  supg: { projection: tensor-galerkin, stabilization: [supg], time: backward-euler }
