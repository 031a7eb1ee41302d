# Section 6.2 with the tailored (LL1) temporal basis. The paper gives neither the split of the
# 90 modes into space and time nor the samples.
model: { use: burgers, cells: 100 }
time: { use: backward-euler, step: 2.5e-4, end: 0.5 }
parameters:
  train: { grid: { inflow: [1.2, 1.3, 1.4, 1.5], source: [0.02, 0.025] } }
  test: [{ inflow: 1.45, source: 0.0201 }]
basis: { use: pod, modes: 30, center: initial }
roms:
  st-lspg: { projection: &tailored { use: space-time-lspg, temporalModes: 3 } }
  state:
    projection: *tailored
    hyperreduction: { use: space-time-sns, samples: 40, timeSamples: 120, sampling: steps-first }
  extended:
    projection: *tailored
    hyperreduction:
      {
        use: space-time-sns,
        modes: 40,
        temporalModes: 6,
        samples: 40,
        timeSamples: 120,
        sampling: steps-first,
      }
