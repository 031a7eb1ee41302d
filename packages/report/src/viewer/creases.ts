import { cornersOf, normalOf, type Sheet } from '../scene/sheet'

/** The cosine of the least angle between two faces whose edge is drawn. */
const SHARP = Math.cos((40 * Math.PI) / 180)

/** The two vertices of each edge where a sheet ends or folds. */
export function creasesOf(sheet: Sheet): number[] {
  const count = sheet.positions.length / 3
  const unpaired = new Map<number, number[]>()
  const sharp: number[] = []
  for (let polygon = 0; polygon < sheet.ends.length; polygon++) {
    const corners = cornersOf(sheet, polygon)
    const area = normalOf(corners, sheet.positions)
    const length = Math.hypot(...area)
    const normal = area.map((part) => part / length)
    for (let k = 0; k < corners.length; k++) {
      const [a, b] = [corners[k], corners[(k + 1) % corners.length]]
      const edge = Math.min(a, b) * count + Math.max(a, b)
      const other = unpaired.get(edge)
      if (!other) unpaired.set(edge, normal)
      else {
        unpaired.delete(edge)
        const cosine = other[0] * normal[0] + other[1] * normal[1] + other[2] * normal[2]
        if (Math.abs(cosine) < SHARP) sharp.push(edge)
      }
    }
  }
  return [...sharp, ...unpaired.keys()].flatMap((edge) => [Math.floor(edge / count), edge % count])
}
