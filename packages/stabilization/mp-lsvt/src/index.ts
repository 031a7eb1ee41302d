import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { mpLsvt } from './mp-lsvt'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, mpLsvt),
})
