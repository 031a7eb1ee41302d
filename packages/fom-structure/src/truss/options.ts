import * as z from 'zod'

/** The truss whose frequencies fix the damping and the unit of the forcing frequencies. */
export const NOMINAL = { length: 200, area: 0.0025, width: 10, height: 10 }

const size = (name: keyof typeof NOMINAL, text: string) =>
  z.number().positive().default(NOMINAL[name]).describe(`Parameter: ${text}.`)
const initial = (load: string) =>
  z
    .number()
    .default(1)
    .describe(`Parameter: the share of the ${load} whose static deflection is released at t = 0.`)
const force = (load: string) =>
  z.number().default(0).describe(`Parameter: the share of the ${load} that acts as a sine.`)
const frequency = (load: string) =>
  z
    .number()
    .default(3)
    .describe(`Parameter: the frequency of the ${load}, over the lowest of the default truss.`)

export const options = z.strictObject({
  bays: z.int().min(2).max(100_000).default(10).describe('Bays of 16 bars and 12 displacements.'),
  damping: z
    .number()
    .nonnegative()
    .default(0)
    .describe('The Rayleigh damping ratio at the two lowest frequencies of the default truss.'),
  load: z
    .number()
    .default(100)
    .describe('Multiplies the loads: the weight of 2 kg at the tip, and of 0.4 kg at mid-span.'),
  forceStart: z.number().default(6.25).describe('The time from which the forces act.'),
  length: size('length', 'the length along x, in m'),
  area: size('area', 'the cross-section of a bar, in m^2'),
  width: size('width', 'the extent along z, in m'),
  height: size('height', 'the extent along y, in m'),
  initialTipY: initial('tip load along y'),
  initialTipZ: initial('tip load along z'),
  initialMidY: initial('mid-span load along y'),
  initialMidZ: initial('mid-span load along z'),
  forceTipY: force('tip load along y'),
  forceTipZ: force('tip load along z'),
  forceMidY: force('mid-span load along y'),
  forceMidZ: force('mid-span load along z'),
  frequencyTipY: frequency('tip load along y'),
  frequencyTipZ: frequency('tip load along z'),
  frequencyMidY: frequency('mid-span load along y'),
  frequencyMidZ: frequency('mid-span load along z'),
})
