import { definePlugin, INTEGRATOR } from '@subspan/core'
import { name, version } from '../package.json'
import { pararealProvider } from './provider'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(INTEGRATOR, pararealProvider),
})
