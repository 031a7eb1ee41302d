import { expect, it } from 'vitest'
import { open } from '../files.fixture'
import { expectSafeWhenDamaged } from '../mutations.fixture'

const section = (name, ...lines) => `$${name}\n${lines.join('\n')}\n$End${name}\n`
const FORMAT = section('MeshFormat', '2.2 0 8')
const MESH =
  FORMAT +
  section('Nodes', 4, '1 0 0 0', '2 1 0 0', '3 0 1 0', '4 1 1 0') +
  section('Elements', 2, '1 2 0 1 2 3', '2 2 0 2 4 3')
const view = (kind, time, step, ...rows) =>
  section(kind, 1, '"p"', 1, time, 3, step, 1, rows.length, ...rows)
const CORNERS = MESH + view('ElementNodeData', 0, 0, '1 3 10 20 30', '2 3 40 50 30')

async function field(content) {
  const entry = (await open(content)).entries.find(({ name }) => name === 'p')
  return { ...entry.field, note: entry.note, values: [...entry.read()] }
}

it('averages values at the nodes of elements, and says so', async () => {
  expect(await field(CORNERS)).toMatchObject({
    location: 'point',
    values: [10, 30, 30, 50],
    note: expect.stringMatching(/mean/),
  })
})

it('lists a view without a mesh in the order of its tags', async () => {
  const content = FORMAT + view('NodeData', 2, 0, '10 3', '2 1', '9 2')
  expect(await field(content)).toMatchObject({ times: [2], values: [1, 2, 3] })
  expect((await open(content)).grid).toBeUndefined()
})

it('joins the sections of a step, orders steps by time, and leaves NaN where none is given', async () => {
  const sections = [
    [0.5, 0, '1 1'],
    [0.25, 0, '2 4'],
    [0.5, 0, '2 2'],
  ].map((one) => view('ElementData', ...one))
  expect(await field(MESH + sections.join(''))).toMatchObject({
    times: [0.25, 0.5],
    values: [NaN, 4, 1, 2],
  })
})

it('reads steps that each repeat the mesh', async () => {
  const steps = [1, 2].map((time) => MESH + view('ElementData', time, 0, `1 ${time}`, '2 7'))
  expect(await field(steps.join(''))).toMatchObject({ times: [1, 2], values: [1, 7, 2, 7] })
})

it('counts steps that all have one time', async () => {
  const steps = [0, 1].map((step) => view('NodeData', 0, step, `1 ${step + 5}`))
  expect(await field(FORMAT + steps.join(''))).toMatchObject({ times: [0, 1], values: [5, 6] })
})

it('damage to a view gives a result or an input error', () =>
  expectSafeWhenDamaged({ file: CORNERS }))
