import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { dataFile, describeWithData } from './data.fixture'

const annulus = (boundary) => `
model:
  use: convection-diffusion-reaction
  mesh: { file: ${JSON.stringify(dataFile('scikit-fem', 'annulus.msh'))} }
  degree: 2
  parameters: { nu: 0.02 }
  diffusion: nu
  velocity: [-y, x]
  supg: true
  boundary: ${boundary}
time: { use: bdf2, step: 0.05, end: 3 }
parameters: { train: [{ nu: 0.01 }, { nu: 0.04 }], test: [{ nu: 0.02 }] }
basis: { use: pod, modes: 16, center: initial, innerProduct: l2 }
roms:
  tensor: { projection: tensor-galerkin }
  sampled: { projection: lspg, hyperreduction: { use: sns, modes: 24, samples: 100 } }
`

describeWithData('transport on a Gmsh mesh', () => {
  it('runs and reduces from a case file alone', () => {
    const { json, write } = sandbox()
    const file = write('case.yaml', annulus('{ inter: { value: 1 + 10*x }, exter: { flux: 0 } }'))
    const { unknowns, runs } = json(['run', file, '--out', 'out', '--jobs', '1', '--no-report'])
    // 60 vertices and 158 edges.
    expect(unknowns).toBe(218)
    expect(runs.map(({ status }) => status)).toEqual(['ok', 'ok'])
    for (const { error } of runs) expect(error.relative).toBeLessThan(0.01)
    expect(json(['predict', 'out/tensor.rom', '--param', 'nu=0.03']).status).toBe('ok')
  })

  it('names a boundary without a condition, and lists the tags', () => {
    const { run, write } = sandbox()
    const { status, stderr } = run([
      'simulate',
      write('case.yaml', annulus('{ inter: { value: 1 } }')),
    ])
    expect(status).toBe(2)
    expect(stderr).toMatch(/"exter" has no condition[\s\S]*exter, inter/)
  })
})
