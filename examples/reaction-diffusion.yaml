name: Reaction and diffusion, typed in
description: The Brusselator's chemical oscillation in a closed square. The equations are written in the case file.
model:
  use: conservation-law
  domain: [[0, 1], [0, 1]]
  cells: [48, 48]
  parameters: { a: 1, b: 3, alpha: 0.02 }
  fields: [u, v]
  diffusion: { u: alpha, v: alpha }
  source:
    u: a + u^2*v - (b + 1)*u
    v: b*u - u^2*v
  boundary: outflow
  initial: { u: 0.5 + y, v: 1 + 5*x }
time: { use: bdf2, step: 0.025, end: 8, saveEvery: 2 }
parameters:
  train: { grid: { b: [2.6, 3, 3.4] } }
  test: [{ b: 3.2 }]
basis: { use: pod, modes: 25, center: initial }
roms:
  galerkin: { projection: galerkin }
  deim: { projection: galerkin, hyperreduction: { use: deim, modes: 50, samples: 150 } }
