# Section 6.2 on 100 cells, where the training runs of GNAT are cheap. Names are method-modes-samples.
# GNAT on 15 modes is sensitive to how many converged residuals it sees, hence its own tolerance.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 15, center: initial }
roms:
  sns-15-15: { projection: lspg, hyperreduction: { use: sns, modes: 15, samples: 15 } }
  gnat-15-15:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 15, samples: 15 },
    }
  sns-15-30: { projection: lspg, hyperreduction: { use: sns, modes: 15, samples: 30 } }
  gnat-15-30:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 15, samples: 30 },
    }
  sns-15-45: { projection: lspg, hyperreduction: { use: sns, modes: 15, samples: 45 } }
  gnat-15-45:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 15, samples: 45 },
    }
  sns-30-30: { projection: lspg, hyperreduction: { use: sns, modes: 30, samples: 30 } }
  gnat-30-30:
    {
      projection: { use: lspg, tolerance: 1e-8 },
      hyperreduction: { use: gnat, modes: 30, samples: 30 },
    }
