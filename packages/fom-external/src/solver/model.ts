import {
  type Dynamics,
  InputError,
  JACOBIAN_ACTION,
  type Model,
  OUTPUTS,
  type ParameterValues,
  type Provider,
  programOption,
  SAMPLING,
  type SampledModel,
  SPARSITY,
  startableProgram,
} from '@subspan/core'
import { parametersOption, parseParameters } from '@subspan/expression'
import { rowColumns, type SparsePattern, sparseMatrix } from '@subspan/linalg'
import * as z from 'zod'
import { fieldsOf, fieldsOption } from '../fields'
import { type Connection, connect } from './connection'

const PROTOCOL_VERSION = 1
const MOST_UNKNOWNS = 2 ** 28
/** The part that holds every row. */
const WHOLE = 0

const options = z.strictObject({
  command: programOption.describe(
    'The program and its arguments, as a list, run in the folder of the case; or `{ run, watch }`, with more files on which results depend.',
  ),
  parameters: parametersOption.describe(
    'Names and default values, sent to the solver in this order.',
  ),
  fields: fieldsOption,
  probes: z
    .record(z.string(), z.int().nonnegative())
    .default({})
    .describe('Outputs: entries of the state, counted from 0, by name.'),
  timeout: z.number().positive().default(60).describe('The seconds that one answer may take.'),
})

interface Solver {
  readonly connection: Connection
  readonly size: number
  readonly hasJacobian: boolean
  readonly hasSparsity: boolean
  readonly hasSampling: boolean
  readonly defaults: ParameterValues
}

function greet(connection: Connection, defaults: ParameterValues): Solver {
  const [version, size, ...offers] = connection.ask(
    'hello',
    [[PROTOCOL_VERSION, Object.keys(defaults).length]],
    5,
  )
  const [hasJacobian, hasSparsity, hasSampling] = offers.map(Boolean)
  if (version !== PROTOCOL_VERSION)
    connection.fail(`speaks protocol ${version}, not ${PROTOCOL_VERSION}`)
  if (!Number.isInteger(size) || size < 1 || size > MOST_UNKNOWNS)
    connection.fail(`claims ${size} unknowns`)
  if (hasSampling && !hasSparsity) connection.fail('offers "sample" without "sparsity"')
  return { connection, size, hasJacobian, hasSparsity, hasSampling, defaults }
}

/** The whole model, or one sample of it. Parameters travel with each request. */
function remotePart({ connection, defaults, hasJacobian }: Solver, part: number): Dynamics {
  const names = Object.keys(defaults)
  let mu = Object.values(defaults)
  const action = JACOBIAN_ACTION.as({
    apply: (time, state, block, { data }) =>
      data.set(connection.ask('jacobian', [[part], mu, [time], state, block.data], data.length)),
  })
  return {
    setParameters(values) {
      mu = names.map((name) => values[name])
    },
    initialState: (out) => out.set(connection.ask('initial', [[part], mu], out.length)),
    rate: (time, state, out) =>
      out.set(connection.ask('rate', [[part], mu, [time], state], out.length)),
    capabilities: hasJacobian ? [action] : [],
  }
}

function askSparsity({ connection, size }: Solver): SparsePattern {
  const pairs = connection.ask('sparsity', [])
  const stray = pairs.find((index) => !(Number.isInteger(index) && index >= 0 && index < size))
  if (stray !== undefined)
    connection.fail(`answered "sparsity" with ${stray}, which is no index from 0 to ${size - 1}`)
  if (pairs.length % 2 === 1) connection.fail('answered "sparsity" with half a pair')
  const read = Array.from({ length: size }, (_, row) => [row])
  for (let k = 0; k < pairs.length; k += 2) read[pairs[k]].push(pairs[k + 1])
  return sparseMatrix(size, size, (row) => read[row])
}

function remoteModel(solver: Solver, { fields, probes }: z.output<typeof options>): Model {
  const { connection, size } = solver
  const { capabilities = [], ...dynamics } = remotePart(solver, WHOLE)
  let sparsity: SparsePattern | undefined
  let samples = 0

  function pattern(): SparsePattern {
    sparsity ??= askSparsity(solver)
    return sparsity
  }

  function sample(rows: Int32Array): SampledModel {
    const read = Array.from(rows).flatMap((row) => [...rowColumns(pattern(), row)])
    const stencil = Int32Array.from(new Set(read)).sort()
    samples++
    connection.ask('sample', [[samples, rows.length], rows, stencil], 0)
    return { ...remotePart(solver, samples), stencil }
  }

  const outputs = Object.entries(probes).map(([name, entry]) => {
    if (entry < size) return { name, entries: Int32Array.of(entry), weights: Float64Array.of(1) }
    throw new InputError(`The solver has ${size} unknowns.`, { path: ['probes', name] })
  })
  return {
    ...dynamics,
    size,
    fields: fieldsOf(fields, size),
    parameters: solver.defaults,
    capabilities: [
      ...capabilities,
      OUTPUTS.as(() => outputs),
      ...(solver.hasSparsity ? [SPARSITY.as({ pattern })] : []),
      ...(solver.hasSampling ? [SAMPLING.as({ sample })] : []),
    ],
    dispose: connection.close,
  }
}

export const externalSolver: Provider<Model, typeof options> = {
  id: 'external',
  summary: 'Your own solver, in any language, as a child process that answers on standard output.',
  options,
  offers: [JACOBIAN_ACTION, SPARSITY, SAMPLING, OUTPUTS],
  nodeOnly: 'it starts another program',
  async create(given) {
    const program = startableProgram(given.command)
    const parameters = await parseParameters(given.parameters, [
      'use',
      ...Object.keys(options.shape),
    ])
    const connection = await connect(program, given.timeout)
    try {
      return remoteModel(greet(connection, parameters), given)
    } catch (error) {
      connection.close()
      throw error
    }
  },
}
