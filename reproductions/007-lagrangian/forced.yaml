# All sixteen parameters over half their range, on ten bays; the damping ratio is sin 5 degrees.
model: { use: truss, bays: 10, damping: 0.0871557 }
time: { use: implicit-midpoint, step: 0.1, end: 25 }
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
        forceTipY: [0.75, 1.25]
        frequencyTipY: [2.25, 3.75]
        forceTipZ: [0.75, 1.25]
        frequencyTipZ: [2.25, 3.75]
        forceMidY: [0.75, 1.25]
        frequencyMidY: [2.25, 3.75]
        forceMidZ: [0.75, 1.25]
        frequencyMidZ: [2.25, 3.75]
  test: { latinHypercube: { count: 2, ranges: *ranges } }
basis: { use: pod, energy: 0.99999, normalize: true }
roms:
  galerkin: { projection: second-order-galerkin }
  rbs:
    { projection: { use: lagrangian, samples: 24, mass: rbs, stiffness: exact, extraSnapshots: 0 } }
  gappy: { projection: { use: lagrangian, samples: 24, stiffness: exact, extraSnapshots: 0 } }
  sampled-stiffness: { projection: { use: lagrangian, samples: 24 } }
