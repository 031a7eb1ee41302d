import {
  type DataFile,
  type DataSource,
  type Format,
  isNpy,
  type Logger,
  type Provider,
  wideEncoding,
} from '@subspan/core'
import * as z from 'zod'
import { uncompressedHead } from './bytes/inflate'
import { latin1 } from './bytes/source'
import { isFoamFolder } from './openfoam/folders'

// Only the tests of content live here. Each reader is imported when a file needs it.

type Reader = (source: DataSource, logger: Logger) => DataFile | Promise<DataFile>

function format(
  id: string,
  summary: string,
  recognizes: Format['recognizes'],
  load: () => Promise<Reader>,
): Provider<Format> {
  return {
    id,
    summary,
    options: z.strictObject({}),
    create: (_, { logger }) => ({
      recognizes,
      open: async (source) => (await load())(source, logger),
    }),
  }
}

function headText(head: Uint8Array): string {
  return latin1(uncompressedHead(head)).replace(/^\xef\xbb\xbf/, '')
}

function headMatches(pattern: RegExp): Format['recognizes'] {
  return (_, head) => pattern.test(headText(head))
}

/** The version that a MAT-file's header gives: 1 for level 5, and 2 for version 7.3. */
function matlabVersion(head: Uint8Array): number | undefined {
  const mark = latin1(head.subarray(126, 128))
  return mark === 'IM' ? head[125] : mark === 'MI' ? head[124] : undefined
}

/** The signature may follow a block of the user's own, of 512 bytes or twice that, and so on. */
function isHdf5(source: DataSource): boolean {
  for (let offset = 0; offset < source.size; offset = Math.max(512, 2 * offset)) {
    if (latin1(source.read(offset, 8)) === '\x89HDF\r\n\x1a\n') return true
  }
  return false
}

function isOpenFoam(source: DataSource, head: Uint8Array): boolean {
  const hasHeader = (start: Uint8Array): boolean => /\bFoamFile\s*\{/.test(headText(start))
  if (source.list()) return isFoamFolder(source, (file) => hasHeader(file.read(0, 8192)))
  return source.size === 0 ? /\.(open)?foam$/i.test(source.path) : hasHeader(head)
}

const tableOptions = z.strictObject({
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark; detected if left out.'),
})

const table: Provider<Format, typeof tableOptions> = {
  id: 'table',
  summary: 'Numbers in text, apart by commas, semicolons, tabs or spaces.',
  options: tableOptions,
  create: ({ decimal }, { logger }) => ({
    lastResort: true,
    recognizes: (_, head) =>
      head.length > 0 && (wideEncoding(head) !== undefined || !headText(head).includes('\0')),
    open: async (source) => (await import('./table/read')).openTable(source, logger, decimal),
  }),
}

export const FORMATS: readonly Provider<Format>[] = [
  format(
    'npy',
    'A NumPy array.',
    (_, head) => isNpy(head),
    async () => (await import('./numpy/read')).openNpy,
  ),
  format(
    'npz',
    'A zip of NumPy arrays, compressed or not.',
    (_, head) => ['PK\x03\x04', 'PK\x05\x06'].includes(latin1(head.subarray(0, 4))),
    async () => (await import('./numpy/read')).openNpz,
  ),
  format(
    'gmsh',
    'A Gmsh mesh with its views: format 2.2 or 4.1, ASCII or binary.',
    headMatches(/^\s*\$(MeshFormat|Comments)\s/),
    async () => (await import('./gmsh/read')).openGmsh,
  ),
  format(
    'mat',
    'A MATLAB file of version 5 to 7, dense and sparse.',
    (_, head) => matlabVersion(head) === 1,
    async () => (await import('./matlab/level5')).openMatlab5,
  ),
  format(
    'mat73',
    'A MATLAB file of version 7.3, dense and sparse.',
    (_, head) => matlabVersion(head) === 2,
    async () => (await import('./matlab/version73')).openMatlab73,
  ),
  format(
    'hdf5',
    'The datasets of an HDF5 file.',
    isHdf5,
    async () => (await import('./hdf5/read')).openHdf5,
  ),
  format(
    'matrix-market',
    'A Matrix Market file of any storage kind.',
    headMatches(/^\s*%%?MatrixMarket\s/i),
    async () => (await import('./matrix-market/read')).openMatrixMarket,
  ),
  format(
    'vtk',
    'A VTK unstructured grid (.vtu, .pvtu) or a series of them (.pvd).',
    headMatches(/<VTKFile\s/),
    async () => (await import('./vtk/read')).openVtk,
  ),
  format(
    'openfoam',
    'An OpenFOAM case, time folder or field, ASCII or binary.',
    isOpenFoam,
    async () => (await import('./openfoam/read')).openFoam,
  ),
  table,
]
