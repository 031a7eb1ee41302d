export interface ScalarFunction {
  value(...operands: number[]): number
  /** One for each operand a, b, c, in the notation of `scalar`; f is the value. Absent if zero. */
  readonly partials?: readonly string[]
}

/** At a kink, each derivative is the mean of the two sides. */
const TABLE = {
  add: { value: (a, b) => a + b, partials: ['1', '1'] },
  subtract: { value: (a, b) => a - b, partials: ['1', '-1'] },
  multiply: { value: (a, b) => a * b, partials: ['b', 'a'] },
  negate: { value: (a) => -a, partials: ['-1'] },
  reciprocal: { value: (a) => 1 / a, partials: ['-f^2'] },
  select: { value: (a, b, c) => (a !== 0 ? b : c), partials: ['0', 'a != 0', 'a == 0'] },
  less: { value: (a, b) => Number(a < b) },
  atMost: { value: (a, b) => Number(a <= b) },
  equal: { value: (a, b) => Number(a === b) },
  floor: { value: Math.floor },
  ceil: { value: Math.ceil },
  round: { value: Math.round },
  abs: { value: Math.abs, partials: ['sign(a)'] },
  min: { value: Math.min, partials: ['step(b - a)', 'step(a - b)'] },
  max: { value: Math.max, partials: ['step(a - b)', 'step(b - a)'] },
  // Zero at the origin, which suits the length of a vector.
  sqrt: { value: Math.sqrt, partials: ['a == 0 ? 0 : 0.5 / f'] },
  pow: { value: Math.pow, partials: ['b * a^(b - 1)', 'f * log(a)'] },
  exp: { value: Math.exp, partials: ['f'] },
  log: { value: Math.log, partials: ['1 / a'] },
  log10: { value: Math.log10, partials: ['1 / (a * log(10))'] },
  sin: { value: Math.sin, partials: ['cos(a)'] },
  cos: { value: Math.cos, partials: ['-sin(a)'] },
  tan: { value: Math.tan, partials: ['1 + f^2'] },
  asin: { value: Math.asin, partials: ['1 / sqrt(1 - a^2)'] },
  acos: { value: Math.acos, partials: ['-1 / sqrt(1 - a^2)'] },
  atan: { value: Math.atan, partials: ['1 / (1 + a^2)'] },
  atan2: { value: Math.atan2, partials: ['b / (a^2 + b^2)', '-a / (a^2 + b^2)'] },
  sinh: { value: Math.sinh, partials: ['cosh(a)'] },
  cosh: { value: Math.cosh, partials: ['sinh(a)'] },
  tanh: { value: Math.tanh, partials: ['1 - f^2'] },
  asinh: { value: Math.asinh, partials: ['1 / sqrt(a^2 + 1)'] },
  acosh: { value: Math.acosh, partials: ['1 / sqrt(a^2 - 1)'] },
  atanh: { value: Math.atanh, partials: ['1 / (1 - a^2)'] },
} satisfies Record<string, ScalarFunction>

export type FunctionName = keyof typeof TABLE

export const FUNCTIONS: Readonly<Record<FunctionName, ScalarFunction>> = TABLE
