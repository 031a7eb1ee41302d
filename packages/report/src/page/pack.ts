// Plain data in a page, as JSON whose typed arrays are deflated.
import { deflateSync, inflateSync } from 'fflate'
import { fromBytePlanes, toBytePlanes } from './byte-planes'
import { base64, fromBase64, Html, html } from './html'

const ARRAYS = { Uint8Array, Int32Array, Float32Array, Float64Array }
type ArrayName = keyof typeof ARRAYS
type TypedArray = InstanceType<(typeof ARRAYS)[ArrayName]>

/** Whole numbers are kept as differences from the one before, which repeat. */
const isWhole = (name: ArrayName): boolean => name === 'Int32Array' || name === 'Uint8Array'

function deflated(_: string, value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return value
  const given = value as TypedArray
  const type: ArrayName = given[Symbol.toStringTag]
  const array = given.slice()
  if (isWhole(type)) for (let i = array.length - 1; i > 0; i--) array[i] -= array[i - 1]
  const planes = toBytePlanes(new Uint8Array(array.buffer), array.BYTES_PER_ELEMENT)
  return { type, deflated: base64(deflateSync(planes, { level: 4 })) }
}

function inflated(_: string, value: { type: ArrayName; deflated?: string } | null): unknown {
  if (value?.deflated === undefined) return value
  const Type = ARRAYS[value.type]
  const bytes = fromBytePlanes(inflateSync(fromBase64(value.deflated)), Type.BYTES_PER_ELEMENT)
  const array = new Type(bytes.buffer)
  if (isWhole(value.type)) for (let i = 1; i < array.length; i++) array[i] += array[i - 1]
  return array
}

export function packed(value: unknown, id?: string): Html {
  const text = JSON.stringify(value, deflated).replaceAll('<', '\\u003c')
  return html`<script type="application/json"${id && html` id="${id}"`}>${new Html(text)}</script>`
}

export function unpack<T>({ textContent }: Pick<Element, 'textContent'>): T {
  return JSON.parse(textContent ?? '', inflated)
}
