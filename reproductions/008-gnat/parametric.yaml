# Procedure 1 away from its training points, on the Burgers case of Choi and Carlberg.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.35, source: 0.0229 }, { inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  gnat-15:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 15, samples: 15 },
    }
  gnat-20:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 20, samples: 20 },
    }
