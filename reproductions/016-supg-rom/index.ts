import type { Paper } from '../lab'
import { sheddingCylinder, steadyCylinder } from './cylinder'
import { hump, travellingWave } from './layers'
import { rotationByFluxCorrection, rotationBySupg, rotationInterpolated } from './rotation'

export default {
  id: '016',
  aliases: ['supg-rom'],
  citation:
    'Giere, "Numerical and analytical aspects of POD-based reduced-order modeling in computational fluid dynamics"',
  experiments: [
    travellingWave,
    hump,
    rotationBySupg,
    rotationInterpolated,
    rotationByFluxCorrection,
    steadyCylinder,
    sheddingCylinder,
  ],
} satisfies Paper
