import { appendFileSync, readdirSync } from 'node:fs'
import { readContent } from '@subspan/core'
import { describe, expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import { foam, hasOpenFoam, writeDuct } from './openfoam.fixture'
import { open } from './vtk.fixture'

async function fieldsOf(path, named = false) {
  const file = (await open(path)).entries[0].asFields(named)
  return { file, ...Object.fromEntries(file.entries.map((entry) => [entry.name, entry])) }
}

function expectClose(found, wanted, digits = 9) {
  expect(found).toHaveLength(wanted.length)
  for (const [i, value] of [...wanted].entries()) expect(found[i]).toBeCloseTo(value, digits)
}

describe.skipIf(!pythonHas('pandas', 'openpyxl'))('pandas and openpyxl', () => {
  it('write snapshots in columns, in rows and in long form', async () => {
    const box = sandbox()
    const script = `
import json, numpy as np, pandas as pd
t, x = 0.1 * np.arange(1, 5), np.linspace(0, 3, 7)
p = np.sin(2 * x[:, None] - 5 * t)
pd.DataFrame(p).to_csv('counted.csv', index=False)
wide = pd.DataFrame(p, columns=t, index=pd.Index(x, name='x'))
wide.to_csv('wide.csv')
wide.to_csv('bare.csv', index=False)
wide.to_csv('german.csv', sep=';', decimal=',', encoding='utf-16')
wide.to_excel('wide.xlsx')
wide.T.rename_axis('time').to_csv('rows.csv')
long = wide.reset_index().melt('x', var_name='time', value_name='state')
long.to_csv('long.csv')
long.sample(frac=1, random_state=1).sort_values('x').to_csv('by-point.csv.gz', sep='\\t')
print(json.dumps(p.T.ravel().tolist()))`
    const wanted = python(box.path(), script)
    expectClose(readContent(await open(box.path('counted.csv')), 'matrix').data, wanted)
    for (const name of readdirSync(box.path()).filter((name) => name !== 'counted.csv')) {
      const { state } = await fieldsOf(box.path(name))
      expectClose(state.read(), wanted)
      expectClose(state.field.times, [0.1, 0.2, 0.3, 0.4])
    }
  })

  it('write tables of parameters as workbooks', async () => {
    const box = sandbox()
    const script = `
import datetime, openpyxl, pandas as pd
rows = [['case', 'speed', 'day'], ['1a', 1.5, datetime.date(2024, 3, 1)], ['<b>', 2e-7, datetime.date(2024, 3, 2)]]
frame = pd.DataFrame(rows[1:], columns=rows[0])
frame.to_excel('pandas.xlsx', startrow=2, startcol=1)
with pd.ExcelWriter('sheets.xlsx') as writer:
    for name in ['train', 'test']: frame.to_excel(writer, sheet_name=name)
book = openpyxl.Workbook()
book.active['A1'] = 'Notes on the sweep'
sheet = book.create_sheet('runs')
for row in [['Sweep'], [], rows[0], [None, 'm/s', None], *rows[1:]]: sheet.append(row)
book.save('openpyxl.xlsx')
sheet['B5'] = '=1+2'
book.save('formula.xlsx')`
    python(box.path(), script)
    for (const name of ['pandas.xlsx', 'openpyxl.xlsx']) {
      const { names, values, labels } = (await open(box.path(name))).entries[0].read()
      expect([names, [...values.data]]).toEqual([['speed'], [1.5, 2e-7]])
      expect(labels.map(({ cells }) => cells[1].slice(0, 10))).toEqual(['<b>', '2024-03-02'])
    }
    const { entries } = await open(box.path('sheets.xlsx'))
    expect(entries.map(({ name }) => name)).toEqual(['train', 'test'])
    await expect(open(box.path('formula.xlsx'))).rejects.toThrow(/formula in B5/)
  })
})

it.skipIf(!pythonHas('vtk'))("VTK's writer of tables gives points and vectors", async () => {
  const box = sandbox()
  const script = `
import vtk
table = vtk.vtkTable()
for name, rows in {'U': [(1, 2, 3), (4, 5, 6)], 'Points': [(0, 1, 2), (3, 5, 4)]}.items():
    array = vtk.vtkDoubleArray(); array.SetName(name); array.SetNumberOfComponents(3)
    for row in rows: array.InsertNextTuple(row)
    table.AddColumn(array)
writer = vtk.vtkDelimitedTextWriter(); writer.SetInputData(table); writer.SetFileName('a.csv'); writer.Write()`
  python(box.path(), script)
  const { file, U } = await fieldsOf(box.path('a.csv'))
  expect([...U.read()]).toEqual([1, 2, 3, 4, 5, 6])
  expect([...file.grid().points.data]).toEqual([0, 1, 2, 3, 5, 4])
})

const FUNCTIONS = `functions {
  probes { type probes; libs ("libsampling.so"); fields (p U);
    probeLocations ((0.31 0.42 0.33) (1.13 0.71 0.52)); }
  coeffs { type forceCoeffs; libs ("libforces.so"); patches (lid); rho rhoInf; rhoInf 1;
    liftDir (0 1 0); dragDir (1 0 0); pitchAxis (0 0 1); CofR (0 0 0); magUInf 1; lRef 1; Aref 1; }
  forces { type forces; libs ("libforces.so"); patches (lid); rho rhoInf; rhoInf 1; CofR (0 0 0); }
  mean { type surfaceFieldValue; libs ("libfieldFunctionObjects.so"); regionType patch; name lid;
    operation areaAverage; writeFields false; fields (p U); }
  lines { type sets; libs ("libsampling.so"); setFormat raw; interpolationScheme cell; fields (p U);
    sets (two_points { type cloud; axis xyz; points ((0.31 0.42 0.33) (1.13 0.71 0.52)); }); }
  walls { type surfaces; libs ("libsampling.so"); surfaceFormat raw; interpolationScheme cell;
    fields (U); surfaces (lid { type patch; patches (lid); }); }
}`

it.skipIf(!hasOpenFoam)("OpenFOAM's function objects agree with each other", async () => {
  const box = sandbox()
  writeDuct(box.path(), { endTime: 0.05 })
  appendFileSync(box.path('system/controlDict'), FUNCTIONS)
  for (const program of ['blockMesh', 'icoFoam']) foam(box.path(), program)
  const output = (path, named) => fieldsOf(box.path('postProcessing', path), named)

  // Cd = F_x / (rho U^2 A / 2).
  const { Cd } = await output('coeffs/0/coefficient.dat', true)
  const { total_x: drag } = await output('forces/0/force.dat', true)
  expect(Cd.field.times).toEqual([0.025, 0.05])
  expectClose(
    Cd.read(),
    drag.read().map((force) => 2 * force),
  )

  const lid = [1, 0, 0.3]
  const means = await output('mean/0/surfaceFieldValue.dat', true)
  expectClose(means['areaAverage(U)'].read(), [...lid, ...lid])
  const surface = await output('walls/0.05/U_lid.raw')
  expectClose(surface.U.read(), Array(15).fill(lid).flat())

  for (const name of ['p', 'U']) {
    const probes = await output(`probes/0/${name}`)
    const sample = await output(`lines/0.05/two_points_${name}.xy`)
    const values = sample[name].read()
    expectClose(probes.state.read().slice(-values.length), values)
    expectClose(probes.file.grid().points.data, sample.file.grid().points.data)
  }
})
