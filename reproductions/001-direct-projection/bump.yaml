# Scaled down from 141 x 116 nodes. The models are trained on t <= 28 and run for three periods.
model: bump
time: { use: forward-euler, step: 0.02, end: 87.92, saveEvery: 28 }
basis: { use: pod, modes: 2, perField: true, center: initial }
roms:
  direct: { projection: direct, time: &linear { use: rk4, step: 0.14, saveEvery: 4 } }
  direct-lqr: { projection: direct, stabilization: [lqr], time: *linear }
  direct-lqr-input:
    projection: direct
    stabilization: [{ use: lqr, control: input }]
    time: *linear
  mirrored-all: { projection: direct, stabilization: [{ use: lqr, weight: 1e9 }] }
  mirrored-input: { projection: direct, stabilization: [{ use: lqr, weight: 1e9, control: input }] }
  galerkin: { projection: linearized-galerkin }
  galerkin-light:
    projection: linearized-galerkin
    stabilization: [{ use: artificial-viscosity, viscosity: 0.025 }]
  galerkin-heavy:
    projection: linearized-galerkin
    stabilization: [{ use: artificial-viscosity, viscosity: 0.075 }]
    time: *linear
  galerkin-lqr:
    projection: linearized-galerkin
    stabilization: [{ use: artificial-viscosity, viscosity: 0.045 }, lqr]
    time: *linear
  explicit: { projection: subspace, basis: { modes: 3 }, time: { step: 0.14, saveEvery: 4 } }
  explicit-long: { projection: subspace, basis: { modes: 3 }, time: { step: 0.28, saveEvery: 2 } }
  implicit:
    projection: subspace
    basis: { modes: 3 }
    time: { use: backward-euler, step: 0.56, saveEvery: 1 }
