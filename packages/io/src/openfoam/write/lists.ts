// Lists of numbers as OpenFOAM reads them. Text here is Latin-1, so a character is a byte.
import { latin1 } from '../../bytes/source'
import type { FoamHeader } from '../header'

function packed(values: Float64Array, { type, little }: FoamHeader['scalar']): string {
  const size = type === 'float32' ? 4 : 8
  const view = new DataView(new ArrayBuffer(size * values.length))
  for (const [k, value] of values.entries()) {
    if (size === 4) view.setFloat32(4 * k, value, little)
    else view.setFloat64(8 * k, value, little)
  }
  return latin1(new Uint8Array(view.buffer))
}

/** OpenFOAM refuses to read a subnormal number. */
function printed(value: number): string {
  return Math.abs(value) < 1e-300 ? '0' : String(value)
}

/** `N(a b ...)`, in the format of the file that has this header; in ASCII without one. */
export function listText(
  values: Float64Array,
  kind: string,
  components: number,
  header?: FoamHeader,
): string {
  const count = values.length / components
  if (header?.isBinary) return `${count}\n(${packed(values, header.scalar)})`
  const items = Array.from({ length: count }, (_, i) => {
    const item = Array.from(values.subarray(i * components, (i + 1) * components), printed)
    return kind === 'scalar' ? item[0] : `(${item.join(' ')})`
  })
  return `${count}\n(\n${items.join('\n')}\n)`
}

/** The file `polyMesh/points`. */
export function pointsText(xyz: Float64Array): string {
  const header = ['version 2.0', 'format ascii', 'class vectorField', 'object points']
  const entries = header.map((entry) => `    ${entry};\n`).join('')
  return `FoamFile\n{\n${entries}}\n\n${listText(xyz, 'vector', 3)}\n`
}
