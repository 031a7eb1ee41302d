import {
  type ArrayEntry,
  type DataEntry,
  type DataFile,
  type DataSource,
  isNpy,
  type Logger,
  lazy,
  parseNpyHeader,
} from '@subspan/core'
import { inflate, inflateStart } from '../bytes/inflate'
import { inMemory, latin1, readAll } from '../bytes/source'
import { orUnusable } from '../usable'
import { NPY_HEAD_BYTES, type NpyContent, npyEntry, seekableNpy } from './npy'
import { sparseEntry } from './sparse'
import { verified, type ZipMember, zipMembers } from './zip'

export function openNpy(source: DataSource, logger: Logger): DataFile {
  return { entries: [npyEntry('array', seekableNpy(source), logger)] }
}

function contentOf(member: ZipMember): NpyContent {
  const { deflated, size, stored } = member
  if (!deflated) return { ...seekableNpy(stored), open: lazy(() => verified(member, stored)) }
  return {
    head: inflateStart('raw', stored.read(0, NPY_HEAD_BYTES)).subarray(0, NPY_HEAD_BYTES),
    size,
    seekable: false,
    open: () => verified(member, inMemory(inflate('raw', readAll(stored), size))),
  }
}

function memberEntry(member: ZipMember, logger: Logger): DataEntry {
  const name = member.name.replace(/\.npy$/, '')
  const content = contentOf(member)
  if (!isNpy(content.head)) return { kind: 'other', name, type: 'not an array' }
  return orUnusable(name, () => [npyEntry(name, content, logger)])[0]
}

/** The layout of SciPy's sparse matrix, if the archive is one. It is a word in bytes or in UTF-32. */
function sparseFormat(members: readonly ZipMember[]): string | undefined {
  const member = members.find(({ name }) => name === 'format.npy')
  const head = member && contentOf(member).head
  if (!head || !isNpy(head)) return undefined
  const word = latin1(head.subarray(parseNpyHeader(head).dataOffset)).replaceAll('\0', '')
  return /^(csr|csc|bsr|coo|dia)$/.test(word) ? word : undefined
}

/** A masked array that was saved as its `data` and its `mask`, and perhaps its `fill_value`. */
function maskedEntry(arrays: ReadonlyMap<string, ArrayEntry>): ArrayEntry | undefined {
  const [data, mask] = [arrays.get('data'), arrays.get('mask')]
  if (!data || mask?.type !== 'uint8' || arrays.size > (arrays.has('fill_value') ? 3 : 2))
    return undefined
  if (`${data.shape} ${data.order}` !== `${mask.shape} ${mask.order}`) return undefined
  const read = (): Float64Array => {
    const [values, isMissing] = [data.read(), mask.read()]
    return values.map((value, i) => (isMissing[i] ? Number.NaN : value))
  }
  const note = 'As in numpy.ma, the values of "data" are missing where "mask" is true.'
  return { ...data, name: 'masked', note, read, readRange: undefined }
}

export function openNpz(source: DataSource, logger: Logger): DataFile {
  const members = zipMembers(source)
  const entries = members.map((member) => memberEntry(member, logger))
  const arrays = new Map(entries.flatMap((one) => (one.kind === 'array' ? [[one.name, one]] : [])))
  const format = arrays.has('shape') ? sparseFormat(members) : undefined
  if (format) return { entries: [sparseEntry(format, arrays)] }
  const masked = maskedEntry(arrays)
  return { entries: masked ? [...entries, masked] : entries }
}
