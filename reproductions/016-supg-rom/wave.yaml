# Equation (4.54), scaled down from 128 x 128 squares and a step of 1e-4. This mesh does not resolve
# the layer, which gives the noisy modes that the thesis gets from a diffusion of 1e-8.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [32, 32] } }
  degree: 2
  diffusion: 1e-4
  velocity: [cos(pi/3), sin(pi/3)]
  reaction: 1
  exact: 0.5*sin(pi*x)*sin(pi*y)*(tanh((x + y - t - 0.5)/0.01) + 1)
  supg: { delta: h }
time: { use: backward-euler, step: 1e-3, end: 1, saveEvery: 2 }
basis: { use: pod, modes: 100, center: mean, innerProduct: l2 }
roms:
  supg: { projection: tensor-galerkin, stabilization: [supg] }
