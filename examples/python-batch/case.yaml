# It needs only Python 3. Run it with `subspan auto python-batch`.
name: A cooling fin, by a Python script
description: Any program can be the solver, if it reads its settings from a file and writes its results to one.
model:
  use: batch
  # Copied for each run. The placeholders are in settings.ini.
  template: ./rod
  run: [python3, solver.py]
  parameters: { diffusivity: 0.5, cooling: 2 }
  # The columns "time" and "x" say when and where each value is.
  results: { path: temperature.csv, fields: [T] }
  outputs: { heat: "history.csv:heat" }
parameters:
  range: { diffusivity: [0.2, 1], cooling: [0.5, 4] }
  test:
    - { diffusivity: 0.33, cooling: 2.9 }
    - { diffusivity: 0.78, cooling: 1.2 }
