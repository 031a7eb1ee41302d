# Chapter 3, eqs. (37) to (39). The cell centres are the paper's points x = 0.4 i.
model:
  use: conservation-law
  domain: [[0.2, 100.2]]
  cells: [250]
  parameters: { inflow: 3, source: 0.02 }
  fields: [u]
  numericalFlux: { x: [uL^2/2] }
  source: [0.02*exp(source*x)]
  boundary: { left: { use: flux, values: [-inflow^2/2] }, right: outflow }
  initial: [1]
time: { use: backward-euler, step: 0.05, end: 50 }
basis: { use: pod, modes: 10, center: initial }
roms:
  fixed: { projection: galerkin }
  refined:
    { projection: { use: h-refinement, tolerance: 0.05, reducedTolerance: 5e-3, resetEvery: 50 } }
