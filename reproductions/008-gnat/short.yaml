# Propositions 1 and 2. Burgers' equation stands in for the truss, whose data the paper leaves out.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 0.005, end: 0.05 }
basis: { use: pod, modes: 4, center: initial, snapshots: increments }
roms:
  untruncated:
    projection: &exact { use: lspg, tolerance: 1e-13, lineSearch: false }
    basis: { modes: 10 }
  lspg: { projection: *exact }
  gnat:
    projection: *exact
    hyperreduction: { use: gnat, procedure: 3, modes: 16, samples: 16, sampler: gnat-greedy }
