// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the signatures are bytes.
import { type DataSource, InputError } from '@subspan/core'

// Formats that are known and not read. The numbers in some would pass for a table's, and mean
// something else. These are consulted only once no reader has recognized a file.

interface Signature {
  readonly name: string
  readonly fix: string
  /** Of the first few kilobytes: as text if they are text, and else with a character for each byte. */
  readonly start?: RegExp
  /** Of the file's name. Alone, it counts only for a binary file. */
  readonly path?: RegExp
  /** The format is read, but not as this file has it. */
  readonly isRead?: boolean
}

const PLAIN_TEXT = 'Save it as UTF-8 or ASCII, with plain spaces.'
const FROM_SOLVER = 'Export the solution as EnSight Gold, CGNS or a CSV table.'
const BY_MESHIO = 'Convert it with `meshio convert FILE out.vtu`.'
const BY_PARAVIEW = 'Open it in ParaView, and save the data as .vtu.'
const BY_NUMPY = 'Load it in Python, and save the array with numpy.save.'
const AS_XLSX = 'Save the sheet as .xlsx or CSV.'
const UNPACK = 'Unpack it, and give the files inside. Only gzip is read as it is.'

const misspelt = (name: string, start: RegExp, fix = PLAIN_TEXT): Signature => ({
  name,
  start,
  fix,
  isRead: true,
})
const marked = (name: string, start: RegExp, fix: string): Signature => ({ name, start, fix })

const TEXT: readonly Signature[] = [
  misspelt('Matrix Market', /^\s*%%?MatrixMarket\s/i),
  misspelt('Gmsh', /^\s*\$MeshFormat\s/),
  misspelt('OpenFOAM', /\bFoamFile\s*\{/),
  misspelt('VTK', /<VTKFile\s/),
  misspelt('legacy VTK', /^\s*#\s*vtk\sDataFile/i),
  misspelt('XDMF', /<Xdmf[\s>]/),
  misspelt('ParaView series', /"file-series-version"/),
  misspelt('EnSight', /^FORMAT\s+type:\s*ensight/im),
  misspelt(
    'EnSight',
    /^part\s+\d+\s+(.*\s+)?(coordinates|block|point|(bar|tria|quad|tetra|pyramid|penta|hexa)\d+|nsided|nfaced)\b|^C Binary/m,
    'Give the .case file that lists it.',
  ),
  marked(
    'a Fluent profile',
    /^\s*\(\(\S+\s+(point|line|mesh|radial|axial|transient)\s/,
    'In Fluent, use File > Export > Solution Data, as ASCII.',
  ),
  marked(
    'a Fluent case, mesh or data file',
    /^\s*\(\d{1,2}\s+"|^\((10|12|13|33|300)\s+\(/m,
    FROM_SOLVER,
  ),
  marked('an Abaqus or LS-DYNA input file', /^\*(heading|node|keyword)[ \t]*(,|$)/im, BY_MESHIO),
  marked('a Nastran file', /^(BEGIN BULK|CEND\s*$|GRID\*?[ ,]+\d+[ ,])/m, BY_MESHIO),
  marked('an SU2 mesh', /^NDIME\s*=/m, BY_MESHIO),
  marked('an STL surface', /^\s*solid\b.*\s+facet\s+normal/i, BY_MESHIO),
  marked('a Wavefront OBJ surface', /^(v( +[-+.\de]+){3,7} *[\r\n]+){3}/m, BY_MESHIO),
  marked('a PLY surface', /^ply\s+(format|comment)\s/, BY_MESHIO),
  marked('an OFF surface', /^OFF\s+\d+\s+\d+\s+\d+\s/, BY_MESHIO),
  marked('a Medit mesh', /^\s*MeshVersionFormatted\s/, BY_MESHIO),
  marked(
    'an I-DEAS universal file',
    /^ {4}-1 *[\r\n]+ +\d{2,4}b? *[\r\n]/,
    'Open it in Gmsh, and save it as .msh.',
  ),
  marked('a Gambit neutral file', /\*\* GAMBIT NEUTRAL FILE/, BY_PARAVIEW),
  marked(
    'a Gmsh view in the parsed format',
    /^View\s+"[^"]*"\s*\{/m,
    'Open it in Gmsh, and save the view as .msh.',
  ),
  marked(
    'a Plot3D file',
    /^\s*\d{1,4} *[\r\n]+( *[1-9]\d* +[1-9]\d* +[1-9]\d*\b)+ *[\r\n]/,
    BY_PARAVIEW,
  ),
  {
    ...marked(
      'a Plot3D file',
      /^\s*(\d+\s+)?([2-9]|[1-9]\d+) +[1-9]\d*( +[1-9]\d*)? *[\r\n]+\s*-?\d*\.\d/,
      BY_PARAVIEW,
    ),
    path: /\.(x|q|g|p[23]d|fmt|grd)$/i,
  },
  marked(
    'a COMSOL export in sections',
    /^%\s*Coordinates\s*$/m,
    'Export it with the data format Spreadsheet, or as VTU.',
  ),
  marked(
    'a COMSOL export on a grid',
    /^%\s*Grid\s*$[\s\S]*^%\s*Data\b/m,
    'Export it with the data format Spreadsheet.',
  ),
  marked(
    'the text form of NetCDF (CDL)',
    /^netcdf\s+\S+\s*\{/,
    'Convert it with `ncgen -o out.nc FILE`.',
  ),
  marked('JSON', /^\s*(\{\s*["}]|\[\s*([[{"]|-?[\d.]+(e[+-]?\d+)?\s*(,|\]\s*$)))/, BY_NUMPY),
  marked(
    'an HTML page',
    /^\s*(<!doctype html|<html)/i,
    'If a download gave it, fetch the file itself.',
  ),
  marked(
    'XML',
    /^\s*<(\?xml|!--|[\w:]+\s+[\w:]+=|\w+>\s*<\w)/,
    'Save the data as CSV, .npy or .vtu.',
  ),
  marked('a Git LFS pointer, not the data', /^version https:\/\/git-lfs/, 'Run `git lfs pull`.'),
  marked('a PDF document', /^%PDF-\d/, 'Save the numbers as CSV.'),
]

const BINARY: readonly Signature[] = [
  marked('a binary Tecplot file', /^#!(TDV|SZPLT)/, 'In Tecplot, use File > Write Data, as ASCII.'),
  marked(
    'a Parquet, Arrow or Feather table',
    /^(PAR1|ARROW1|FEA1)/,
    'Save it as CSV, with pandas.DataFrame.to_csv.',
  ),
  marked('a Python pickle', /^\x80([\x02\x03][c\]}(]|[\x04\x05]\x95)/, BY_NUMPY),
  marked(
    'a GRIB file',
    /^(.{0,100}[\r\n])?GRIB/s,
    'Convert it with `grib_to_netcdf` or `cdo -f nc copy`.',
  ),
  marked('an HDF4 file', /^\x0e\x03\x13\x01/, 'Convert it with `h4toh5`.'),
  marked(
    'a CGNS file in the ADF format',
    /^.{4}ADF Database/s,
    'Convert it with `cgnsconvert -h`.',
  ),
  marked('an Excel 97 workbook (.xls) or another old Office file', /^\xd0\xcf\x11\xe0/, AS_XLSX),
  marked('an OpenDocument file (.ods)', /^PK.{28}mimetype/s, AS_XLSX),
  { name: 'a binary Excel workbook', path: /\.xlsb$/i, fix: AS_XLSX },
  {
    name: 'a COMSOL model',
    path: /\.mph(bin)?$/i,
    fix: 'Export the data as a spreadsheet or VTU.',
  },
  { name: 'a STAR-CCM+ simulation', path: /\.(simh?|ccm)$/i, fix: FROM_SOLVER },
  { name: 'a CFX results file', path: /\.(res|trn|def)$/i, fix: FROM_SOLVER },
  {
    name: 'an Abaqus, Ansys or Nastran results file',
    path: /\.(odb|rst|rth|op2)$/i,
    fix: 'Export the results as a CSV table or as VTK.',
  },
  { name: 'a DaVis file', path: /\.(vc7|im7)$/i, fix: 'Export the vectors as text or Tecplot.' },
  { name: 'a binary STL surface', path: /\.stl$/i, fix: BY_MESHIO },
  { name: 'a Plot3D file', path: /\.(x|xyz|q|p[23]d)$/i, fix: BY_PARAVIEW },
  marked(
    'a MATLAB file of version 4',
    /^[\0-\x34]\0\0\0.{8}[\0\x01]\0\0\0[\x02-\x40]\0\0\0[a-z]/is,
    "Load it in MATLAB or SciPy, and save it with '-v7'.",
  ),
  marked('a zip archive', /^PK\x03\x04/, UNPACK),
  marked('a tar archive', /^.{257}ustar/s, UNPACK),
  marked('compressed with zstd', /^\x28\xb5\x2f\xfd/, UNPACK),
  marked('compressed with xz, bzip2, 7-Zip or RAR', /^(\xfd7zXZ|BZh\d1AY|7z\xbc\xaf|Rar!)/, UNPACK),
  marked('an SQLite database', /^SQLite format 3/, 'Export the table as CSV.'),
  marked(
    'an image or a film',
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF|.{4}ftyp)/s,
    'To reduce its pixels, load them in Python and save them with numpy.save.',
  ),
]

const ZARR: Signature = {
  name: 'a Zarr store',
  fix: 'Save it as NetCDF with xarray, or with numpy.save.',
}

function refusal({ name, fix, isRead }: Signature): InputError {
  const problem = isRead
    ? `This ${name} file is in a form that is not read.`
    : `This is ${name}, which is not read.`
  return new InputError(problem, { fix })
}

/**
 * The error that names a file's format; undefined if it is none of those known.
 *
 * @param head - Its start, decoded if it is text.
 */
export function foreignFormat(source: DataSource, head: string): InputError | undefined {
  const names = source.list()
  if (names)
    return names.some((name) => /^(\.zarray|\.zgroup|zarr\.json)$/.test(name))
      ? refusal(ZARR)
      : undefined
  const candidates = /[\0-\x08\x0e-\x19]/.test(head) ? [...BINARY, ...TEXT] : TEXT
  const found = candidates.find(
    ({ start, path }) => (start?.test(head) ?? true) && (path?.test(source.path) ?? true),
  )
  return found && refusal(found)
}
