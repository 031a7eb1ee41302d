# Chapter 5 has no experiment. This model is dissipative, so a step magnifies no error.
model:
  use: conservation-law
  domain: [[0, 1]]
  cells: [60]
  parameters: { centre: 0.45 }
  fields: [w]
  diffusion: [0.01]
  source: [-w^3 + 5*exp(-100*(x - centre)^2)]
  boundary: { others: { use: fixed, values: [0] } }
  initial: [sin(pi*x)]
time: { use: backward-euler, step: 0.02, end: 1 }
parameters:
  train: { grid: { centre: [0.3, 0.5, 0.7] } }
basis: { use: pod, modes: 6, center: initial }
roms:
  gnat:
    projection: lspg
    hyperreduction: { use: gnat, modes: 12, samples: 20 }
    estimator: { use: residual-bound, growth: 1 }
