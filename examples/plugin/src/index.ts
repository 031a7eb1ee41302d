import { definePlugin, MODEL, STABILIZER } from '@subspan/core'
import { fisher } from './fisher.js'
import { leadingEdge } from './leading-edge.js'

export default definePlugin({
  name: 'subspan-plugin-example',
  version: '0.1.0',
  register(registrar) {
    registrar.add(MODEL, fisher)
    registrar.add(STABILIZER, leadingEdge)
  },
})
