# Not in the paper: a hyper-reduced model at parameters that it was not trained on.
model: { use: flame, cells: 200 }
spinUp: { duration: 2e-5 }
time: { use: rk4, step: 5e-8, end: 7.5e-5, saveEvery: 10 }
parameters:
  train: { grid: { forcing: [0.005, 0.01, 0.015] } }
  test: [{ forcing: 0.007 }, { forcing: 0.0125 }]
basis: { use: pod, modes: 8, center: mean }
roms:
  mp-lsvt:
    projection: { use: lspg, iterations: 2, lineSearch: false }
    stabilization: [mp-lsvt]
    windows: 10
    time: { use: bdf2, step: 5e-7 }
    hyperreduction: { use: ecsw, samples: 16 }
