import { zipSync } from 'fflate'
import { expect, it } from 'vitest'
import { open, read } from '../files.fixture'
import { countRefusals, expectSafeWhenDamaged, mutate } from '../mutations.fixture'

const link = (id, kind, target) => `<Relationship Id="${id}" Type="a/${kind}" Target="${target}"/>`

function parts(...sheets) {
  const each = (write) => sheets.map((_, k) => write(k)).join('')
  return {
    'xl/workbook.xml': `<x:workbook><x:sheets>${each((k) => `<x:sheet name="S${k}" r:id="r${k}"/>`)}</x:sheets></x:workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('s', 'sharedStrings', '/xl/s.xml')}${each((k) => link(`r${k}`, 'worksheet', `${k}.xml`))}</Relationships>`,
    'xl/s.xml': '<sst><si><r><t>a &amp;</t></r><r><t xml:space="preserve"> b</t></r></si></sst>',
    ...Object.fromEntries(
      sheets.map((rows, k) => [`xl/${k}.xml`, `<sheetData>${rows}</sheetData>`]),
    ),
  }
}
const zipped = (files) =>
  zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  )

const TEXT = '<row><c t="s"><v>0</v></c></row>'
const SHEET = `<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2" t="inlineStr"><is><t>c, d</t></is></c></row>
  <row r="4"><c r="A4" s="1"/><c r="B4"><v>1.5</v></c><c r="D4"><f>2*B4</f><v>3</v></c></row>`

it('reads strings, sparse cells and the cached values of formulas', async () => {
  const { names, values } = await read(zipped(parts(TEXT, SHEET)), 'table')
  expect([names, [...values.data]]).toEqual([
    ['a & b', 'c, d'],
    [1.5, 3],
  ])
})

it('names the sheets only if several hold numbers', async () => {
  const namesOf = async (...sheets) =>
    (await open(zipped(parts(...sheets)))).entries.map(({ name }) => name)
  expect(await namesOf(SHEET, TEXT)).toEqual(['table'])
  expect(await namesOf(SHEET, TEXT, SHEET)).toEqual(['S0', 'S2'])
})

it('refuses a formula that has no value', async () => {
  const file = zipped(parts(SHEET.replace('<v>3</v>', '<v/>')))
  await expect(open(file)).rejects.toThrow(/formula in D4/)
})

it('gives a result or an input error for a damaged archive or part', async () => {
  const files = parts(SHEET)
  const names = Object.keys(files)
  await expectSafeWhenDamaged({ file: zipped(files) })
  const refused = await countRefusals((random, k) => {
    const name = names[k % names.length]
    return open(zipped({ ...files, [name]: mutate(files[name], random) }))
  })
  expect(refused).toBeGreaterThan(0)
})
