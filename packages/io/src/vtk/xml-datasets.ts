import { type DataSource, InputError, withinFile } from '@subspan/core'
import { linkedFile } from '../bytes/linked'
import { plainBytes } from '../bytes/plain'
import { isScalarType } from '../bytes/scalars'
import { bufferOf, readAll } from '../bytes/source'
import { latestSteps, RESTART_NOTE } from '../grid/steps'
import { damaged } from '../limits'
import { type Context, multiBlock, pvdSeries } from './collections'
import { blocksOfPieces, type Dataset, type Piece, timesIn } from './dataset'
import { descendants, parseXml, type XmlElement } from './xml'
import { arrayOf, isSerialType, numbersIn, type XmlFile, xmlPieces } from './xml-pieces'

/** Where the data is appended, the tags nearly always fit in this many bytes. */
const HEAD_BYTES = 2 ** 16
const MULTI_BLOCK = /^vtk(MultiBlock|MultiPiece|Partitioned)DataSet(Collection)?$/

interface Pieces {
  readonly times?: readonly number[]
  piecesAt(step: number): Piece[]
}

function readTags(source: DataSource): XmlFile {
  const bytes = plainBytes(source)
  const head = bytes.read(0, HEAD_BYTES)
  const isAppended = bufferOf(head)
    .subarray(0, HEAD_BYTES - 256)
    .includes('<AppendedData')
  return { source, root: parseXml(isAppended ? head : readAll(bytes)) }
}

/** Writers put field data in the dataset, beside it, or in its piece. */
function storedTimes(file: XmlFile, dataset: XmlElement): number[] | undefined {
  const arrays = [dataset, file.root, ...descendants(dataset, 'Piece')]
    .flatMap((parent) => descendants(parent, 'FieldData', 'DataArray'))
    .map((array) => arrayOf(file, array))
  return timesIn(arrays.filter(({ type }) => isScalarType(type)))
}

function datasetElement({ root }: XmlFile): XmlElement {
  const [dataset] = descendants(root, root.attributes.type ?? '')
  if (dataset) return dataset
  throw damaged(`The file lacks the "${root.attributes.type}" that it announces.`)
}

function serial(file: XmlFile, { note }: Context): Pieces {
  const dataset = datasetElement(file)
  const listed = numbersIn(dataset.attributes.TimeValues ?? '')
  const at = (step: number): Piece[] => withinFile(file.source.path, () => xmlPieces(file, step))
  if (listed.length === 0) return { times: storedTimes(file, dataset), piecesAt: () => at(0) }
  if (!listed.every(Number.isFinite)) throw damaged('Some of the TimeValues are not times.')
  const { times, places } = latestSteps(listed)
  if (times.length < listed.length) note(RESTART_NOTE)
  return { times, piecesAt: (step) => at(places[step]) }
}

function parallel(file: XmlFile, context: Context): Pieces {
  const dataset = datasetElement(file)
  const parts = descendants(dataset, 'Piece')
    // A process that owns nothing may write no file.
    .filter(({ attributes }) => attributes.Source !== undefined)
    .map(({ attributes }) => {
      const source = linkedFile(file.source, attributes.Source)
      return withinFile(source.path, () => serial(readTags(source), context))
    })
  const steps = parts[0]?.times
  if (parts.some(({ times }) => (times?.length ?? 1) !== (steps?.length ?? 1)))
    throw new InputError('Its pieces have different numbers of times.')
  return {
    times: steps && steps.length > 1 ? steps : (storedTimes(file, dataset) ?? steps),
    piecesAt: (step) => parts.flatMap((part) => part.piecesAt(step)),
  }
}

export function xmlDataset(source: DataSource, context: Context): Dataset {
  const file = readTags(source)
  const type = file.root.attributes.type ?? ''
  if (type === 'Collection') return pvdSeries(source, datasetElement(file), context)
  if (MULTI_BLOCK.test(type)) {
    const dataset = datasetElement(file)
    return multiBlock(source, dataset, storedTimes(file, dataset), context)
  }
  const isParallel = type.startsWith('P') && isSerialType(type.slice(1))
  if (!isParallel && !isSerialType(type)) {
    throw new InputError(`This VTK file holds "${type}", which is not read.`, {
      fix: 'In ParaView, apply "Merge Blocks" or "Append Datasets" and save as .vtu; save a table as .csv.',
    })
  }
  const { times, piecesAt } = (isParallel ? parallel : serial)(file, context)
  return { times, blocksAt: (step) => blocksOfPieces(piecesAt(step)) }
}
