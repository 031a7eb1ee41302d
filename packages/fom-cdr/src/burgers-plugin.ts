import { definePlugin, MODEL } from '@subspan/core'
import { name, version } from '../package.json'
import { burgers } from './burgers'

/** The `burgers` model alone, for a bundle without formulas, finite volumes or finite elements. */
export default definePlugin({
  name,
  version,
  register: (registrar) => registrar.add(MODEL, burgers),
})
