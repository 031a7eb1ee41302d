import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { lyapunov } from './lyapunov'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, lyapunov),
})
