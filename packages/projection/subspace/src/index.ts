import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { subspace } from './subspace'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(PROJECTION, subspace),
})
