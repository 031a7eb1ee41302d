import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { eddyViscosity } from './eddy-viscosity'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, eddyViscosity),
})
