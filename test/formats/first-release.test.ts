import { expect, test } from 'vitest'
import { firstReleaseProgram } from './first-release.fixture'

test('a program of the first release gives what it gave then', async () => {
  const close = (value) => expect.closeTo(value, 9)
  expect(await firstReleaseProgram()).toEqual({
    mean: close(1.1086260755881077),
    slope: close(0.3900210303694103),
    firstCell: close(1.3003944781134966),
    compared: close(0.00011301885138796732),
    row: close(1.1575876586731082),
    run: ['ok', 8, 24, close(0.00011301885138796732), close(0.00010955438593207853)],
    search: [true, 0.05, 4],
    warnings: [],
  })
})
