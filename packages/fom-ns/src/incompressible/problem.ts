import { InputError, type KeyPath, type ParameterValues, withinKey } from '@subspan/core'
import {
  createMesh,
  dirichletNodes,
  type ElementMesh,
  matchConditions,
} from '@subspan/discretization-finite-element'
import { type Formula, parseFormula, parseParameters } from '@subspan/expression'
import type { Options } from './options'

export const AXES = [0, 1] as const

/** One component of a vector, on one tag. */
export interface BoundaryDatum {
  readonly tag: string
  readonly axis: number
  readonly formula: Formula
}

export interface PrescribedVelocity extends BoundaryDatum {
  readonly nodes: Int32Array
}

/** A flow with its formulas read and its mesh built. The state holds u, then v, then p. */
export interface Problem {
  readonly mesh: ElementMesh
  readonly size: number
  readonly parameters: ParameterValues
  viscosity(parameters: ParameterValues): number
  readonly initial: readonly Formula[]
  readonly source: readonly Formula[]
  readonly velocities: readonly PrescribedVelocity[]
  readonly tractions: readonly BoundaryDatum[]
  /** 1 at each entry of the state that `velocities` prescribe. */
  readonly isFixed: Uint8Array
}

const PLACE_AND_TIME = ['x', 'y', 't']
const SHORTHANDS = { wall: { velocity: [0, 0] }, outflow: {} }

type Components = readonly (number | string | null)[]

export async function readProblem(options: Options): Promise<Problem> {
  const mesh = withinKey(['mesh'], () => createMesh(options.mesh))
  const given = await parseParameters(options.parameters, [...PLACE_AND_TIME, 'viscosity'])
  const { parameters, viscosity } = await withinKey(['viscosity'], () =>
    readViscosity(options.viscosity, given),
  )
  const variables = [...PLACE_AND_TIME, ...Object.keys(parameters)]
  const read = (path: KeyPath, source: number | string): Promise<Formula> =>
    withinKey(path, () => parseFormula(source, variables))
  const readVector = (key: 'initial' | 'source'): Promise<Formula[]> =>
    Promise.all(AXES.map((axis) => read([key, axis], options[key][axis])))

  const prescribed: BoundaryDatum[] = []
  const tractions: BoundaryDatum[] = []
  const conditions = withinKey(['boundary'], () => matchConditions(mesh, options.boundary))
  for (const { tag, key, condition } of conditions) {
    const { velocity, traction }: { velocity?: Components; traction?: Components } =
      typeof condition === 'string' ? SHORTHANDS[condition] : condition
    for (const axis of AXES) {
      const [value, stress] = [velocity?.[axis] ?? null, traction?.[axis] ?? 0]
      const pathTo = (name: string): KeyPath => ['boundary', key, name, axis]
      if (value !== null && stress !== 0)
        throw new InputError('This component has a prescribed velocity, and so no traction.', {
          path: pathTo('traction'),
          fix: 'Write 0 here, or null for the velocity.',
        })
      if (value !== null)
        prescribed.push({ tag, axis, formula: await read(pathTo('velocity'), value) })
      if (stress !== 0)
        tractions.push({ tag, axis, formula: await read(pathTo('traction'), stress) })
    }
  }

  const count = mesh.points.cols
  const size = 2 * count + mesh.vertexCount
  const isFixed = new Uint8Array(size)
  const velocities = AXES.flatMap((axis) => {
    const data = prescribed.filter((datum) => datum.axis === axis)
    const nodes = dirichletNodes(
      mesh,
      2,
      data.map(({ tag }) => tag),
    )
    isFixed.set(nodes.isFixed, axis * count)
    return data.map((datum, i) => ({ ...datum, nodes: nodes.byTag[i] }))
  })
  const [initial, source] = [await readVector('initial'), await readVector('source')]
  return { mesh, size, parameters, viscosity, initial, source, velocities, tractions, isFixed }
}

async function readViscosity(
  source: number | string,
  given: ParameterValues,
): Promise<Pick<Problem, 'parameters' | 'viscosity'>> {
  const names = Object.keys(given)
  const formula = await parseFormula(source, names, { unit: 'm^2/s' })
  const { constant } = formula
  const evaluate = formula.compile(names)
  const inputs = new Float64Array(names.length)
  function viscosity(values: ParameterValues): number {
    for (let k = 0; k < names.length; k++) inputs[k] = values[names[k]]
    const value = constant === undefined ? evaluate(inputs) : values.viscosity
    if (value > 0 && Number.isFinite(value)) return value
    throw new InputError(`The viscosity must be positive, not ${value}.`)
  }
  const parameters = constant === undefined ? given : { viscosity: constant, ...given }
  viscosity(parameters)
  return { parameters, viscosity }
}

/** The parameters that any of these formulas reads. */
export function parametersIn({ parameters }: Problem, formulas: readonly Formula[]): string[] {
  return Object.keys(parameters).filter((name) => formulas.some((formula) => formula.uses(name)))
}

export function formulasOf(data: readonly BoundaryDatum[]): Formula[] {
  return data.map(({ formula }) => formula)
}

export function changesInTime(formulas: readonly Formula[]): boolean {
  return formulas.some((formula) => formula.uses('t'))
}

/** The tags on which some component of the velocity is prescribed. */
export function closedTags({ velocities }: Problem): string[] {
  return [...new Set(velocities.map(({ tag }) => tag))]
}
