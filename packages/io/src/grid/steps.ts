/** Items that share a time, in the order in which they are listed. */
export interface Step<T> {
  readonly time: number
  readonly items: T[]
}

export const RESTART_NOTE = 'Some times are given again, as after a restart: the later state wins.'

/** The items of a series by rising time. */
export function byTime<T>(items: readonly T[], timeOf: (item: T) => number): Step<T>[] {
  const steps = new Map<number, Step<T>>()
  for (const item of items) {
    const time = timeOf(item)
    if (!steps.get(time)?.items.push(item)) steps.set(time, { time, items: [item] })
  }
  return [...steps.values()].sort((a, b) => a.time - b.time)
}

/** Rising times, each with the last place at which `times` lists it. */
export function latestSteps(times: readonly number[]): { times: number[]; places: number[] } {
  const steps = byTime([...times.keys()], (place) => times[place])
  return {
    times: steps.map(({ time }) => time),
    places: steps.map(({ items }) => items[items.length - 1]),
  }
}
