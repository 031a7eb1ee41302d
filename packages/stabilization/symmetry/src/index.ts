import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { symmetry } from './symmetry'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, symmetry),
})
