import { InputError, type Model, type Provider } from '@subspan/core'
import * as z from 'zod'
import { gridSize } from '../grid-size'
import { clusteredNodes, type Domain } from './domain'
import { SPECIFIC_VOLUME_CAPABILITIES, specificVolumeModel } from './model'

const citation =
  'Balajewicz, Tezaur and Dowell, "Minimal subspace rotation on the Stiefel manifold for stabilization and enhancement of projection-based reduced order models for the compressible Navier-Stokes equations", eq. (6).'

const nodes = gridSize(16, 16).describe('Nodes along x and y.')
const mach = z.number().positive().lt(1).describe('Parameter: the Mach number of the stream.')
const reynolds = z.number().positive()

const airfoilOptions = z.strictObject({
  nodes: nodes.default([112, 80]),
  angle: z.number().min(-90).max(90).default(30).describe('The angle of attack, in degrees.'),
  mach: mach.default(0.5),
  reynolds: reynolds.default(200).describe('Parameter: the Reynolds number of the chord.'),
})

/** So that the trailing edge does not fall between the nodes. */
const LEAST_HALF_THICKNESS = 0.03

/** A four-digit section of thickness 12%: Abbott and von Doenhoff, "Theory of wing sections". */
function halfThickness(x: number): number {
  return 0.6 * (0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015))))
}

function airfoilDomain([nx, ny]: readonly number[], degrees: number): Domain {
  const angle = (degrees * Math.PI) / 180
  return {
    x: clusteredNodes(nx, [-7, 14], 0.3, 1),
    y: clusteredNodes(ny, [-7, 7], 0, 0.6),
    isSolid(x, y) {
      const along = 0.5 + x * Math.cos(angle) - y * Math.sin(angle)
      const across = x * Math.sin(angle) + y * Math.cos(angle)
      if (along < 0 || along > 1) return false
      return Math.abs(across) <= Math.max(halfThickness(along), LEAST_HALF_THICKNESS)
    },
    sponge: (x, y) => Math.max(0, (-4 - x) / 3, (x - 10) / 4, (Math.abs(y) - 4) / 3),
    stream: () => 1,
    probe: [1.5, 0],
  }
}

export const airfoil: Provider<Model, typeof airfoilOptions> = {
  id: 'airfoil',
  summary: 'A stalled NACA 0012 in compressible viscous flow, in quadratic specific-volume form.',
  citation,
  options: airfoilOptions,
  offers: SPECIFIC_VOLUME_CAPABILITIES,
  create({ nodes, angle, ...parameters }) {
    const domain = airfoilDomain(nodes, angle)
    if (domain.x.some((x) => domain.y.some((y) => domain.isSolid(x, y))))
      return specificVolumeModel(domain, parameters)
    throw new InputError('No node lies within the airfoil.', { path: ['nodes'], fix: 'Use more.' })
  },
}

const cavityOptions = z.strictObject({
  nodes: nodes.default([88, 56]),
  boundaryLayer: z
    .number()
    .positive()
    .default(0.1)
    .describe('The length d in the oncoming profile u = tanh(y / d).'),
  mach: mach.default(0.6),
  reynolds: reynolds.default(1500).describe('Parameter: the Reynolds number of the depth.'),
})

/** The cavity is [0, 2] x [-1, 0]. */
function cavityDomain([nx, ny]: readonly number[], boundaryLayer: number): Domain {
  return {
    x: clusteredNodes(nx, [-2, 7], 1, 1),
    y: clusteredNodes(ny, [-1.5, 4], 0, 0.3),
    isSolid: (x, y) => y < 0 && (x < 0 || x > 2 || y < -1),
    sponge: (x, y) => Math.max(0, (-0.5 - x) / 1.5, (x - 4) / 3, (y - 2) / 2),
    stream: (y) => Math.max(0, Math.tanh(y / boundaryLayer)),
    probe: [1.8, -0.5],
  }
}

export const openCavity: Provider<Model, typeof cavityOptions> = {
  id: 'open-cavity',
  summary: 'Compressible viscous flow over a 2 x 1 cavity, in quadratic specific-volume form.',
  citation,
  options: cavityOptions,
  offers: SPECIFIC_VOLUME_CAPABILITIES,
  create: ({ nodes, boundaryLayer, ...parameters }) =>
    specificVolumeModel(cavityDomain(nodes, boundaryLayer), parameters),
}
