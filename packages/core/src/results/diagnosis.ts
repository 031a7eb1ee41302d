import type { Violation } from '../model/capabilities'

/** One reason for a failed or runaway run. Rates are per unit of the model's time. */
export type Finding =
  | {
      /** An eigenvalue of the reduced Jacobian, or the logarithm of the step map's over the step. */
      readonly kind: 'growing-eigenvalues'
      readonly of: 'jacobian' | 'step-map'
      /** Where the model was linearized. */
      readonly time: number
      readonly count: number
      /** Of the fastest: its real part, and its imaginary part. */
      readonly rate: number
      readonly frequency: number
    }
  | {
      readonly kind: 'step-too-long'
      readonly time: number
      readonly step: number
      /** What one step multiplies the worst mode by. */
      readonly amplification: number
      readonly longestStep: number
    }
  | {
      readonly kind: 'energy-growth'
      readonly time: number
      /** The largest squared norm of the coordinates, over that of the full solution's best fit. */
      readonly factor: number
    }
  | (Violation & {
      readonly kind: 'inadmissible-state'
      readonly time: number
      readonly position?: readonly number[]
    })

/** A stabilizer that passes the checks of a case when it is added to the reduced model. */
export interface AllowedStabilizer {
  readonly use: string
  /** The options that have no default. */
  readonly requiredOptions?: readonly string[]
  /** If the present projection cannot honour it: those that can. */
  readonly projections?: readonly string[]
  readonly withoutHyperreduction?: true
}

/** Why a reduced model failed or ran away, and what may be tried. Plain data. */
export interface Diagnosis {
  readonly findings: readonly Finding[]
  readonly stabilizers: readonly AllowedStabilizer[]
}

function rounded(value: number, digits = 3): string {
  const short = Number(value.toPrecision(digits))
  return Math.abs(short) >= 1e5 ? short.toExponential() : String(short)
}

function describeFinding(finding: Finding): string {
  const when = `t = ${rounded(finding.time, 6)}`
  switch (finding.kind) {
    case 'growing-eigenvalues': {
      const { of, count, rate, frequency } = finding
      const matrix = of === 'jacobian' ? 'reduced Jacobian' : 'map of one step'
      const growing =
        count === 1 ? 'a growing eigenvalue' : `${count} growing eigenvalues, the fastest`
      const swing = frequency > 0 ? ` (angular frequency ${rounded(frequency)})` : ''
      const advice = of === 'jacobian' ? ' A shorter step does not remove this growth.' : ''
      return `At ${when} the ${matrix} has ${growing} with rate ${rounded(rate)}${swing}: a disturbance doubles in a time of ${rounded(Math.LN2 / rate)}.${advice}`
    }
    case 'step-too-long': {
      const { step, amplification, longestStep } = finding
      return `The step of ${rounded(step)} is too long for the reduced eigenvalues at ${when}: each step multiplies a mode by ${rounded(amplification, 4)}. Give this model a \`time\` with a step under ${rounded(longestStep)}, or an implicit integrator.`
    }
    case 'energy-growth':
      return `By ${when} its energy is ${rounded(finding.factor)} times the most that the full solution reaches.`
    case 'inadmissible-state': {
      const { cause, field, index, position } = finding
      const where = [
        field && ` in ${field}`,
        index !== undefined && ` at index ${index}`,
        position && ` (${position.map((x, axis) => `${'xyz'[axis]} = ${rounded(x)}`).join(', ')})`,
      ]
      return `At ${when} the state is inadmissible: ${cause}${where.filter(Boolean).join('')}.`
    }
  }
}

function describeStabilizers(stabilizers: readonly AllowedStabilizer[]): string[] {
  if (stabilizers.length === 0)
    return ['No further stabilizer fits this model. Try another projection or basis.']
  const groups = new Map<string, string[]>()
  for (const { use, requiredOptions, projections, withoutHyperreduction } of stabilizers) {
    const conditions = [
      projections && ` with the projection ${projections.join(' or ')}`,
      withoutHyperreduction && ' without hyper-reduction',
    ]
    const condition = conditions.filter(Boolean).join(',')
    const name = requiredOptions ? `${use} (set ${requiredOptions.join(' and ')})` : use
    groups.set(condition, [...(groups.get(condition) ?? []), name])
  }
  return [...groups]
    .sort(([a], [b]) => a.length - b.length)
    .map(([condition, names]) => `Stabilizers to try${condition}: ${names.join(', ')}.`)
}

/** One or two sentences for each finding, and for each group of stabilizers. */
export function describeDiagnosis({ findings, stabilizers }: Diagnosis): string[] {
  return [...findings.map(describeFinding), ...describeStabilizers(stabilizers)]
}
