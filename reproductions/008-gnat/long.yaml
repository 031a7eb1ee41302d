# Tables III-V, with Burgers' equation in place of the truss. Names are procedure-modes-samples.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 0.002, end: 0.5 }
basis: { use: pod, modes: 15, center: initial, snapshots: increments }
roms:
  lspg: { projection: &lspg { use: lspg, tolerance: 1e-8, lineSearch: false } }
  1-17-17:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 1, modes: 17, samples: 17, sampler: gnat-greedy },
    }
  2-17-17:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 2, modes: 17, samples: 17, sampler: gnat-greedy },
    }
  0-20-20:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 0, modes: 20, samples: 20, sampler: gnat-greedy },
    }
  1-20-20:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 1, modes: 20, samples: 20, sampler: gnat-greedy },
    }
  2-20-20:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 2, modes: 20, samples: 20, sampler: gnat-greedy },
    }
  3-20-20:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 3, modes: 20, samples: 20, sampler: gnat-greedy },
    }
  0-20-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 0, modes: 20, samples: 30, sampler: gnat-greedy },
    }
  1-20-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 1, modes: 20, samples: 30, sampler: gnat-greedy },
    }
  2-20-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 2, modes: 20, samples: 30, sampler: gnat-greedy },
    }
  3-20-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 3, modes: 20, samples: 30, sampler: gnat-greedy },
    }
  0-20-40:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 0, modes: 20, samples: 40, sampler: gnat-greedy },
    }
  1-20-40:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 1, modes: 20, samples: 40, sampler: gnat-greedy },
    }
  2-20-40:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 2, modes: 20, samples: 40, sampler: gnat-greedy },
    }
  3-20-40:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 3, modes: 20, samples: 40, sampler: gnat-greedy },
    }
  0-30-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 0, modes: 30, samples: 30, sampler: gnat-greedy },
    }
  1-30-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 1, modes: 30, samples: 30, sampler: gnat-greedy },
    }
  2-30-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 2, modes: 30, samples: 30, sampler: gnat-greedy },
    }
  3-30-30:
    {
      projection: *lspg,
      hyperreduction: { use: gnat, procedure: 3, modes: 30, samples: 30, sampler: gnat-greedy },
    }
