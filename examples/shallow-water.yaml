name: Shallow water, typed in
description: A hump of water spreading in a rotating basin. The equations are written in the case file.
model:
  use: conservation-law
  domain: [[-5, 5], [-5, 5]]
  cells: [64, 64]
  parameters: { g: 9.8, coriolis: -2 }
  fields: [h, hu, hv]
  definitions: { u: hu/h, v: hv/h, p: g*h^2/2, c: sqrt(g*h) }
  flux:
    x: [hu, hu*u + p, hu*v]
    y: [hv, hv*u, hv*v + p]
  waveSpeed: { x: abs(u) + c, y: abs(v) + c }
  source: { hu: coriolis*hv, hv: -coriolis*hu }
  boundary: wall
  momentum: [hu, hv]
  positive: [h]
  initial: { h: 1 + exp(-(x - 1)^2 - (y - 1)^2)/8, hu: 0, hv: 0 }
time: { use: rk4, step: 0.01, end: 3, saveEvery: 3 }
parameters:
  train: { grid: { g: [8, 10], coriolis: [-2.5, -1.5] } }
  test: [{ g: 9.3, coriolis: -2.1 }]
basis: { use: pod, modes: 30, center: initial }
roms:
  galerkin: { projection: galerkin }
  deim: { projection: galerkin, hyperreduction: { use: deim, modes: 60, samples: 240 } }
