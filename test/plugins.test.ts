import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { sandbox } from './cli.fixture'

const ZOD = new URL('../node_modules/zod/index.js', import.meta.url).href

/** dx/dt = -SCALE rate x, with SCALE in a second file. */
const PLUGIN = `
import * as z from '${ZOD}'
import { SCALE } from './scale.js'
const create = (parameters) => {
  let { rate } = parameters
  return {
    size: 1,
    fields: [{ name: 'x', offset: 0, stride: 1, count: 1 }],
    parameters,
    setParameters(values) { rate = values.rate },
    initialState: (out) => out.fill(1),
    rate(_time, x, out) { out[0] = -SCALE * rate * x[0] },
  }
}
const options = z.strictObject({ rate: z.number().default(1) })
export default {
  name: 'decay', version: '1.0.0', apiVersion: 1,
  register: (registrar) => registrar.add({ name: 'model' }, { id: 'decay', summary: 'Decays.', options, create }),
}`

function project(plugins) {
  const box = sandbox()
  box.write(
    'study/decay/package.json',
    '{ "name": "decay", "type": "module", "exports": "./index.js" }',
  )
  box.write('study/decay/index.js', PLUGIN)
  box.write('study/decay/scale.js', 'export const SCALE = 1')
  const lines = [
    'model: decay',
    `plugins: ${plugins}`,
    'time: { use: rk4, step: 0.01, end: 1 }',
    'parameters: { train: [{ rate: 1 }, { rate: 2 }] }',
    'roms: { small: { projection: galerkin } }',
  ]
  return { ...box, file: box.write('study/case.yaml', lines.join('\n')) }
}

test("a case's plugins are found from its folder, and reach the workers and the cache key", () => {
  const { run, write, file } = project('[./decay]')
  const train = (jobs) => {
    const { status, stderr } = run(['train', file, '--jobs', jobs])
    expect(status, stderr).toBe(0)
    return stderr
  }
  expect(train('2')).not.toMatch(/from the cache/)
  expect(train('1')).toMatch(/2 of 2 .* from the cache/)
  write('study/decay/scale.js', 'export const SCALE = 2')
  expect(train('1')).not.toMatch(/from the cache/)
})

test('the case that auto writes still finds them', () => {
  const { json, file } = project('[./decay]')
  json(['auto', file, '--tolerance', '0.01', '--jobs', '1', '--no-report', '--out', 'deep/out'])
  expect(json(['simulate', 'deep/out/model.yaml']).status).toBe('ok')
})

test('a plugin that is named twice loads once', () => {
  const { json, readNpy, file } = project('[./decay]')
  json(['simulate', file, '--plugin', 'study/decay/index.js', '--out', 'out'])
  expect(readNpy('out/states.npy').data.at(-1)).toBeCloseTo(Math.exp(-1), 8)
})

test.each([
  ['[./decay, ./absent.js]', /case.yaml:2: plugins\[1\]: The plugin ".\/absent.js" was not found/],
  ['decay', /case.yaml:2: plugins: This is not a list/],
])('"plugins: %s" is refused at its line', (plugins, message) => {
  const { run, file } = project(plugins)
  expect(run(['simulate', file])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  })
})

test('init names a plugin after its folder, and overwrites nothing', () => {
  const { run, json, write, path } = sandbox()
  json(['init', 'plugin', 'heat'])
  expect(JSON.parse(readFileSync(path('heat/package.json'), 'utf8')).name).toBe('heat')
  write('case.yaml', 'mine')
  expect(run(['init', 'case']).status).toBe(2)
  expect(readFileSync(path('case.yaml'), 'utf8')).toBe('mine')
})
