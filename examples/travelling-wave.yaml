name: A travelling wave, stabilized three ways
description: A layer too thin for the mesh crosses the unit square. Streamline upwinding and a multiscale closure each quieten the noisy modes.
model:
  use: convection-diffusion-reaction
  mesh: { rectangle: { cells: [20, 20] } }
  degree: 2
  diffusion: 1e-4
  velocity: [cos(pi/3), sin(pi/3)]
  reaction: 1
  exact: 0.5*sin(pi*x)*sin(pi*y)*(tanh((x + y - t - 0.5)/0.015) + 1)
  supg: { delta: h }
time: { use: backward-euler, step: 4e-3, end: 1, saveEvery: 2 }
basis: { use: pod, modes: 40, center: mean, innerProduct: l2 }
roms:
  unstabilized: { projection: tensor-galerkin, stabilization: [{ use: supg, factor: 0 }] }
  mesh-supg: { projection: tensor-galerkin, stabilization: [supg] }
  pod-supg: { projection: tensor-galerkin, stabilization: [{ use: supg, scaling: pod }] }
  multiscale:
    projection: tensor-galerkin
    stabilization: [{ use: supg, factor: 0 }, { use: vms, largeModes: 20, alpha: 2e-3 }]
