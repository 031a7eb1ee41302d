import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { continuousGalerkin } from './continuous-galerkin'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(PROJECTION, continuousGalerkin),
})
