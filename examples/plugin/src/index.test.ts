import basis from '@subspan/basis'
import { createRegistry } from '@subspan/core'
import multistep from '@subspan/integrator-multistep'
import galerkin from '@subspan/projection-galerkin'
import { modelSuite, stabilizerSuite } from '@subspan/testing'
import { describe, test } from 'vitest'
import plugin from './index.js'

const registry = createRegistry([plugin, basis, galerkin, multistep])
const model = { use: 'fisher', cells: 40 }

describe('fisher', () => {
  for (const { name, run } of modelSuite(registry, model)) test(name, run)
})

describe('leading-edge', () => {
  const suite = stabilizerSuite(registry, 'leading-edge', {
    model,
    time: { use: 'bdf2', step: 0.02, end: 0.5 },
    basis: { use: 'pod', modes: 8 },
    rom: { projection: 'galerkin' },
    tolerance: 1e-2,
  })
  for (const { name, run } of suite) test(name, run)
})
