# Section 6.1, at full size. The source is taken at the cell centres, which the paper leaves open.
model: { use: burgers, cells: 500, length: 100 }
time: { use: backward-euler, step: 0.1, end: 25 }
parameters:
  train:
    - { inflow: 1.5331, source: 0.0249 }
    - { inflow: 1.6880, source: 0.0223 }
    - { inflow: 1.9656, source: 0.0209 }
    - { inflow: 1.8000, source: 0.0232 }
basis: { use: pod, modes: 100, center: initial }
# A forecast magnifies the errors of its first steps, so they are solved to a tight tolerance.
roms:
  rom: { projection: { use: lspg, solver: frozen, tolerance: 1e-10 }, time: { use: parareal } }
