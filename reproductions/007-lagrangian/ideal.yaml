# Chapter 2, Table 2, on ten bays: the reduced model is tested on its one training run.
model: { use: truss, bays: 10, damping: 0.258819 }
time: { use: implicit-midpoint, step: 0.25, end: 25, tolerance: 1e-10 }
basis: { use: pod, energy: 1 }
roms:
  previous: { projection: second-order-galerkin, time: { tolerance: 1e-4 } }
  forecast:
    projection: second-order-galerkin
    time: { use: forecasting, integrator: { use: implicit-midpoint, tolerance: 1e-4 } }
