// Finds the inflow that best explains measurements of the mean of w, by Gauss-Newton steps.
import { createRegistry } from '@subspan/core'
import burgers from '@subspan/fom-cdr/burgers'
import multistep from '@subspan/integrator-multistep'
import { dot } from '@subspan/linalg'
import lspg from '@subspan/projection-lspg'
import { outputDerivatives, simulate } from '@subspan/study'
import { openRom } from '@subspan/study/node'

const registry = createRegistry([burgers, multistep, lspg])
const rom = await openRom(registry, 'public/burgers.rom')

// In place of an experiment: the full model at an inflow of 1.43, with noise of up to 0.005.
const { model, rom: recipe } = rom.data.case
const { integrator, grid } = recipe
const truth = await simulate(registry, { model, integrator, grid, parameters: { inflow: 1.43 } })
const random = registry.services.random(1)
const measured = truth.outputs.mean.map((value) => value + 0.01 * (random.uniform() - 0.5))

let inflow = 1.25
for (let iteration = 0; iteration < 10; iteration++) {
  const { status, prediction, by } = outputDerivatives(rom, { inflow })
  if (status !== 'ok') throw new Error(`The model ended as "${status}" near inflow = ${inflow}.`)
  const slope = by.inflow.mean
  const misfit = measured.map((value, i) => value - prediction.outputs.mean[i])
  const step = dot(slope, misfit) / dot(slope, slope)
  inflow += step
  console.log(`inflow = ${inflow.toFixed(5)}`)
  if (Math.abs(step) < 1e-5) break
}
