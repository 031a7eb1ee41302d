import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { linearizedGalerkin } from './linearized-galerkin'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(PROJECTION, linearizedGalerkin),
})
