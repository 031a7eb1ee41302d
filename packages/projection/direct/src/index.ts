import { definePlugin, PROJECTION } from '@subspan/core'
import { name, version } from '../package.json'
import { direct } from './direct'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(PROJECTION, direct),
})
