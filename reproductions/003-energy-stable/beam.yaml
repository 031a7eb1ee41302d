# Scaled down from 10,000 unknowns to 80. The paper gives no damping; ours is 100 M + 1e-7 K.
# The models are trained on the first 1000 steps, which hold the three pulses of eq. (82).
model:
  use: beam
  pulses: [0.005, 0.015, 0.03, 0.055, 0.065, 0.08, 0.105, 0.115, 0.13, 0.205, 0.215, 0.23]
time: { use: backward-euler, step: 5e-5, end: 0.25 }
basis: pod
roms:
  lyapunov-4: { projection: tensor-galerkin, stabilization: [lyapunov], basis: { modes: 4 } }
  lyapunov-5: { projection: tensor-galerkin, stabilization: [lyapunov], basis: { modes: 5 } }
  lyapunov-6: { projection: tensor-galerkin, stabilization: [lyapunov], basis: { modes: 6 } }
  lyapunov-8: { projection: tensor-galerkin, stabilization: [lyapunov], basis: { modes: 8 } }
  lyapunov-10: { projection: tensor-galerkin, stabilization: [lyapunov], basis: { modes: 10 } }
  l2-4: { projection: tensor-galerkin, basis: { modes: 4 } }
  l2-6: { projection: tensor-galerkin, basis: { modes: 6 } }
  l2-8: { projection: tensor-galerkin, basis: { modes: 8 } }
  l2-10: { projection: tensor-galerkin, basis: { modes: 10 } }
  balanced-4: { projection: { use: balanced-truncation, modes: 4 } }
  balanced-5: { projection: { use: balanced-truncation, modes: 5 } }
  balanced-6: { projection: { use: balanced-truncation, modes: 6 } }
  balanced-8: { projection: { use: balanced-truncation, modes: 8 } }
  balanced-10: { projection: { use: balanced-truncation, modes: 10 } }
  balanced-20: { projection: { use: balanced-truncation, modes: 20 } }
