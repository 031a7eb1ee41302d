import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { clip } from './clip'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, clip),
})
