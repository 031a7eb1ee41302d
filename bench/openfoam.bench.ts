// Reading the mesh, U and p of an OpenFOAM case, against VTK's reader. Each read has a process of its
// own. Times are CPU times of all threads, without start-up; memory is that of the whole process.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createRegistry, readContent } from '@subspan/core'
import io from '@subspan/io'
import { openFile } from '@subspan/study/node'
import { formatSeconds, report, reportSpeedup, runProcess, TARGETS } from './measure'

interface Reading {
  readonly seconds: number
  readonly cells: number
  /** U and p in the last cell. */
  readonly last: number[]
  readonly megabytes: number
}

const PYTHON = process.env.SUBSPAN_PYTHON ?? '/usr/bin/python3'
const ENVIRONMENT = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env }
const RUNS = 7

async function read(path: string): Promise<Omit<Reading, 'megabytes'>> {
  const registry = createRegistry([io])
  const start = process.cpuUsage()
  const file = await openFile(registry, path)
  const grid = file.grid?.()
  const [U, p] = ['C', 'Cz'].map((name) => readContent({ ...file, name }, 'array').data)
  const { user, system } = process.cpuUsage(start)
  const last = [...U.subarray(-3), ...p.subarray(-1)]
  return { seconds: (user + system) / 1e6, cells: grid?.types.length ?? 0, last }
}

/** A graded box with 100 x 100 cells in each layer. The cells' centres C and heights Cz stand for U and p. */
function writeCase(folder: string, layers: number, format: string): string {
  const dictionaries = {
    controlDict: `startFrom startTime; startTime 0; endTime 1; deltaT 1; writeInterval 1; writeFormat ${format};`,
    blockMeshDict: `vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1));
      blocks (hex (0 1 2 3 4 5 6 7) (100 100 ${layers}) simpleGrading (2 3 4));
      defaultPatch { name walls; type wall; } boundary ();`,
    fvSchemes: 'gradSchemes {} divSchemes {} laplacianSchemes {}',
    fvSolution: '',
  }
  for (const name of ['system', '0']) mkdirSync(join(folder, name), { recursive: true })
  for (const [name, body] of Object.entries(dictionaries)) {
    const header = `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }`
    writeFileSync(join(folder, 'system', name), `${header}\n${body}\n`)
  }
  for (const [program, ...args] of [['blockMesh'], ['postProcess', '-func', 'writeCellCentres']]) {
    const { status, stderr } = spawnSync(program, [...args, '-case', folder], { env: ENVIRONMENT })
    if (status !== 0) throw new Error(`${program} failed:\n${stderr}`)
  }
  for (const name of ['Cx', 'Cy']) rmSync(join(folder, '0', name))
  writeFileSync(join(folder, 'case.foam'), '')
  return join(folder, 'case.foam')
}

/** The least time and the most memory of several runs. */
function measure(program: string, script: string, path: string): Reading {
  const readings = Array.from({ length: RUNS }, (): Reading => {
    const { stdout, megabytes } = runProcess(program, [script, path])
    return { ...JSON.parse(stdout.split('\n')[0]), megabytes }
  })
  const seconds = Math.min(...readings.map((one) => one.seconds))
  return { ...readings[0], seconds, megabytes: Math.max(...readings.map((one) => one.megabytes)) }
}

function measureOurs(path: string): Reading {
  return measure(process.execPath, process.argv[1], path)
}

function compareWithVtk(format: string, ours: Reading, path: string): void {
  if (spawnSync(PYTHON, ['-c', 'import vtkmodules']).status !== 0) {
    console.log('skipped  openfoam.py: VTK is not installed')
    return
  }
  const theirs = measure(PYTHON, 'bench/peers/openfoam.py', path)
  // VTK keeps single precision.
  if (ours.cells !== theirs.cells || ours.last.some((x, k) => Math.abs(x - theirs.last[k]) > 1e-6))
    throw new Error('The two readers disagree.')
  const name = `${format}, ${ours.cells.toLocaleString('en')} cells`
  const [time, memory] = format === 'binary' ? [TARGETS.openFoamTime, TARGETS.openFoamMemory] : []
  const peaks = `${Math.round(ours.megabytes)} MB against ${Math.round(theirs.megabytes)} MB`
  reportSpeedup(`${name}: times as fast as VTK`, ours.seconds, theirs.seconds, time)
  report(`${name}: peak memory over VTK's`, ours.megabytes / theirs.megabytes, memory, peaks)
}

function compare(folder: string): void {
  const tenth = measureOurs(writeCase(join(folder, 'tenth'), 10, 'binary'))
  const binary = writeCase(join(folder, 'binary'), 100, 'binary')
  const whole = measureOurs(binary)
  const times = `${formatSeconds(whole.seconds)} against ${formatSeconds(tenth.seconds)}`
  compareWithVtk('binary', whole, binary)
  report(
    'time for ten times the cells',
    whole.seconds / tenth.seconds,
    TARGETS.openFoamGrowth,
    times,
  )
  const ascii = writeCase(join(folder, 'ascii'), 100, 'ascii')
  compareWithVtk('ASCII', measureOurs(ascii), ascii)
}

if (process.argv[2]) {
  console.log(JSON.stringify(await read(process.argv[2])))
} else if (spawnSync('blockMesh', ['-help'], { env: ENVIRONMENT }).status !== 0) {
  console.log('skipped  OpenFOAM is not installed')
} else {
  const folder = mkdtempSync(join(tmpdir(), 'subspan-bench-'))
  try {
    compare(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
