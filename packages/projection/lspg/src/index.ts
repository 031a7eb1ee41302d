import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { lspg } from './lspg'

export { type IncrementErrors, incrementErrors, stepSizeIndicator, timeScale } from './diagnostics'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(PROJECTION, lspg),
})
