# The periodic cavity, scaled down from 98,408 nodes, with walls that stop the flow by drag.
model: open-cavity
spinUp: { duration: 100 }
time: { use: rk4, step: 0.0125, end: 19.9, saveEvery: 8 }
basis: { use: pod, modes: 8, center: mean, innerProduct: l2 }
roms:
  plain: { projection: tensor-galerkin, basis: { modes: 4 }, time: { step: 0.1 } }
  rotated: { projection: tensor-galerkin, stabilization: [stiefel], time: { step: 0.1 } }
  whole: { projection: tensor-galerkin, time: { step: 0.1 } }
