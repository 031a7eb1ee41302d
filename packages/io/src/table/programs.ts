import { InputError } from '@subspan/core'
import { splitCells } from './cells'
import type { Line, Lines } from './lines'
import { foamHistory, foamSample } from './openfoam'

/** CFD-Post writes a `[Name]` and a `[Data]` section for each location, and perhaps its `[Faces]`. */
function cfxExport(lines: Lines): Lines | undefined {
  const sectionOf = ({ text }: Line): string | undefined =>
    /^[\s"]*\[([A-Z][\w ]+)\][\s",;]*$/.exec(text)?.[1]
  if (!lines.rows.slice(0, 50).some((row) => sectionOf(row) === 'Data')) return undefined
  const rows: Line[] = []
  let section: string | undefined
  for (const [i, row] of lines.rows.entries()) {
    const opened = sectionOf(row)
    section = opened ?? section
    if (opened || section !== 'Data') continue
    const isLaterHeader = rows.length > 0 && sectionOf(lines.rows[i - 1]) !== undefined
    if (!isLaterHeader) rows.push({ ...row, text: row.text.replace(/\bnull\b/g, 'nan') })
    else if (row.text.trim() !== rows[0].text.trim()) {
      throw new InputError('This [Data] section has other columns than the first.', {
        line: row.number,
        fix: 'Export each location to a file of its own.',
      })
    }
  }
  return { ...lines, rows }
}

/** Fluent's XY plot files name their two axes, and put each curve in brackets. */
function fluentPlot(lines: Lines): Lines | undefined {
  const [, labels] = /^\s*\(labels\s(.*)\)\s*$/.exec(lines.rows[1]?.text ?? '') ?? []
  if (!labels) return undefined
  const rows = lines.rows.filter(({ text }) => !/^\s*[()]/.test(text))
  return { ...lines, rows, headings: splitCells(labels, ' ') }
}

/** DaVis 7 and 8 name no columns, only the kind of vectors. */
function davisExport(lines: Lines): Lines | undefined {
  if (!/^DaVis\s.*\s[23]D-vector\s/.test(lines.comments[0]?.text ?? '')) return undefined
  const width = splitCells(lines.rows[0]?.text ?? '', ' ').length
  const headings = { 4: 'xyuv', 5: 'xyuvw', 6: 'xyzuvw' }[width]
  return headings ? { ...lines, headings: [...headings] } : undefined
}

/** The rows and headings of a table that a known program lays out in a way of its own. */
export function programLayout(lines: Lines, path: string): Lines {
  return (
    cfxExport(lines) ??
    fluentPlot(lines) ??
    davisExport(lines) ??
    foamHistory(lines) ??
    foamSample(lines, path) ??
    lines
  )
}
