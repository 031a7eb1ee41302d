# Chapter 2, the unforced predictive case, on ten bays; the damping ratio is sin 15 degrees.
model: { use: truss, bays: 10, damping: 0.258819 }
time: { use: implicit-midpoint, step: 0.25, end: 25 }
parameters:
  train:
    latinHypercube:
      count: 6
      ranges: &ranges
        length: [175, 225]
        area: [0.001875, 0.003125]
        width: [5, 15]
        height: [5, 15]
        initialTipY: [0.75, 1.25]
        initialTipZ: [0.75, 1.25]
        initialMidY: [0.75, 1.25]
        initialMidZ: [0.75, 1.25]
  test: { latinHypercube: { count: 2, ranges: *ranges } }
basis: { use: pod, energy: 0.99999, normalize: true }
roms:
  previous: { projection: second-order-galerkin }
  forecast: { projection: second-order-galerkin, time: forecasting }
  lazy: { projection: second-order-galerkin, time: { use: forecasting, threshold: 1 } }
  zero: { projection: second-order-galerkin, time: { use: extrapolation, memory: 0 } }
  polynomial: { projection: second-order-galerkin, time: { use: extrapolation, memory: 9 } }
  lagrangian: { projection: lagrangian }
  lagrangian-forecast: { projection: lagrangian, time: forecasting }
