import {
  INTEGRATOR,
  interleavedFields,
  type Model,
  type Part,
  type Registry,
  type Stepper,
} from '@subspan/core'
import { distance } from '@subspan/linalg'
import { type Check, ensure, ensureClose } from './check'
import { providerCheck } from './provider'

export interface IntegratorSuiteOptions {
  /** The order of accuracy that it must reach, to within 0.25. */
  readonly order: number
}

/** x = (cos t, sin t) solves these equations, which are nonlinear and depend on time. */
const CIRCLE: Model = {
  size: 2,
  fields: interleavedFields(['x', 'y'], 1),
  parameters: {},
  setParameters: () => undefined,
  initialState: (out) => out.set([1, 0]),
  rate(time, [x, y], out) {
    out[0] = -y + Math.cos(time) ** 2 - x * x
    out[1] = x + Math.sin(time) - y
  },
}

const EXACT_END = Float64Array.of(Math.cos(1), Math.sin(1))

function endAfter(stepper: Stepper, steps: number): Float64Array {
  const start = Float64Array.of(1, 0)
  stepper.restart(start)
  for (let step = 0; step < steps; step++) {
    const failure = stepper.advance(step / steps, 1 / steps)
    ensure(!failure, `Step ${step + 1} of ${steps} failed: ${failure?.cause}.`)
  }
  ensure(start[0] === 1 && start[1] === 0, 'It changed the state that restart was to copy.')
  return stepper.state.slice()
}

/** Checks an integrator of first-order systems against an exact solution. */
export function integratorSuite(
  registry: Registry,
  part: Part,
  { order }: IntegratorSuiteOptions,
): Check[] {
  const newStepper = async (): Promise<Stepper> =>
    (await registry.create(INTEGRATOR, part)).stepper(CIRCLE)

  return [
    providerCheck(registry, INTEGRATOR, part),
    {
      name: `it converges at order ${order}`,
      async run() {
        const coarse = distance(endAfter(await newStepper(), 16), EXACT_END)
        const fine = distance(endAfter(await newStepper(), 32), EXACT_END)
        const observed = Math.log2(coarse / fine)
        ensure(observed > order - 0.25, `Its order is ${observed.toFixed(2)}.`)
      },
    },
    {
      name: 'it forgets the past on a restart',
      async run() {
        const stepper = await newStepper()
        const first = endAfter(stepper, 8)
        ensureClose('The second run', endAfter(stepper, 8), first, 1e-12)
      },
    },
  ]
}
