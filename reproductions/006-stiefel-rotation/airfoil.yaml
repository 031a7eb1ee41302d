# Scaled down from 300 x 300 nodes at Mach 0.7, Reynolds number 500 and 25 degrees.
model: airfoil
spinUp: { duration: 90 }
time: { use: rk4, step: 0.015, end: 29.88, saveEvery: 8 }
basis: { use: pod, modes: 8, center: mean, innerProduct: l2 }
roms:
  plain: { projection: tensor-galerkin, basis: { modes: 4 }, time: { step: 0.12 } }
  rotated:
    projection: tensor-galerkin
    stabilization: [{ use: stiefel, horizon: 1 }]
    time: { step: 0.12 }
  patient:
    projection: tensor-galerkin
    stabilization: [{ use: stiefel, horizon: 10 }]
    time: { step: 0.12 }
  damped:
    projection: tensor-galerkin
    basis: { modes: 4 }
    stabilization: [eddy-viscosity]
    time: { step: 0.12 }
  whole: { projection: tensor-galerkin, time: { step: 0.12 } }
