# Equation (4.53), scaled down from 128 x 128 squares and a step of 1e-3.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [32, 32] } }
  degree: 2
  diffusion: 1e-6
  velocity: [2, 3]
  reaction: 1
  exact: 16*sin(pi*t)*x*(1 - x)*y*(1 - y)*(0.5 + atan(2000*(0.25^2 - (x - 0.5)^2 - (y - 0.5)^2))/pi)
  supg: { delta: h }
time: { use: backward-euler, step: 2e-3, end: 2, saveEvery: 5 }
basis: { use: pod, modes: 13, center: mean, innerProduct: l2 }
roms:
  supg: { projection: tensor-galerkin, stabilization: [supg] }
