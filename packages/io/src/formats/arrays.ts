import { type Format, InputError, isNpy, type Provider } from '@subspan/core'
import { plainHead } from '../bytes/plain'
import { latin1 } from '../bytes/source'
import { superblockOffset } from '../hdf5/storage/cursor'
import { format, headMatches } from './recognize'

/** The version that a MAT-file's header gives: 1 for level 5, and 2 for version 7.3. */
function matlabVersion(head: Uint8Array): number | undefined {
  const mark = latin1(head.subarray(126, 128))
  return mark === 'IM' ? head[125] : mark === 'MI' ? head[124] : undefined
}

function refuseAdf(): never {
  throw new InputError('This is CGNS in the older ADF storage, which is not read.', {
    fix: 'Convert it to HDF5: cgnsconvert -h IN.cgns OUT.cgns',
  })
}

/** Whether `Xdmf` is the first element. */
function isXdmf(head: Uint8Array): boolean {
  const text = plainHead(head).replace(/<!--.*?-->/gs, '')
  return /^\s*<(?:[?!][^<]*<)*(?:!DOCTYPE\s+)?Xdmf[\s>]/.test(text)
}

export const ARRAY_FORMATS: readonly Provider<Format>[] = [
  format(
    'npy',
    'A NumPy array.',
    (_, head) => isNpy(head),
    async () => (await import('../numpy/read')).openNpy,
  ),
  format(
    'npz',
    'A zip of NumPy arrays, compressed or not, or a sparse matrix of SciPy.',
    (_, head) => ['PK\x03\x04', 'PK\x05\x06'].includes(latin1(head.subarray(0, 4))),
    async () => (await import('../numpy/read')).openNpz,
  ),
  format(
    'mat',
    'A MATLAB file of version 5 to 7, dense and sparse.',
    (_, head) => matlabVersion(head) === 1,
    async () => (await import('../matlab/level5')).openMatlab5,
  ),
  format(
    'mat73',
    'A MATLAB file of version 7.3, dense and sparse.',
    (_, head) => matlabVersion(head) === 2,
    async () => (await import('../matlab/version73')).openMatlab73,
  ),
  format(
    'hdf5',
    'An HDF5 file: its datasets, a group for each step, NetCDF-4 or CGNS.',
    (source) => superblockOffset(source) !== undefined,
    async () => (await import('../hdf5/read')).openHdf5,
  ),
  format(
    'netcdf',
    'A classic NetCDF file: CDF-1, CDF-2 or CDF-5.',
    (_, head) => latin1(head.subarray(0, 3)) === 'CDF' && [1, 2, 5].includes(head[3]),
    async () => (await import('../netcdf/classic')).openNetcdf,
  ),
  format(
    'cgns-adf',
    'CGNS in ADF storage, which is refused with the way to convert it.',
    (_, head) => latin1(head.subarray(4, 24)) === 'ADF Database Version',
    async () => refuseAdf,
  ),
  format(
    'xdmf',
    'An XDMF file of version 2 or 3, with its HDF5 or binary data.',
    (_, head) => isXdmf(head),
    async () => (await import('../xdmf/read')).openXdmf,
  ),
  format(
    'matrix-market',
    'A Matrix Market file of any storage kind.',
    headMatches(/^\s*%%?MatrixMarket\s/i),
    async () => (await import('../matrix-market/read')).openMatrixMarket,
  ),
]
