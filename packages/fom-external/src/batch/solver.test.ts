import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { InputError } from '@subspan/core'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { workspace } from './batch.fixture'
import { formatValue } from './placeholders'
import { runName } from './run-folder'

const read = (...path) => fs.readFileSync(join(...path))
const modeOf = (...path) => fs.statSync(join(...path)).mode & 0o777

async function refusal(promise) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  )
  expect(InputError.is(error)).toBe(true)
  return error.message
}

describe('options', () => {
  it('reads results by the keys of a dataset', async () => {
    const { create } = workspace()
    expect((await create()).results).toEqual({ snapshots: '.' })
    const outputs = { drag: 'forces.dat:Cd' }
    const results = { path: ['u*.vtu'], fields: ['U', 'p'], last: true }
    expect((await create({ results, outputs })).results).toEqual({
      snapshots: ['u*.vtu'],
      field: ['U', 'p'],
      last: true,
      outputs,
    })
  })

  it.each([
    [{ results: { field: 'U', fields: 'p' } }, /results.field: This is the same/],
    [{ results: { path: '/data/u.npy' } }, /every run the same results/],
    [{ converged: '(' }, /converged: Invalid regular expression/],
    [{ run: [''] }, /names no program/],
    [{ run: ['solve', '{{sped}}'] }, /run\[1\]: The placeholder \{\{sped\}\} is unknown/],
    [{ parameters: { speed: 1 } }, /parameters.speed: .* is unused/],
  ])('refuses %j', async (options, message) => {
    expect(await refusal(workspace().create(options))).toMatch(message)
  })

  it('names the file and line of an unknown placeholder', async () => {
    const { create, template } = workspace({ '0/U': 'a {{speed}}\r\n\r\nb {{ sped }}' })
    const message = await refusal(create({ parameters: { speed: 1 } }))
    expect(message).toContain(`${join(template, '0/U')}:3: The placeholder {{sped}} is unknown`)
  })

  it('refuses a template that is no folder', async () => {
    const { create, root } = workspace()
    expect(await refusal(create({ template: join(root, 'absent') }))).toMatch(/no folder/)
  })
})

describe('values', () => {
  it('are written at full precision', () => {
    const numbers = fc.double({ noNaN: true, noDefaultInfinity: true })
    const isExact = (value) => Number(formatValue(value)) === value
    fc.assert(fc.property(numbers, isExact), { seed: 1 })
    expect([10, -0, 1e6, -2e-7, 0.1 + 0.2].map(formatValue)).toEqual([
      '10',
      '0',
      '1000000',
      '-2.0e-7',
      '0.30000000000000004',
    ])
  })

  it('name the folder, with a hash if they are long', () => {
    expect(runName({ width: 0.3, speed: 10 })).toBe('speed=10,width=0.3')
    const many = Object.fromEntries([...'abcdefghijklmnop'].map((name) => [name, 1 / 3]))
    expect(runName(many)).toHaveLength(100)
    expect(runName({ ...many, p: 0 })).not.toBe(runName(many))
  })
})

describe('the digest', () => {
  it('follows what makes a run, and nothing else', async () => {
    const { create, write, template } = workspace({ input: 'a' })
    const digestWith = async (options) => (await create(options)).digest
    const first = await digestWith()
    fs.utimesSync(join(template, 'input'), 1, 1)
    expect(await digestWith({ timeout: 5, results: { last: true }, outputs: { a: 'b' } })).toBe(
      first,
    )
    const others = [{ run: ['false'] }, { env: { A: 1 } }, { converged: 'done' }]
    const digests = [first, ...(await Promise.all(others.map(digestWith)))]
    for (const change of [
      () => write('input', 'b'),
      () => fs.chmodSync(join(template, 'input'), 0o755),
      () => fs.renameSync(join(template, 'input'), join(template, 'other')),
    ]) {
      change()
      digests.push(await digestWith())
    }
    expect(new Set(digests).size).toBe(7)
  })
})

describe.skipIf(process.platform === 'win32')('a copy', () => {
  it('has the values, and otherwise the same bytes and modes', async () => {
    const foreign = `$\{{ x }} {{1,2}} a{b{c}} {{a b}}`
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
    const filesWith = (value) => ({
      'deep/utf8': Buffer.from(`\ufeffµ ${value}\r\n{${value}}\n${foreign}`),
      latin1: Buffer.from(`µ ${value}\r`, 'latin1'),
      little: utf16(`µ ${value}\r\n`),
      big: utf16(`µ ${value}\r\n`).swap16(),
      straddling: Buffer.from(`${' '.repeat(2 ** 20 - 1)}${value}`),
      binary: Buffer.from('{{speed}} {{other}}\0'),
      empty: Buffer.alloc(0),
      Allrun: Buffer.from(`#!/bin/sh\necho ${value} "$1" "$NU"; echo "$PWD" >&2; cat`),
    })
    const { create, template, runs } = workspace(filesWith('{{ speed }}'))
    fs.mkdirSync(join(template, 'out'))
    fs.chmodSync(join(template, 'Allrun'), 0o555)
    fs.chmodSync(join(template, 'binary'), 0o440)
    fs.chmodSync(join(template, 'out'), 0o555)
    const solver = await create({
      run: ['./Allrun', '{{speed}}; $HOME'],
      env: { NU: '{{nu}}' },
      parameters: { speed: 1, nu: 0.5 },
    })
    expect(await solver.find({ speed: 12 }, runs)).toBeUndefined()
    const run = await solver.run({ speed: 12 }, runs)

    expect(basename(run.folder)).toBe('nu=0.5,speed=12')
    expect(dirname(run.folder)).toBe(join(runs, `duct-${solver.digest.slice(0, 12)}`))
    expect(String(read(run.log))).toBe(`12 12; $HOME 0.5\n${run.folder}\n`)
    for (const [name, bytes] of Object.entries(filesWith('12')))
      expect(read(run.folder, name).equals(bytes), name).toBe(true)
    const modes = ['Allrun', 'binary', 'out'].map((name) => modeOf(run.folder, name))
    expect(modes).toEqual([0o755, 0o640, 0o755])
    expect(await solver.find({ speed: 12, nu: 0.5 }, runs)).toEqual(run)
    expect(await refusal(solver.run({ sped: 1 }, runs))).toMatch(/no parameter "sped"/)
  })

  it('has no link through which a run could write elsewhere', async () => {
    const { create, template, root, runs } = workspace({ 'real/a': 'a' })
    fs.mkdirSync(join(root, 'mesh'))
    fs.writeFileSync(join(root, 'mesh/points'), 'p')
    fs.symlinkSync(join(template, 'real/a'), join(root, 'mesh/back'))
    const links = {
      absolute: join(template, 'real/a'),
      roundabout: '../duct/real',
      later: join(template, 'real/new'),
      mesh: '../mesh',
    }
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(template, name))
    const script =
      'for f in absolute roundabout/a later mesh/points mesh/back; do printf + >>$f; done'
    const options = { run: ['sh', '-c', script] }
    const solver = await create(options)
    const { folder } = await solver.run({}, runs)

    const written = ['real/a', 'real/new', 'mesh/points'].map((name) => String(read(folder, name)))
    expect(written).toEqual(['a+++', '+', 'p+'])
    expect(fs.readdirSync(join(template, 'real'))).toEqual(['a'])
    expect(`${read(template, 'real/a')}${read(root, 'mesh/points')}`).toBe('ap')
    fs.writeFileSync(join(root, 'mesh/points'), 'q')
    expect((await create(options)).digest).not.toBe(solver.digest)
  })

  it.each([
    ['..', /holds the link itself/],
    ['../absent', /does not exist/],
    ['link', /too many symbolic links/],
  ])('is refused for a link to %s', async (target, message) => {
    const { create, template } = workspace()
    fs.symlinkSync(target, join(template, 'link'))
    expect(await refusal(create())).toMatch(message)
  })

  it('leaves out the runs, cache and results that lie in the template', async () => {
    const { create, template, write } = workspace({ input: '{{a}}' })
    vi.stubEnv('SUBSPAN_CACHE', join(template, 'my/cache'))
    const options = { parameters: { a: 1 } }
    const { digest, run } = await create(options)
    await run({}, join(template, 'my/runs'))
    for (const name of ['.git', '.subspan-cache', 'subspan-out', 'my/cache'])
      write(`${name}/file`, '{{b}}')
    const again = await create(options)
    vi.unstubAllEnvs()
    expect(again.digest).toBe(digest)
    const { folder } = await again.run({ a: 2 }, join(template, 'my/runs'))
    expect(fs.readdirSync(folder).sort()).toEqual(['.subspan-done', 'input', 'log.subspan'])
  })

  it('is refused once the template has changed', async () => {
    const { create, write, runs } = workspace({ mesh: 'coarse' })
    const solver = await create()
    write('mesh', 'fine')
    expect(await refusal(solver.run({}, runs))).toMatch(/mesh: This file .* has changed/)
  })
})
