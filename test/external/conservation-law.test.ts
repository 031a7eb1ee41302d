// Final states from pressio-demoapps, whose schemes are typed in as its tests define them.
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { dataFile, describeWithData } from './data.fixture'

const ADVECTION = {
  domain: [[-1, 1]],
  cells: [200],
  fields: ['u'],
  flux: { x: ['u'] },
  waveSpeed: 1,
  boundary: 'periodic',
  initial: { u: 'sin(pi*x)' },
}

const burgersFlux = (speed) =>
  ['u', 'v'].map(
    (q) => `(${q}L*${speed}L + ${q}R*${speed}R + max(abs(${q}L), abs(${q}R))*(${q}L - ${q}R))/4`,
  )

const BURGERS = {
  domain: [
    [-1, 1],
    [-1, 1],
  ],
  cells: [20, 20],
  fields: ['u', 'v'],
  definitions: { pulse: '0.5*exp(-(x^2 + (y + 0.2)^2)/0.15)' },
  numericalFlux: { x: burgersFlux('u'), y: burgersFlux('v') },
  diffusion: [1e-5, 1e-5],
  boundary: 'periodic',
  initial: ['pulse', 'pulse'],
}

/** Rusanov's form, with the speed of the Roe-averaged state. */
function waterFlux(normal) {
  const velocity = `(sqrt(hL)*${normal}L + sqrt(hR)*${normal}R)/(sqrt(hL) + sqrt(hR))`
  const speed = `(abs(${velocity}) + sqrt(g*(hL + hR)/2))`
  return ['h', 'hu', 'hv'].map((q) => {
    const pressure = q === `h${normal}` ? 'pL + pR' : 0
    return `(${q}L*${normal}L + ${q}R*${normal}R + ${pressure} - ${speed}*(${q}R - ${q}L))/2`
  })
}

const WATER = {
  domain: [
    [-5, 5],
    [-5, 5],
  ],
  cells: [25, 25],
  parameters: { g: 9.8 },
  fields: ['h', 'hu', 'hv'],
  definitions: { u: 'hu/h', v: 'hv/h', p: 'g*h^2/2' },
  numericalFlux: { x: waterFlux('u'), y: waterFlux('v') },
  source: { hu: '3*v', hv: '-3*u' },
  boundary: 'wall',
  momentum: ['hu', 'hv'],
  initial: ['1 + exp(-(x - 1)^2 - (y - 1)^2)/8', 0, 0],
}

describeWithData('typed-in laws against pressio-demoapps', () => {
  it.each([
    ['1d_linear_advection_default_velocity_explicit', 'gold.txt', ADVECTION, 1e-3, 0.1, 1],
    ['2d_burgers_periodic_explicit', 'gold.txt', BURGERS, 0.01, 2, 1],
    ['2d_swe_slip_wall_explicit', 'h_gold.txt', WATER, 0.01, 2, 3],
  ])('matches %s', (folder, file, law, step, end, stride) => {
    const box = sandbox()
    const study = { model: { use: 'conservation-law', ...law }, time: { use: 'rk4', step, end } }
    box.json(['simulate', box.write('case.json', JSON.stringify(study)), '--out', 'out'])
    const { shape, data } = box.readNpy('out/states.npy')
    const final = data.slice(-shape[1]).filter((_, i) => i % stride === 0)
    const gold = readFileSync(dataFile('pressio-demoapps', folder, file), 'utf8')
      .trim()
      .split(/\s+/)
    expect(final).toHaveLength(gold.length)
    expect(Math.max(...final.map((value, i) => Math.abs(value - Number(gold[i]))))).toBeLessThan(
      1e-11,
    )
  })
})
