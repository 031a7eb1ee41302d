import { fileContent, fileOption, InputError, withinKey } from '@subspan/core'
import * as z from 'zod'
import { channelMesh } from './channel'
import { importMesh } from './import'
import { MOST_ELEMENTS } from './limit'
import type { ElementMesh } from './mesh'
import { rectangleMesh } from './rectangle'

const pair = z.tuple([z.number(), z.number()])
const range = pair.refine(([low, high]) => low < high, 'A range must rise.')
const count = z.int().positive().max(MOST_ELEMENTS)

const rectangle = z.strictObject({
  domain: z
    .tuple([range, range])
    .default([
      [0, 1],
      [0, 1],
    ])
    .describe('The range of x, then of y.'),
  cells: z.tuple([count, count]).default([32, 32]).describe('Cells along x and y.'),
  shape: z
    .enum(['triangle', 'quadrilateral'])
    .default('triangle')
    .describe('Triangles cut each cell from bottom left to top right.'),
})

const channel = z.strictObject({
  length: z.number().positive().default(2.2).describe('Along x, from 0.'),
  height: z.number().positive().default(0.41).describe('Along y, from 0.'),
  center: pair.default([0.2, 0.2]).describe('Of the cylinder.'),
  radius: z.number().positive().default(0.05).describe('Of the cylinder.'),
  across: z
    .int()
    .min(2)
    .max(MOST_ELEMENTS)
    .default(16)
    .describe('Cells across the channel. The cylinder has four times as many edges.'),
  firstRing: z
    .number()
    .positive()
    .default(0.6)
    .describe('The thickness of the cells at the cylinder, over their length.'),
  stretch: z
    .number()
    .positive()
    .default(2.5)
    .describe('The length of the cells at the outlet, over their height.'),
  curved: z.boolean().default(true).describe('Bend the edges of the cylinder onto the circle.'),
})

/** The schema of a model's `mesh` key. */
export const meshOption = z
  .strictObject({
    rectangle: rectangle.optional().describe('A uniform mesh, tagged left, right, bottom and top.'),
    channel: channel
      .optional()
      .describe('A graded channel round a cylinder, tagged inlet, outlet, walls and cylinder.'),
    file: fileOption('mesh')
      .optional()
      .describe('A Gmsh file, tagged by the names or numbers of its physical lines.'),
  })
  .describe('The mesh: one of `rectangle`, `channel` and `file`.')

/** Builds the mesh of a `meshOption`. Errors carry the key within it. */
export function createMesh(option: z.output<typeof meshOption>): ElementMesh {
  const { rectangle, channel, file } = option
  if ([rectangle, channel, file].filter(Boolean).length === 1) {
    if (rectangle) return withinKey(['rectangle'], () => rectangleMesh(rectangle))
    if (channel) return withinKey(['channel'], () => channelMesh(channel))
    if (file) return withinKey(['file'], () => importMesh(fileContent(file)))
  }
  throw new InputError('A mesh has exactly one of the keys rectangle, channel and file.')
}
