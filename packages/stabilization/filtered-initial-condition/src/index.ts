import { definePlugin, STABILIZER } from '@subspan/core'
import { name, version } from '../package.json'
import { filteredInitialCondition } from './filter'

export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(STABILIZER, filteredInitialCondition),
})
