import { expect, it } from 'vitest'
import { sandbox } from '../cli.fixture'
import { python, pythonHas } from '../python.fixture'
import { dataFile, describeWithData } from './data.fixture'

describeWithData('fit', () => {
  const withSciPy = it.skipIf(!pythonHas('scipy', 'h5py'))

  withSciPy(
    "predicts held-back airfoil cases as well as SciPy's RBFInterpolator",
    () => {
      const box = sandbox()
      python(
        box.path(),
        `
import h5py, numpy as np
data = h5py.File(${JSON.stringify(dataFile('pyloworder', 'AIRFOIL.h5'))})['DATASET']
cp = data['FIELDS/cp/value'][:].T.astype(float)
points = np.column_stack([data[f'VARIABLES/{name}/value'][:] for name in ('AoA', 'Re')]).astype(float)
held = np.random.default_rng(0).permutation(len(cp)) < len(cp) // 5
for name, rows in (('train', ~held), ('test', held)):
    np.save(name, cp[rows])
    np.savetxt(name + '.csv', points[rows], delimiter=',', header='AoA,Re', comments='')`,
      )
      box.json(['fit', 'train.npy', '--params', 'train.csv', '--modes', '20', '--out', 'fit'])
      box.json(['predict', 'fit/model.rom', '--params', 'test.csv', '--out', 'out'])
      const { ours, scipy } = python(
        box.path(),
        `
import json, numpy as np
from scipy.interpolate import RBFInterpolator
train, test = np.load('train.npy'), np.load('test.npy')
known, wanted = (np.loadtxt(name + '.csv', delimiter=',', skiprows=1) for name in ('train', 'test'))
scaled = lambda points: (points - known.mean(0)) / known.std(0)
modes = np.linalg.svd(train, full_matrices=False)[2][:20]
theirs = RBFInterpolator(scaled(known), train @ modes.T)(scaled(wanted)) @ modes
error = lambda states: np.linalg.norm(states - test) / np.linalg.norm(test)
print(json.dumps({'ours': error(np.load('out/states.npy')), 'scipy': error(theirs)}))`,
      )
      expect(ours).toBeLessThan(1.1 * scipy)
    },
    60_000,
  )

  withSciPy(
    "reproduces Burgers' equation to 1% by operator inference with 8 modes",
    () => {
      const box = sandbox()
      const file = dataFile('pysindy', 'burgers.mat')
      const flags = ['--times', `${file}:t`, '--modes', '8', '--method', 'operator-inference']
      const { error } = box.json(['fit', `${file}:usol`, ...flags, '--out', 'fit'])
      box.json(['predict', 'fit/model.rom', '--out', 'out'])
      const measured = python(
        box.path(),
        `
import numpy as np, scipy.io
exact = scipy.io.loadmat(${JSON.stringify(file)})['usol'].real.T
print(np.linalg.norm(np.load('out/states.npy') - exact) / np.linalg.norm(exact))`,
      )
      expect(measured).toBeLessThan(0.01)
      expect(error.training).toBeCloseTo(measured, 10)
    },
    60_000,
  )
})

describeWithData('matrices', () => {
  it('gives the amplitude of the nine-mode cylinder wake', () => {
    const box = sandbox()
    const file = dataFile('pysindy', 'galerkin9.mat')
    const initial = [1e-3, ...Array(8).fill(0)]
    const model = { use: 'matrices', A: `${file}:L`, Q: `${file}:Q`, initial }
    const time = { use: 'rk4', step: 0.02, end: 299.9, saveEvery: 5 }
    box.write('wake.json', JSON.stringify({ model, time }))
    box.json(['simulate', 'wake.json', '--out', 'out'])
    const late = box.readNpy('out/states.npy').data.subarray(9 * 2500)
    let sum = 0
    for (let j = 0; j < 500; j++) sum += Math.hypot(late[9 * j], late[9 * j + 1])
    expect(sum / 500).toBeCloseTo(2.292, 3)
  })
})
