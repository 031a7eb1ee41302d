import type { MultistepScheme } from '@subspan/core'

interface NamedScheme {
  readonly id: string
  readonly summary: string
  readonly scheme: MultistepScheme
}

const forwardEuler: MultistepScheme = { kind: 'multistep', alpha: [1, -1], beta: [0, 1] }
const backwardEuler: MultistepScheme = { kind: 'multistep', alpha: [1, -1], beta: [1, 0] }
const trapezoidal: MultistepScheme = { kind: 'multistep', alpha: [1, -1], beta: [1 / 2, 1 / 2] }

export const SCHEMES: readonly NamedScheme[] = [
  { id: 'forward-euler', summary: 'Explicit Euler; first order.', scheme: forwardEuler },
  {
    id: 'backward-euler',
    summary: 'Implicit Euler; first order, L-stable.',
    scheme: backwardEuler,
  },
  {
    id: 'crank-nicolson',
    summary: 'The trapezoidal rule; second order, A-stable.',
    scheme: trapezoidal,
  },
  {
    id: 'ab2',
    summary: 'Adams-Bashforth; explicit, second order, started by one forward Euler step.',
    scheme: {
      kind: 'multistep',
      alpha: [1, -1, 0],
      beta: [0, 3 / 2, -1 / 2],
      starter: forwardEuler,
    },
  },
  {
    id: 'am2',
    summary: 'Adams-Moulton of second order, which is the trapezoidal rule.',
    scheme: trapezoidal,
  },
  {
    id: 'bdf2',
    summary: 'Backward differences; second order, L-stable, started by one backward Euler step.',
    scheme: {
      kind: 'multistep',
      alpha: [1, -4 / 3, 1 / 3],
      beta: [2 / 3, 0, 0],
      starter: backwardEuler,
    },
  },
]
