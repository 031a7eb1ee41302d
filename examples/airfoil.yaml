name: Stalled airfoil, stabilized by rotation
description: >
  Compressible flow sheds vortices from a NACA 0012 at 30 degrees. The plain model of four modes
  gains energy; turning those modes slightly towards the next four stops that, as damping does.
model: airfoil
spinUp: { duration: 90 }
time: { use: rk4, step: 0.015, end: 120, saveEvery: 20 }
basis: { use: pod, modes: 4, center: mean, innerProduct: l2 }
roms:
  plain: { projection: tensor-galerkin, time: { step: 0.1 } }
  rotated:
    projection: tensor-galerkin
    basis: { modes: 8 }
    stabilization: [{ use: stiefel, keep: 4 }]
    time: { step: 0.1 }
  damped: { projection: tensor-galerkin, stabilization: [eddy-viscosity], time: { step: 0.1 } }
