name: A struck beam
description: Galerkin projection of this stable linear system is unstable; the Lyapunov inner product and balanced truncation are not.
model: beam
time: { use: backward-euler, step: 5e-5, end: 0.05 }
parameters:
  train: [{ duration: 0.005 }]
  test: [{ duration: 0.003, force: 2 }]
basis: { use: pod, modes: 4 }
roms:
  galerkin: { projection: tensor-galerkin }
  lyapunov: { projection: tensor-galerkin, stabilization: [lyapunov] }
  balanced: { projection: balanced-truncation }
