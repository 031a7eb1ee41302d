import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { lqr } from './lqr'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, lqr),
})
