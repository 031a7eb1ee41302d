name: A forced premixed flame
description: >-
  Galerkin and LSPG in conserved variables fail before the end. MP-LSVT, on as many modes of pressure,
  velocity, temperature and mass fraction, finishes; in windows and on a sample it is fast too.
model: { use: flame, cells: 200 }
spinUp: { duration: 2e-5 }
time: { use: rk4, step: 5e-8, end: 7.5e-5, saveEvery: 10 }
basis: { use: pod, modes: 30, center: initial, scale: rms }
roms:
  galerkin: { projection: galerkin }
  lspg: { projection: { use: lspg, solver: frozen }, time: bdf2 }
  mp-lsvt:
    projection: { use: lspg, solver: frozen, diagnostics: true }
    stabilization: [{ use: mp-lsvt, temperature: [270, 2750] }]
    time: bdf2
  mp-lsvt-sampled:
    projection: lspg
    stabilization: [mp-lsvt]
    basis: { modes: 8, center: mean }
    windows: 10
    time: { step: 5e-7 }
    hyperreduction: { use: collocation, modes: 12, samples: 16 }
