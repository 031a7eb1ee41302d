import { definePlugin, MODEL, SOLVER } from '@subspan/core'
import { name, version } from '../package.json'
import { batch } from './batch/provider'
import { matrices } from './matrices/model'
import { externalSolver } from './solver/model'

export default definePlugin({
  name,
  version,
  register(registrar) {
    registrar.add(MODEL, matrices)
    registrar.add(MODEL, externalSolver)
    registrar.add(SOLVER, batch)
  },
})
