// Typed-in shallow water beside a hand-written face loop: 200 x 200 periodic cells, Rusanov flux.
import { createRegistry, MODEL } from '@subspan/core'
import fomCdr from '@subspan/fom-cdr'
import { distance, norm } from '@subspan/linalg'
import { bestOf, formatSeconds, report } from './measure'

const SIDE = 200
const GRAVITY = 9.81

/** Computes each flux once. `normal` is the place, 1 or 2, of the momentum through the faces. */
function addFluxes(state: Float64Array, out: Float64Array, normal: number): void {
  const tangent = 3 - normal
  for (let j = 0; j < SIDE; j++) {
    const rowBehind = normal === 1 ? j : (j + SIDE - 1) % SIDE
    for (let i = 0; i < SIDE; i++) {
      const columnBehind = normal === 2 ? i : (i === 0 ? SIDE : i) - 1
      const left = 3 * (columnBehind + SIDE * rowBehind)
      const right = 3 * (i + SIDE * j)
      const hL = state[left]
      const hR = state[right]
      const qL = state[left + normal]
      const qR = state[right + normal]
      const sL = state[left + tangent]
      const sR = state[right + tangent]
      const uL = qL / hL
      const uR = qR / hR
      const speed = Math.max(
        Math.abs(uL) + Math.sqrt(GRAVITY * hL),
        Math.abs(uR) + Math.sqrt(GRAVITY * hR),
      )
      const pressure = 0.5 * GRAVITY * (hL * hL + hR * hR)
      const mass = 0.5 * SIDE * (qL + qR - speed * (hR - hL))
      const through = 0.5 * SIDE * (qL * uL + qR * uR + pressure - speed * (qR - qL))
      const along = 0.5 * SIDE * (sL * uL + sR * uR - speed * (sR - sL))
      out[left] -= mass
      out[left + normal] -= through
      out[left + tangent] -= along
      out[right] += mass
      out[right + normal] += through
      out[right + tangent] += along
    }
  }
}

function handWritten(state: Float64Array, out: Float64Array): void {
  out.fill(0)
  addFluxes(state, out, 1)
  addFluxes(state, out, 2)
}

const model = await createRegistry([fomCdr]).create(MODEL, {
  use: 'conservation-law',
  domain: [
    [0, 1],
    [0, 1],
  ],
  cells: [SIDE, SIDE],
  parameters: { g: GRAVITY },
  fields: ['h', 'hu', 'hv'],
  flux: { x: ['hu', 'hu^2/h + g*h^2/2', 'hu*hv/h'], y: ['hv', 'hu*hv/h', 'hv^2/h + g*h^2/2'] },
  waveSpeed: { x: 'abs(hu/h) + sqrt(g*h)', y: 'abs(hv/h) + sqrt(g*h)' },
  boundary: 'periodic',
  initial: { h: '1 + 0.1*sin(2*pi*(x + y))', hu: 'cos(2*pi*y)', hv: 'sin(2*pi*x)' },
})
const [state, typed, written] = [0, 1, 2].map(() => new Float64Array(model.size))
model.initialState(state)
const typedSeconds = bestOf(200, () => model.rate(0, state, typed))
const writtenSeconds = bestOf(200, () => handWritten(state, written))

report(
  'relative difference of the two right-hand sides',
  distance(typed, written) / norm(written),
  { atMost: 1e-12 },
)
report(
  'typed-in shallow water, in times the hand-written loop',
  typedSeconds / writtenSeconds,
  { atMost: 1.5 },
  `${formatSeconds(typedSeconds)} against ${formatSeconds(writtenSeconds)}`,
)
