# yaml-language-server: $schema=./subspan.schema.json
# Run it with `subspan run`. `subspan list` names every part; `subspan describe ID` gives its options.
name: My first study

# Your own models and methods, by package or by path.
# plugins: [./my-plugin]

# The full model. Use `conservation-law` to type in your own equations.
model: { use: burgers, cells: 2000 }

# The integrator and its steps.
time: { use: backward-euler, step: 2e-3, end: 0.5 }

parameters:
  # The full model runs at each of these points. Cover the range that you will predict in.
  train: { grid: { inflow: [1.2, 1.35, 1.5], source: [0.02, 0.025] } }
  # The error is measured here, so keep these apart from the training points.
  test: [{ inflow: 1.42, source: 0.023 }]

# More modes are more accurate, and slower.
basis: { use: pod, modes: 20, center: initial }

# Each entry is trained, tested and saved as <name>.rom.
roms:
  # This evaluates every equation, so it shows what the basis allows but is not fast.
  lspg: { projection: lspg }
  # This evaluates 60 of them, however fine the grid is.
  gnat: { projection: lspg, hyperreduction: { use: gnat, modes: 40, samples: 60 } }
