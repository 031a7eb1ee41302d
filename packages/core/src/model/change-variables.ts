import { dot, gather, sparseApply, sparseMatrix, sparseProduct } from '@subspan/linalg'
import { InputError } from '../errors/input-error'
import {
  ADMISSIBILITY,
  CONSERVATION,
  GEOMETRY,
  JACOBIAN,
  MASS,
  OUTPUTS,
  type Output,
  SAMPLING,
  type SampledModel,
  type Sampling,
} from './capabilities'
import type { CapabilityEntry } from './capability'
import { INNER_PRODUCTS } from './inner-products'
import type { Dynamics, Model } from './model'
import { ACCUMULATION, namedVariables, type StateFunction, type VariableSet } from './variables'

export interface VariableChange {
  /** One of the model's sets of variables. */
  readonly name: string
  /**
   * The equations for w: dx(w)/dt = f, or dw/dt = (dw/dx) f.
   * @defaultValue 'conservative'
   */
  readonly form?: 'conservative' | 'non-conservative'
}

/** These say nothing of what the entries of a state mean. */
const UNCHANGED = [GEOMETRY, INNER_PRODUCTS].map(({ name }) => name)

/**
 * The same model with the state w in place of x. Its outputs keep their meaning. In conservative
 * form it has an `accumulation`, which only the projections that honour `variables` know of.
 */
export function changeVariables(model: Model, change: VariableChange): Model {
  const set = namedVariables(model, change.name)
  const isConservative = change.form !== 'non-conservative'
  const own = isConservative ? set.equations?.() : undefined
  if (MASS.of(model) && !own)
    throw new InputError('A model with a mass matrix must state its equations in these variables.')
  const dynamics = { ...dynamicsIn(model, change, model.size), ...own }
  const outputs = outputsIn(model, change)
  const sampling = own ? undefined : SAMPLING.of(model)
  const kept = isConservative && !own ? [...UNCHANGED, CONSERVATION.name] : UNCHANGED
  const capabilities: CapabilityEntry[] = [
    ...(dynamics.capabilities ?? []),
    ...(own ? [admissibilityIn(model, set, model.size)] : []),
    ...(model.capabilities ?? []).filter(({ name }) => kept.includes(name)),
    OUTPUTS.as(outputs.list),
  ]
  if (sampling) {
    const sample = (rows: Int32Array): SampledModel => {
      // The non-conservative form mixes all the equations of a cell.
      const evaluated = isConservative ? rows : withCompanions(sampling, rows)
      const part = sampling.sample(evaluated)
      const { stencil } = part
      const positions = [rows, evaluated].map((entries) => positionsIn(stencil, entries))
      return { ...dynamicsIn(part, change, stencil.length, ...positions), stencil }
    }
    capabilities.push(SAMPLING.as({ sample, companions: sampling.companions?.bind(sampling) }))
  }
  return {
    ...model,
    ...dynamics,
    fields: model.fields.map((field, f) => ({ ...field, name: set.names[f] })),
    vectors: undefined,
    setParameters(values) {
      model.setParameters(values)
      for (const part of outputs.parts) part.setParameters(values)
    },
    capabilities,
  }
}

function withCompanions(sampling: Sampling, rows: Int32Array): Int32Array {
  const companions = Array.from(rows).flatMap((row) => [...(sampling.companions?.(row) ?? [])])
  return Int32Array.from(new Set([...rows, ...companions]))
}

function positionsIn(stencil: Int32Array, entries: Int32Array): Int32Array {
  const positions = new Map(Array.from(stencil, (entry, i) => [entry, i]))
  return entries.map((entry) => positions.get(entry) ?? -1)
}

/**
 * @param rows - Where in the state each equation's own unknown is, unless all are kept in order.
 * @param evaluated - The same for the equations of `source`.
 */
function dynamicsIn(
  source: Dynamics,
  { name, form }: VariableChange,
  size: number,
  rows?: Int32Array,
  evaluated?: Int32Array,
): Dynamics {
  const set = namedVariables(source, name)
  const { toState, fromState } = set
  const state = new Float64Array(size)
  const jacobian = JACOBIAN.of(source)
  const chain = sparseProduct()

  function stateOf(values: Float64Array): Float64Array {
    toState.apply(values, state)
    return state
  }

  const common = {
    setParameters: source.setParameters.bind(source),
    initialState(out: Float64Array): void {
      source.initialState(state)
      fromState.apply(state, out)
    },
  }
  const admissible = admissibilityIn(source, set, size)
  if (form === 'non-conservative') {
    const slopes = onRows(fromState, size, rows)
    const rate = new Float64Array(evaluated?.length ?? size)
    const spread = new Float64Array(size)
    if (evaluated) requireWholeCells(slopes, evaluated, size)
    return {
      ...common,
      rate(time, values, out) {
        source.rate(time, stateOf(values), rate)
        if (evaluated) for (let i = 0; i < rate.length; i++) spread[evaluated[i]] = rate[i]
        sparseApply(slopes.jacobian(state), evaluated ? spread : rate, out)
      },
      capabilities: [admissible],
    }
  }
  const capabilities = [
    admissible,
    ACCUMULATION.as({
      ...onRows(toState, size, rows),
      symmetrizes: set.symmetrizes,
      ...(!rows && { inverseJacobian: (values) => fromState.jacobian(stateOf(values)) }),
    }),
  ]
  if (jacobian) {
    capabilities.push(
      JACOBIAN.as({
        at: (time, values) => chain(jacobian.at(time, stateOf(values)), toState.jacobian(values)),
      }),
    )
  }
  return {
    ...common,
    rate: (time, values, out) => source.rate(time, stateOf(values), out),
    capabilities,
  }
}

function admissibilityIn(source: Dynamics, set: VariableSet, size: number): CapabilityEntry {
  const admissibility = ADMISSIBILITY.of(source)
  const state = new Float64Array(size)
  return ADMISSIBILITY.as({
    check(values) {
      const violation = set.check?.(values)
      if (violation || !admissibility) return violation
      set.toState.apply(values, state)
      return admissibility.check(state)
    },
  })
}

function onRows(whole: StateFunction, size: number, rows?: Int32Array): StateFunction {
  if (!rows) return whole
  const all = new Float64Array(size)
  const selection = sparseMatrix(rows.length, size, (i) => [rows[i]])
  selection.values.fill(1)
  const select = sparseProduct()
  return {
    apply(state, out) {
      whole.apply(state, all)
      gather(all, rows, out)
    },
    jacobian: (state) => select(selection, whole.jacobian(state)),
  }
}

function requireWholeCells(slopes: StateFunction, rows: Int32Array, size: number): void {
  const sampled = new Set(rows)
  if (slopes.jacobian(new Float64Array(size)).columns.every((entry) => sampled.has(entry))) return
  throw new InputError('The non-conservative form mixes all the equations of a cell.', {
    fix: 'Use the conservative form: this model does not name the companions of a row.',
  })
}

/** Each output transforms the cells that it reads, and no others if the model can be sampled. */
function outputsIn(
  model: Model,
  { name }: VariableChange,
): { list(): readonly Output[]; parts: readonly Dynamics[] } {
  const parts: Dynamics[] = []
  let outputs: readonly Output[] | undefined

  function transformed(output: Output): Output {
    const isLocal = output.entries.length < model.size
    const part = isLocal ? SAMPLING.of(model)?.sample(output.entries) : undefined
    if (part) parts.push(part)
    const entries = part?.stencil ?? Int32Array.from({ length: model.size }, (_, i) => i)
    const { toState } = namedVariables(part ?? model, name)
    const positions = positionsIn(entries, output.entries)
    const state = new Float64Array(entries.length)
    const read = new Float64Array(positions.length)
    return {
      name: output.name,
      entries,
      evaluate(time, values) {
        toState.apply(values, state)
        gather(state, positions, read)
        return 'weights' in output ? dot(output.weights, read) : output.evaluate(time, read)
      },
    }
  }

  return { parts, list: () => (outputs ??= (OUTPUTS.of(model)?.() ?? []).map(transformed)) }
}
