import { describe, expect, it } from 'vitest'
import { gaussNewton, type NewtonOptions, newton, wasmBackend } from '../index'

function scalar(
  f: (x: number) => number,
  slope: (x: number) => number,
  start: number,
  options?: NewtonOptions,
) {
  const solver = newton(
    {
      unknowns: 1,
      equations: 1,
      residual: (x, out) => out.fill(f(x[0])),
      correction(x, residual, out) {
        out[0] = residual[0] / slope(x[0])
        return slope(x[0]) !== 0
      },
    },
    options,
  )
  const x = Float64Array.of(start)
  return { status: solver.solve(x), root: x[0], iterations: solver.iterations }
}

describe('newton', () => {
  it('converges quadratically', () => {
    const steps: number[] = []
    const onIteration = (_: Float64Array, [step]: Float64Array) => steps.push(step)
    const { status, root } = scalar(
      (x) => x * x - 2,
      (x) => 2 * x,
      2,
      { onIteration },
    )
    expect(status).toBe('converged')
    expect(root).toBeCloseTo(Math.SQRT2, 14)
    expect(steps[3] / steps[2] ** 2).toBeCloseTo(1 / (2 * Math.SQRT2), 4)
  })

  it('backtracks where full steps overshoot or leave the domain', () => {
    const slope = (x: number) => 1 / (1 + x * x)
    expect(scalar(Math.atan, slope, 3, { lineSearch: false }).status).not.toBe('converged')
    expect(scalar(Math.atan, slope, 3, { typicalNorm: 1 }).root).toBeCloseTo(0, 12)
    expect(scalar(Math.log, (x) => 1 / x, 10).root).toBeCloseTo(1, 12)
  })

  it('says why it stopped', () => {
    expect(
      scalar(
        (x) => x * x + 1,
        (x) => 2 * x,
        0,
      ).status,
    ).toBe('singular')
    expect(scalar(Math.log, (x) => 1 / x, -1).status).toBe('non-finite')
    expect(scalar(Math.exp, Math.exp, 0, { maxIterations: 4 })).toEqual({
      status: 'unconverged',
      root: -4,
      iterations: 4,
    })
  })
})

describe('gaussNewton', () => {
  /** The point (cos x, sin x) of the unit circle that is nearest a target. */
  const nearest = (target: number[]) =>
    gaussNewton(wasmBackend, {
      unknowns: 1,
      equations: 2,
      residual: ([x], out) => out.set([Math.cos(x) - target[0], Math.sin(x) - target[1]]),
      jacobian: ([x], out) => out.data.set([-Math.sin(x), Math.cos(x)]),
    })

  it('finds a minimum whose residual is not zero', () => {
    const x = Float64Array.of(0)
    expect(nearest([0.6, 0.9]).solve(x)).toBe('converged')
    expect(x[0]).toBeCloseTo(Math.atan2(0.9, 0.6), 10)
  })

  it('reports a Jacobian that lacks rank', () => {
    const solver = gaussNewton(wasmBackend, {
      unknowns: 2,
      equations: 3,
      residual: ([x, y], out) => out.fill(x + y - 1),
      jacobian: (_, out) => out.data.fill(1),
    })
    expect(solver.solve(new Float64Array(2))).toBe('singular')
  })
})
