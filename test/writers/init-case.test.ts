import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { sandbox } from '../cli.fixture'
import { hasOpenFoam, solveDuct, writeDuct, writeFoamFile } from './openfoam.fixture'

const OBSTACLE = new URL('../../examples/obstacle/', import.meta.url)

const read = (path) => readFileSync(path, 'utf8')
const stamps = (folder) =>
  ['.', ...readdirSync(folder, { recursive: true })].map((name) => [
    name,
    statSync(join(folder, name)).mtimeMs,
  ])

describe('init case FOLDER', () => {
  it('finds what the obstacle example says by hand, and leaves the folder alone', () => {
    const { json, path } = sandbox()
    cpSync(new URL('duct', OBSTACLE), path('cases/my: duct'), { recursive: true })
    const before = stamps(path('cases/my: duct'))
    expect(json(['init', 'case', 'cases/my: duct/']).files[0]).toBe('cases/my: duct.yaml')
    const { model } = parse(read(path('cases/my: duct.yaml')))
    const byHand = parse(read(new URL('case.yaml', OBSTACLE))).model
    expect(model).toMatchObject({
      use: 'batch',
      template: './my: duct',
      run: ['sh', './Allrun'],
      results: byHand.results,
      outputs: byHand.outputs,
    })
    expect(Object.keys(model.parameters).sort()).toEqual(Object.keys(byHand.parameters).sort())
    expect(stamps(path('cases/my: duct'))).toEqual(before)
  })

  it('shows where placeholders could go, and takes only the fields of the turbulence model', () => {
    const { run, path } = sandbox()
    const folder = writeDuct(path('duct'))
    const turbulence = 'simulationType RAS; RAS { RASModel kOmegaSST; }'
    writeFoamFile(folder, 'constant/turbulenceProperties', turbulence)
    for (const name of ['k', 'omega', 'epsilon'])
      writeFoamFile(folder, `0/${name}`, 'internalField uniform 1;', 'volScalarField')
    expect(run(['init', 'case', 'duct', '--out', 'study']).stderr).not.toContain('warning')
    const text = read(path('study/duct.yaml'))
    expect(text).toContain('velocity on inlet is (0.2 0 0) in 0/U; write ({{speed}} 0 0)')
    expect(text).toContain('viscosity is 0.05 in constant/transportProperties')
    const { model } = parse(text)
    expect(model.template).toBe('../duct')
    expect(model.results).toEqual({
      path: '.',
      fields: ['U', 'k', 'omega', 'p'],
      weights: 'volumes',
    })
  })

  it('replaces nothing, and writes nothing into the folder', () => {
    const { run, path, write } = sandbox()
    writeDuct(path('duct'))
    write('duct.yaml', 'mine')
    expect(run(['init', 'case', 'duct']).stderr).toContain('duct.yaml exists')
    expect(read(path('duct.yaml'))).toBe('mine')
    expect(run(['init', 'case', 'duct', '--out', 'duct/in']).stderr).toContain('cannot lie in duct')
    expect(existsSync(path('duct/in'))).toBe(false)
  })

  it('takes any other folder for the name of a starter', () => {
    const { json, path, write } = sandbox()
    write('notes/a.txt', '')
    json(['init', 'case', 'notes'])
    expect(parse(read(path('notes.yaml'))).model.use).toBe('burgers')
  })

  it.skipIf(!hasOpenFoam)('warns of old results, and its case runs once they are gone', () => {
    const { run, json, path } = sandbox()
    const folder = solveDuct(path('duct'), { functions: true })
    const drag = read(join(folder, 'postProcessing/coeffs/0/coefficient.dat'))
      .trim()
      .split('\n')
      .at(-1)
      .split(/\s+/)[1]
    writeFoamFile(folder, 'constant/transportProperties', 'nu {{nu}};')
    const old = ['0.1', '0.2', '0.3', 'postProcessing']
    expect(run(['init', 'case', 'duct']).stderr).toContain(`old results (${old.join(', ')})`)
    for (const name of old) rmSync(join(folder, name), { recursive: true })
    const result = json([
      'simulate',
      'duct.yaml',
      '--set',
      'model.parameters.nu=0.05',
      '--jobs',
      '1',
    ])
    expect(result.outputs.drag).toBeCloseTo(Number(drag), 9)
  })
})
