import { basename } from 'node:path'
import { isNumber } from './cells'
import type { Lines } from './lines'

// The files that OpenFOAM's function objects write into postProcessing.

/** In OpenFOAM's order, by their number. */
const COMPONENTS: Readonly<Record<number, readonly string[]>> = {
  3: ['x', 'y', 'z'],
  6: ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'],
  9: ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'],
}
const PROBE = /^\s*Probe\s+(\d+)\s+\((\S+)\s+(\S+)\s+([^\s)]+)\)/

function componentsOf(name: string, size: number): string[] {
  if (size === 1) return [name]
  return Array.from({ length: size }, (_, k) => `${name}_${COMPONENTS[size]?.[k] ?? k}`)
}

/** How many numbers each value of a row has: 1, or as many as are in its brackets. */
function valueSizes(row: string): number[] {
  const values = row.match(/\([^()]*\)|[^\s()]+/g) ?? []
  return values.map((value) => value.replace(/[()]/g, ' ').trim().split(/\s+/).length)
}

/** `forces(pressure viscous)` and `(total_x total_y)` name several values each; `Cd(f)` names one. */
function headerNames(header: string): string[] {
  const words = header.match(/[^\s()]*\([^()]*\s[^()]*\)|\S+/g) ?? []
  return words.flatMap((word) => {
    const [, prefix, list] = /^([^()]*)\((.*\s.*)\)$/.exec(word) ?? []
    if (list === undefined) return [word]
    const names = list.split(/[\s,]+/).filter(Boolean)
    return names.map((name) => (prefix ? `${prefix}_${name}` : name))
  })
}

function columnNames(names: readonly string[], sizes: readonly number[]): string[] | undefined {
  if (names.length === sizes.length) return names.flatMap((name, k) => componentsOf(name, sizes[k]))
  return names.length === sizes.reduce((sum, size) => sum + size, 0) ? [...names] : undefined
}

/** A file with a row for each time: forces, probes, residuals and the values on surfaces. */
export function foamHistory(lines: Lines): Lines | undefined {
  const [first] = lines.rows
  const above = lines.comments.filter(({ number }) => number < first?.number)
  const header = above.findLast(({ text }) => /^\s*Time(\s|$)/.test(text))
  if (!header || /[,;]/.test(first.text) || !isNumber(first.text.trim().split(/\s/)[0]))
    return undefined
  const probes = above.map(({ text }) => PROBE.exec(text)).filter((probe) => probe !== null)
  const names = probes.length > 0 ? ['Time', ...probes.map(([, k]) => k)] : headerNames(header.text)
  // A value that is not yet known is one "N/A", even for a vector.
  const sample = lines.rows.find(({ text }) => !text.includes('N/A')) ?? first
  const headings = columnNames(names, valueSizes(sample.text))
  if (!headings) return undefined
  return {
    ...lines,
    rows: lines.rows.map(({ number, text }) => ({ number, text: text.replace(/[()]/g, ' ') })),
    declared: ' ',
    headings,
    ...(probes.length > 0 && { probes: probes.map((probe) => probe.slice(2).map(Number)) }),
  }
}

/**
 * A sampled line in the raw format has no header. It is named SET_FIELD_FIELD.xy, and has one
 * coordinate or three, and then fields of one rank.
 */
export function foamSample(lines: Lines, path: string): Lines | undefined {
  const [, stem] = /^(.+_.+)\.xy(\.gz)?$/.exec(basename(path)) ?? []
  const cells = lines.rows[0]?.text.trim().split(/\s+/)
  if (!stem || lines.comments.length > 0 || !cells?.every(isNumber)) return undefined
  const words = stem.replace(/p_rgh/g, 'p\0rgh').split('_')
  for (let first = 1; first < words.length; first++) {
    const fields = words.slice(first).map((word) => word.replace('\0', '_'))
    const sizes = fields.some((name) => /^U(Mean|\.\w+)?$/.test(name)) ? [3] : [1, 3, 6, 9]
    for (const size of sizes) {
      const axes = { 1: ['distance'], 3: COMPONENTS[3] }[cells.length - size * fields.length]
      if (axes)
        return { ...lines, headings: [...axes, ...fields.flatMap((f) => componentsOf(f, size))] }
    }
  }
  return undefined
}
