# Not in the paper: a layer too thin for the mesh, where the closure beats Galerkin projection.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [32, 32] } }
  degree: 2
  diffusion: 1e-4
  velocity: [cos(pi/3), sin(pi/3)]
  reaction: 1
  exact: 0.5*sin(pi*x)*sin(pi*y)*(tanh((x + y - t - 0.5)/0.01) + 1)
  supg: { delta: h }
time: { use: backward-euler, step: 1e-3, end: 1, saveEvery: 5 }
basis: { use: pod, modes: 60, innerProduct: h1-0 }
roms:
  vms:
    projection: tensor-galerkin
    stabilization: [{ use: supg, factor: 0 }, { use: vms, largeModes: 30, alpha: 1.2e-3 }]
