// `predict --into`, judged by OpenFOAM's own programs.
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { foam, hasOpenFoam, solveDuct, writeDuct, writeFoamFile } from './openfoam.fixture'

const read = (...path) => readFileSync(join(...path), 'latin1')

function edit(file, from, to) {
  const text = read(file)
  expect(text).toMatch(from)
  writeFileSync(file, text.replace(from, to), 'latin1')
}

/** The numbers of an entry, as OpenFOAM expands it. A list's size is left out. */
function entry(folder, file, name = 'internalField') {
  const text = foam(folder, 'foamDictionary', '-precision', '12', '-entry', name, '-value', file)
  const numbers = text.replace(/^[^(]*List<\w+>\s*\d+/, '').match(/-?[\d.]+(e[+-]?\d+)?/g)
  return numbers.map(Number)
}

/** Relative to the largest expected value. */
function distance(values, expected) {
  expect(values.length).toBe(expected.length)
  const largest = (all) => Math.max(...all.map(Math.abs))
  return largest(values.map((value, k) => value - expected[k])) / largest(expected)
}

/** How many iterations of a log it took until every initial residual was below the tolerance. */
function iterationsTo(tolerance, log) {
  const isBelow = (iteration) =>
    [...iteration.matchAll(/Initial residual = ([^,]+)/g)].every(([, text]) => text < tolerance)
  const count =
    log
      .split(/^Time = /m)
      .slice(1)
      .findIndex(isBelow) + 1
  expect(count).toBeGreaterThan(0)
  return count
}

const RENUMBER = ['renumberMesh', '-overwrite']

function meshedDuct(folder, options) {
  foam(writeDuct(folder, options), 'blockMesh')
  return folder
}

describe.skipIf(!hasOpenFoam)('predict --into', () => {
  // A model with every mode of its runs gives those runs back.
  const EXACT = ['--modes', '12', '--no-report', '--jobs', '1', '--quiet']
  let home
  let solved

  /** Fits the duct at its two viscosities, and returns the command that predicts the first. */
  function fitted(box, fields, flags = [], inRun = '') {
    const runs = ['a', 'b'].map((name) => join(home, name, inRun))
    const table = box.write('nu.csv', 'nu\n0.05\n0.1\n')
    box.json([
      'fit',
      ...runs,
      '--field',
      fields,
      '--params',
      table,
      '--out',
      'm',
      ...EXACT,
      ...flags,
    ])
    return ['predict', 'm/model.rom', '--param', 'nu=0.05', '--into']
  }

  beforeAll(() => {
    home = mkdtempSync(join(tmpdir(), 'subspan-'))
    for (const [name, viscosity] of [
      ['a', 0.05],
      ['b', 0.1],
    ]) {
      const folder = solveDuct(join(home, name), { viscosity })
      const tensor = Array.from(
        { length: 60 },
        (_, i) => `(${[1, 2, 3, 4, 5, 6].map((k) => k + i * viscosity).join(' ')})`,
      )
      const body = `dimensions [0 0 0 0 0 0 0]; internalField nonuniform List<symmTensor> 60(${tensor.join(' ')});`
      writeFoamFile(
        folder,
        '0.3/R',
        `${body} boundaryField { ".*" { type zeroGradient; } }`,
        'volSymmTensorField',
      )
      foam(folder, 'foamToVTK', '-latestTime', '-legacy', '-no-boundary', '-name', 'export')
    }
    solved = join(home, 'a')
  })
  afterAll(() => rmSync(home, { recursive: true, force: true }))

  it('keeps includes and macros, gives patches their values, and carries other fields', () => {
    const box = sandbox()
    const into = fitted(box, 'U,p,walls:p,outlet:U', ['--last'])
    const folder = meshedDuct(box.path('new'))
    box.write('new/0/include/start', 'level 7; internalField uniform $level;')
    box.write('new/0/include/outlet', 'outlet { type fixedValue; value $internalField; }')
    const conditions = 'boundaryField { #include "include/outlet"\n ".*" { type zeroGradient; } }'
    for (const name of ['p', 'T'])
      writeFoamFile(
        folder,
        `0/${name}`,
        `#include "include/start"\n#inputMode protect\ndimensions [0 2 -2 0 0 0 0];\n${conditions}`,
        'volScalarField',
      )
    // The second starts from the files of the first.
    for (const time of ['0.025', '0.05']) {
      expect(box.json([...into, 'new']).into).toEqual([join('new', time)])
      expect(distance(entry(folder, `${time}/p`), entry(solved, '0.3/p'))).toBeLessThan(1e-9)
      expect(entry(folder, `${time}/p`, 'boundaryField.outlet.value')).toEqual([7])
      expect(entry(folder, `${time}/T`)).toEqual([7])
    }
    expect(entry(folder, '0.05/p', 'boundaryField.walls.value')).toHaveLength(55)
    expect(entry(folder, '0.05/U', 'boundaryField.outlet.value')).toHaveLength(36)
    // Our own reader takes the predicted values too.
    const [norm] = box.json(['pod', 'new/0.05/p', '--center', 'none', '--no-report']).singularValues
    expect(norm).toBeCloseTo(Math.hypot(...entry(solved, '0.3/p')), 8)
    expect(foam(folder, 'icoFoam')).toMatch(/^Time = 0.075$/m)
  })

  it.each([{ format: 'binary' }, { compressed: true }])(
    'writes into a solved case with %o',
    (options) => {
      const box = sandbox()
      const into = fitted(box, 'U,p')
      const folder = solveDuct(box.path('new'), { ...options, viscosity: 1 })
      const refused = box.run([...into, 'new', '--time', '0.2'])
      expect(refused.stderr).toMatch(/0\.2\/U(\.gz)? exists.*--force/)
      expect(existsSync(box.path('subspan-out'))).toBe(false)

      const { warnings } = box.json([...into, 'new', '--time', '0.1', '--time', '0.2', '--force'])
      expect(warnings.join()).toContain('startFrom startTime; startTime 0.2;')
      expect(readdirSync(join(folder, '0.2')).sort()).toEqual(['U', 'p', 'uniform'])
      edit(
        join(folder, 'system/controlDict'),
        /writeFormat.*/,
        'writeFormat ascii; writePrecision 12;',
      )
      foam(folder, 'foamFormatConvert', '-time', '0.1,0.2')
      for (const file of ['0.1/U', '0.2/U', '0.2/p'])
        expect(distance(entry(folder, file), entry(solved, file))).toBeLessThan(1e-9)
    },
  )

  it('puts a model of VTK exports on a renumbered mesh, in the order of components of OpenFOAM', () => {
    const box = sandbox()
    const into = fitted(box, 'cell:U,point:U,cell:R', [], 'export/*.vtk')
    const expected = box.path('expected')
    cpSync(solved, expected, { recursive: true })
    foam(expected, ...RENUMBER, '-time', '0.3')
    expect(entry(expected, '0.3/U')).not.toEqual(entry(solved, '0.3/U'))
    const {
      into: [written],
      warnings,
    } = box.json([...into, 'expected'])
    expect(warnings.join()).toContain('point:U (on points)')
    expect(readdirSync(box.path(written))).toEqual(['R', 'U', 'p'])
    for (const name of ['U', 'R'])
      expect(
        distance(entry(expected, `0.325/${name}`), entry(expected, `0.3/${name}`)),
      ).toBeLessThan(1e-6)
  })

  it('refuses what it cannot do, and writes nothing', () => {
    const box = sandbox()
    const into = fitted(box, 'U,p', ['--last'])
    meshedDuct(box.path('finer'), { cells: [5, 4, 4] })
    foam(meshedDuct(box.path('larger')), 'transformPoints', '-scale', '(2 1 1)')
    writeDuct(box.path('bare'))
    solveDuct(box.path('parallel'), { handler: 'uncollated', endTime: 0.1 })
    const before = readdirSync(box.path(), { recursive: true })
    for (const [args, message] of [
      [['finer'], 'it has 80 cells, and the model 60'],
      [['larger'], 'its 60 cells lie elsewhere'],
      [['bare'], 'blockMesh'],
      [['parallel'], 'reconstructPar'],
      [['absent'], 'no such folder'],
      [['finer', '--params', 'nu.csv'], 'one prediction'],
    ]) {
      const { status, stderr } = box.run([...into, ...args])
      expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) })
    }
    expect(readdirSync(box.path(), { recursive: true })).toEqual(before)
  })

  it('starts the obstacle example in under half the iterations, in the predicted shape', () => {
    const box = sandbox()
    function obstacle(name, speed, height) {
      const folder = box.path(name)
      const values = { speed, height, cells: 4 }
      cpSync(new URL('../../examples/obstacle/duct', import.meta.url), folder, { recursive: true })
      for (const file of ['Allrun', '0/U', 'system/controlDict', 'system/blockMeshDict'])
        edit(join(folder, file), /\{\{(\w+)\}\}/g, (_, key) => values[key])
      return folder
    }
    function meshed(name, height) {
      const folder = obstacle(name, 0.22, height)
      edit(join(folder, 'Allrun'), /^simpleFoam$/m, RENUMBER.join(' '))
      foam(folder, 'sh', 'Allrun')
      return folder
    }
    const points = [0.15, 0.2, 0.25].flatMap((speed) => [8, 10].map((height) => [speed, height]))
    for (const [k, point] of points.entries()) foam(obstacle(`run${k}`, ...point), 'sh', 'Allrun')
    box.write('points.csv', ['speed,height', ...points].join('\n'))
    box.json([
      'fit',
      'run?',
      '--field',
      'U,p',
      '--last',
      '--params',
      'points.csv',
      '--out',
      'm',
      '--no-report',
    ])

    const cold = foam(meshed('cold', 9.4), 'simpleFoam')
    // Its mesh is of another height than the prediction.
    const warm = meshed('warm', 7)
    edit(join(warm, 'system/controlDict'), /startFrom +latestTime/, 'startFrom startTime')
    const { warnings } = box.json([
      'predict',
      'm/model.rom',
      '--param',
      'speed=0.22',
      '--param',
      'height=9.4',
      '--into',
      'warm',
    ])
    expect(warnings.join()).toContain('"startFrom latestTime;"')
    appendFileSync(join(warm, 'system/controlDict'), 'startFrom latestTime;\n')
    const [, volume] = /Total volume = (\S+?)\.? /.exec(foam(warm, 'checkMesh', '-latestTime'))
    expect(1e9 * volume).toBeCloseTo(140 * 50 * 25 - 100 * 9.4, 0)
    const log = foam(warm, 'simpleFoam')
    expect(log).toContain('solution converged')
    expect(iterationsTo(1e-3, log)).toBeLessThan(iterationsTo(1e-3, cold) / 2)
    // The solver must rebuild its fluxes, so at a tight tolerance even an exact start saves only half.
    expect(iterationsTo(1e-5, log)).toBeLessThan(iterationsTo(1e-5, cold))
  }, 120_000)
})
