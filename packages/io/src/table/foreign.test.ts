import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { bytesOf, openIn, packed, read } from '../files.fixture'

const MARKET = '%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 -1.5\n2 2 4\n'
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
const binary = (start) => bytesOf(Buffer.from(start, 'latin1'), [0, 0, 1, 2, 3])
const zip = (name, text) => zipSync({ [name]: [Buffer.from(text), { level: 0 }] })

it.each([
  ['Matrix Market', utf16(MARKET)],
  ['Matrix Market', MARKET.replace(' ', '\u00a0')],
])('does not take an unreadable %s file for a table', async (name, content) => {
  await expect(read(content, 'table')).rejects.toThrow(`This ${name} file is in a form`)
})

it.each([
  ['Fluent case', '(0 "grid")\n(2 2)\n(10 (1 1 2 1 2)(\n0 0\n1 0\n'],
  ['Fluent case', gzipSync('(0 "grid")\n(2 2)\n1 0\n')],
  ['Fluent profile', '((inlet point 2)\n(x\n0\n1\n)\n'],
  ['Abaqus', '*Heading\n*Node\n1, 0., 0.\n2, 1., 0.\n'],
  ['Nastran', 'BEGIN BULK\nGRID,1,,0.,0.,0.\n'],
  ['SU2', 'NDIME= 2\nNPOIN= 2\n0 0 0\n1 0 1\n'],
  ['STL', 'solid a\n facet normal 0 0 1\n'],
  ['OBJ', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'],
  ['PLY', 'ply\nformat ascii 1.0\nend_header\n0 0 0\n'],
  ['universal', '    -1\n  2411\n1 1 1 11\n'],
  ['Plot3D', '1\n2 1 1\n0.0 1.0 0.0\n0.0 0.0 0.0\n'],
  ['EnSight', 'p\npart\n         1\nhexa8\n 1.0\n 2.0\n'],
  ['JSON', '[\n[1, 2],\n[3, 4]\n]\n'],
  ['HTML', '<!DOCTYPE html>\n404\n'],
  ['XML', '<?xml version="1.0"?>\n<a>\n1 2\n</a>'],
  ['binary Tecplot', binary('#!TDV112')],
  ['Parquet', binary('PAR1')],
  ['pickle', binary('\x80\x04\x95')],
  ['GRIB', binary('GRIB')],
  ['version 4', bytesOf(packed('Int32', [0, 1, 1, 0, 2]), 'a\0', packed('Float64', [1]))],
  ['\\.xls', binary('\xd0\xcf\x11\xe0')],
  ['\\.ods', zip('mimetype', 'application/vnd.oasis.opendocument.spreadsheet')],
  ['zip archive', zip('a.csv', '1,2\n')],
  ['tar archive', bytesOf('a.csv', new Uint8Array(252), 'ustar')],
  ['zstd', binary('\x28\xb5\x2f\xfd')],
  ['image', binary('\x89PNG')],
  ['STAR-CCM', binary('a'), 'wing.sim'],
  ['CFX', binary('a'), 'wing.res'],
  ['COMSOL', zip('fileversion', '1'), 'wing.mph'],
])('refuses %s by name', async (name, content, path = 'file') => {
  await expect(openIn({ [path]: content }, path)).rejects.toThrow(new RegExp(`${name}.*not read`))
})

it('refuses a Zarr folder by name', async () => {
  await expect(openIn({ 'a/.zgroup': '{}' }, 'a')).rejects.toThrow(/Zarr/)
})

it.each([
  ['(0 0 1)\n(10 2 3)\n', 'file'],
  ['<u>,<v>,<w>\n1,2,3\n4,5,6\n', 'file'],
  ['[1/s],[m],[m]\n1,2,3\n4,5,6\n', 'file'],
  ['2 3 1\n4.5 5 6\n', 'points.xyz'],
  [utf16('1 2 3\n4 5 6\n'), 'residuals.res'],
])('still reads a table that resembles one, case %#', async (content, path) => {
  expect((await openIn({ [path]: content }, path)).entries[0].shape).toEqual([2, 3])
})
