# Chapter 1, section 7.1, on ten bays. The loads are a hundred times the printed ones, under which
# this truss is all but linear.
model: { use: truss, bays: 10 }
time: { use: implicit-midpoint, step: 0.05, end: 25 }
basis: { use: pod, energy: 0.99999, normalize: true }
roms:
  galerkin: { projection: second-order-galerkin }
  lagrangian-6: { projection: { use: lagrangian, samples: 6 }, basis: { modes: 6 } }
  lagrangian-24: { projection: { use: lagrangian, samples: 24 } }
  lagrangian-60: { projection: { use: lagrangian, samples: 60 } }
  collocation-24: { projection: { use: second-order-collocation, samples: 24 } }
  collocation-60: { projection: { use: second-order-collocation, samples: 60 } }
  collocation-120: { projection: { use: second-order-collocation, samples: 120 } }
  gappy-24: { projection: { use: second-order-gappy, samples: 24 } }
  gappy-60: { projection: { use: second-order-gappy, samples: 60 } }
  gappy-120: { projection: { use: second-order-gappy, samples: 120 } }
