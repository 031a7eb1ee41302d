name: Vibrating truss
description: A 200 m space truss of 3,000 displacements is bent, released and then shaken; trained on six designs and tested on two others.
model: { use: truss, bays: 250, damping: 0.05, forceTipY: 1 }
time: { use: implicit-midpoint, step: 0.025, end: 25, saveEvery: 5 }
parameters:
  train:
    latinHypercube:
      count: 6
      ranges:
        { length: [175, 225], height: [8, 12], area: [0.002, 0.003], frequencyTipY: [2.25, 3.75] }
  test:
    - { length: 210, height: 9.5, area: 0.0022, frequencyTipY: 2.8 }
    - { length: 190, height: 10.8, area: 0.0027, frequencyTipY: 3.3 }
basis: { use: pod, energy: 0.9999999, normalize: true }
roms:
  lagrangian: { projection: lagrangian, time: { factorization: reuse } }
  sparsified: { projection: { use: lagrangian, mass: rbs }, time: { factorization: reuse } }
  forecast: { projection: lagrangian, time: forecasting }
