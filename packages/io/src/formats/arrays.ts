import { type DataSource, type Format, isNpy, type Provider } from '@subspan/core'
import { latin1 } from '../bytes/source'
import { format, headMatches } from './recognize'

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

export const ARRAY_FORMATS: readonly Provider<Format>[] = [
  format(
    'npy',
    'A NumPy array.',
    (_, head) => isNpy(head),
    async () => (await import('../numpy/read')).openNpy,
  ),
  format(
    'npz',
    'A zip of NumPy arrays, compressed or not.',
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
    'The datasets of an HDF5 file.',
    isHdf5,
    async () => (await import('../hdf5/read')).openHdf5,
  ),
  format(
    'matrix-market',
    'A Matrix Market file of any storage kind.',
    headMatches(/^\s*%%?MatrixMarket\s/i),
    async () => (await import('../matrix-market/read')).openMatrixMarket,
  ),
]
