import { InputError, type Model, OUTPUTS, type Provider } from '@subspan/core'
import {
  axisCount,
  cellCentre,
  type FiniteVolumeProblem,
  finiteVolumeModel,
  GAS_CAPABILITIES,
  type GasPrimitives,
  type GridPoint,
  gasDynamics,
  numericFunction,
  prescribed,
  pressureProbe,
  type SymbolicTerm,
  scalar,
  schemeOptions,
  uniformGrid,
} from '@subspan/discretization-finite-volume'
import * as z from 'zod'

const options = z.strictObject({
  cells: axisCount(2).default(50).describe('Cells on [0, 1] m.'),
  exitPressure: z
    .number()
    .positive()
    .default(1.7125)
    .describe('Parameter: the pressure at the exit, over that of the initial flow.'),
  mach: z
    .number()
    .gt(1)
    .default(1.71)
    .describe('Parameter: the initial Mach number at the throat, x = 0.5.'),
  ...schemeOptions,
})

const GAMMA = 1.3
const GAS_CONSTANT = 355.4
const TOTAL_TEMPERATURE = 300
const TOTAL_PRESSURE = 1e6
const THROAT = 0.5
const SHOCK = 0.85
const ENTROPY_FIX = 0.1

/** The paper's spline through 0.2, 0.173, 0.17, 0.173 and 0.2, which is one cubic on each side. */
function area(x: SymbolicTerm): SymbolicTerm {
  return scalar('s = abs(x - THROAT)  A = 0.288*s^3 - 0.024*s^2 + 0.17', { x, THROAT })
}

/** A / A*, the area over that at which an isentropic flow is sonic. */
function areaRatio(M: SymbolicTerm): SymbolicTerm {
  return scalar('((2 + (g - 1)*M^2) / (g + 1))^((g + 1) / (2*(g - 1))) / M', { M, g: GAMMA })
}

const NEWTON_STEPS = 8

/**
 * Inverts `areaRatio` by Newton's method on the logarithms, on the same side of 1 as `start`. The
 * steps are unrolled, so that the boundary data are formulas in the parameters.
 */
function machNumber(ratio: SymbolicTerm, start: SymbolicTerm): SymbolicTerm {
  let M = start
  for (let step = 0; step < NEWTON_STEPS; step++) {
    M = scalar(
      `slope = 2*(M^2 - 1) / (2 + (g - 1)*M^2)
       next = M * (ratio / current)^(1 / slope)`,
      { M, g: GAMMA, ratio, current: areaRatio(M) },
    )
  }
  return M
}

function isentropicFlow(M: SymbolicTerm, totalPressure: SymbolicTerm): GasPrimitives {
  const constants = { g: GAMMA, R: GAS_CONSTANT, Tt: TOTAL_TEMPERATURE, pt: totalPressure }
  const T = scalar('Tt / (1 + (g - 1)/2 * M^2)', { ...constants, M })
  const p = scalar('pt * (T / Tt)^(g / (g - 1))', { ...constants, T })
  return {
    p,
    rho: scalar('p / (R*T)', { ...constants, p, T }),
    V: [scalar('M * sqrt(g*R*T)', { ...constants, M, T })],
  }
}

/** The steady flow: supersonic up to a normal shock, and subsonic behind it. */
function steadyFlow(x: SymbolicTerm, mach: SymbolicTerm, behindShock: boolean): GasPrimitives {
  const follow = (
    M: SymbolicTerm,
    from: SymbolicTerm,
    to: SymbolicTerm,
    start: SymbolicTerm,
  ): SymbolicTerm =>
    machNumber(scalar('ratio * B / A', { ratio: areaRatio(M), A: area(from), B: area(to) }), start)
  const supersonic = (to: SymbolicTerm): SymbolicTerm =>
    follow(mach, THROAT, to, scalar('mach + 0.3', { mach }))
  if (!behindShock) return isentropicFlow(supersonic(x), TOTAL_PRESSURE)
  const ahead = supersonic(SHOCK)
  const behind = scalar('sqrt((2 + (g - 1)*M^2) / (2*g*M^2 - (g - 1)))', { M: ahead, g: GAMMA })
  // The mass flow, and with it the product of total pressure and A*, is the same on both sides.
  const totalPressure = scalar('pt * after / before', {
    pt: TOTAL_PRESSURE,
    before: areaRatio(ahead),
    after: areaRatio(behind),
  })
  return isentropicFlow(follow(behind, SHOCK, x, behind), totalPressure)
}

export const nozzle: Provider<Model, typeof options> = {
  id: 'nozzle',
  summary: 'Quasi-1D flow in a nozzle, whose shock a raised exit pressure drives upstream.',
  citation:
    'Choi and Carlberg, "Space-time least-squares Petrov-Galerkin projection for nonlinear model reduction", section 7.2.',
  options,
  offers: GAS_CAPABILITIES,
  create({ cells, order, limiter, ...parameters }) {
    const grid = uniformGrid([cells], [[0, 1]])
    const gas = gasDynamics({
      dimensions: 1,
      gamma: () => GAMMA,
      flux: 'roe',
      entropyFix: ENTROPY_FIX,
    })
    const [supersonic, subsonic] = [false, true].map((behindShock) =>
      numericFunction(2, ([x, mach]) =>
        gas.conserved(steadyFlow(x, mach, behindShock), { scope: {} }),
      ),
    )
    const inlet = prescribed((face) => gas.conserved(steadyFlow(0, face.scope.mach, false), face))
    const outlet = gas.pressureOutlet(({ scope }) =>
      scalar('exitPressure * p', { ...scope, p: steadyFlow(1, scope.mach, true).p }),
    )

    /** dA/dx / A, by the areas of the cell's faces, so that a gas at rest stays at rest. */
    function widening({ scope: { x } }: GridPoint): SymbolicTerm {
      const dx = 1 / cells
      const [left, A, right] = [-0.5, 0, 0.5].map((k) => area(scalar('x + k*dx', { x, k, dx })))
      return scalar('(right - left) / (A*dx)', { left, A, right, dx })
    }

    const problem: FiniteVolumeProblem = {
      grid,
      order,
      limiter,
      parameters,
      crossSection: ({ scope }) => area(scope.x),
      physics: {
        ...gas.physics,
        source(state, cell) {
          const { p } = gas.state(state, cell)
          return [0, scalar('p * widening', { p, widening: widening(cell) }), 0]
        },
      },
      boundaries: [[inlet, outlet]],
      initialStateParameters: ['mach'],
      initial({ mach }) {
        if (!(mach > 1)) throw new InputError(`The nozzle needs mach above 1, not ${mach}.`)
        return (cell) => {
          const [x] = cellCentre(grid, cell)
          return (x > SHOCK + Number.EPSILON ? subsonic : supersonic)([x, mach])
        }
      },
    }
    const throat = pressureProbe('throatPressure', grid, Math.floor(THROAT * cells), GAMMA)
    return finiteVolumeModel(problem, [gas.clipping, OUTPUTS.as(() => [throat])])
  },
}
