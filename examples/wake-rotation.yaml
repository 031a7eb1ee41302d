name: Cylinder wake, stabilized by rotation
description: >
  The reduced equations get too low a viscosity on purpose. The plain model of six modes then gains
  far too much energy. Turning them towards the next six holds the amplitude, as damping does; the
  error that remains is mostly a drift in phase.
model: { use: cartesian-wake, cells: [96, 24], viscosity: 0.015, reducedViscosity: 0.005 }
spinUp: { duration: 60 }
time: { use: staggered-projection, step: 0.025, end: 200, saveEvery: 16 }
basis: { use: pod, modes: 6, center: mean }
roms:
  plain: { projection: tensor-galerkin, time: { use: rk4, step: 0.1 } }
  rotated:
    projection: tensor-galerkin
    basis: { modes: 12 }
    stabilization: [stiefel]
    time: { use: rk4, step: 0.1 }
  damped:
    projection: tensor-galerkin
    stabilization: [eddy-viscosity]
    time: { use: rk4, step: 0.1 }
