# Section 4, scaled down from 100 x 100 squares and a step of 1e-4. The paper's errors need a basis
# without difference quotients, orthonormal in the H1 seminorm.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [40, 40] } }
  degree: 2
  diffusion: 1e-4
  velocity: [cos(pi/3), sin(pi/3)]
  reaction: 1
  exact: 0.5*sin(pi*x)*sin(pi*y)*(tanh((x + y - t - 0.5)/0.04) + 1)
time: { use: backward-euler, step: 1e-3, end: 1, saveEvery: 5 }
basis: { use: pod, modes: 74, innerProduct: h1-0 }
roms:
  vms:
    projection: tensor-galerkin
    stabilization: [{ use: vms, largeModes: 20, meshSize: 0.025 }]
