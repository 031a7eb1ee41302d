import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { artificialViscosity } from './artificial-viscosity'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, artificialViscosity),
})
