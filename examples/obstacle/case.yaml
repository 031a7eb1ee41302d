# It needs OpenFOAM. Run it with `subspan auto obstacle --accuracy 2%`.
name: Flow round an obstacle, by OpenFOAM
description: >-
  Steady laminar air flow round a block on the floor of a duct, with a recirculating wake.
  The Reynolds number, on the block's width of 10 mm, runs from 67 to 200.
model:
  use: batch
  template: ./duct
  run: [sh, Allrun]
  parameters:
    speed: 0.2 # At the inlet, in m/s.
    height: 9 # Of the block, in mm.
    cells: 10 # Along an edge of the block. For a quick look: --set model.parameters.cells=4
  converged: SIMPLE solution converged
  results: { path: ".", fields: [U, p], last: true, weights: volumes }
  # The drag coefficient, on the block's frontal area.
  outputs: { drag: "postProcessing/coeffs/0/coefficient.dat:Cd" }
parameters:
  range: { speed: [0.1, 0.3], height: [6, 12] }
  test:
    - { speed: 0.13, height: 10.7 }
    - { speed: 0.19, height: 7.1 }
    - { speed: 0.27, height: 9.8 }
