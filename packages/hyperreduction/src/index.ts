import { definePlugin, HYPERREDUCTION, SAMPLER } from '@subspan/core'
import { name, version } from '../package.json'
import { bestPoints } from './best-points'
import { deim } from './methods/deim'
import { ecsw } from './methods/ecsw'
import { gnat } from './methods/gnat'
import { collocation, sns } from './methods/sns'
import { gnatGreedy, greedy } from './samplers/greedy'
import { pivotedQr, strongQr } from './samplers/qr'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(HYPERREDUCTION, collocation)
    registrar.add(HYPERREDUCTION, deim)
    registrar.add(HYPERREDUCTION, gnat)
    registrar.add(HYPERREDUCTION, sns)
    registrar.add(HYPERREDUCTION, ecsw)
    registrar.add(HYPERREDUCTION, bestPoints)
    registrar.add(SAMPLER, greedy)
    registrar.add(SAMPLER, gnatGreedy)
    registrar.add(SAMPLER, pivotedQr)
    registrar.add(SAMPLER, strongQr)
  },
})
