// The names of new time folders, and what the solver needs to start from one.
import type { Dictionary } from '../dictionary'

/** Above the rounding of a time that was stored in single precision. */
const SAME_TIME = 1e-7

/** As C's `%f`, `%e` or `%g`. */
function formatted(time: number, format: string, precision: number): string {
  if (format === 'fixed') return time.toFixed(precision)
  const isGeneral = format !== 'scientific'
  const [digits, power] = time.toExponential(isGeneral ? precision - 1 : precision).split('e')
  if (isGeneral && Number(power) >= -4 && Number(power) < precision)
    return String(Number(time.toPrecision(precision)))
  return `${isGeneral ? Number(digits) : digits}e${power[0]}${power.slice(1).padStart(2, '0')}`
}

/** The folder that this time has already, or else the one that OpenFOAM looks for. */
export function timeName(time: number, existing: readonly string[], control: Dictionary): string {
  const isClose = (name: string): boolean =>
    Math.abs(Number(name) - time) <= SAME_TIME * Math.abs(time)
  const [format = 'general'] = control.words('timeFormat')
  const least = Math.min(Math.max(control.number('timePrecision') || 6, 1), 20)
  const names = Array.from({ length: 20 }, (_, more) => formatted(time, format, least + more))
  return [...existing, ...names].find(isClose) ?? String(time)
}

/** One step after the latest. */
export function nextTime(existing: readonly string[], control: Dictionary): number {
  const latest = Math.max(...existing.map(Number))
  return latest + Math.max(control.number('deltaT') || 1, 10 * SAME_TIME * latest)
}

/** The changes to `controlDict` without which the solver would not go on from this time. */
export function restartSettings(
  name: string,
  all: readonly string[],
  control: Dictionary,
): string[] {
  const [time, times] = [Number(name), all.map(Number)]
  const starts: Record<string, number> = {
    firstTime: Math.min(...times),
    latestTime: Math.max(...times),
    startTime: control.number('startTime'),
  }
  const [startFrom = 'latestTime'] = control.words('startFrom')
  const start =
    time === starts.latestTime
      ? '"startFrom latestTime;"'
      : `"startFrom startTime; startTime ${name};"`
  return [
    ...(starts[startFrom] === time ? [] : [start]),
    ...(control.number('endTime') <= time ? [`an endTime above ${name}`] : []),
  ]
}
