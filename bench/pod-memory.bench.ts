// Peak memory and growth of `subspan pod`, as whole processes. It writes 4 GB to the temp folder.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { selectBackend } from '@subspan/linalg/node'
import { formatSeconds, report } from './measure'
import { fallingValues, largestDifference, snapshotBlocks, writeSnapshots } from './pod-snapshots'

interface PodRun {
  readonly singularValues: number[]
  readonly errorBounds: number[]
  readonly megabytes: number
  readonly seconds: number
}

// Linux passes the parent's peak on to `maxRSS`, but not to the figure in /proc.
const PRINT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from 'node:fs'
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage()
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''
    const kibibytes = /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS
    const seconds = (userCPUTime + systemCPUTime) / 1e6
    console.error(JSON.stringify({ megabytes: (1024 * kibibytes) / 1e6, seconds }))
  })`)}`
const STREAMED = ['--modes', '20', '--memory', '512MB']

const folder = mkdtempSync(join(tmpdir(), 'subspan-bench-'))
const file = join(folder, 'snapshots.npy')

function generate(rows: number, cols: number, values: Float64Array): void {
  writeSnapshots(file, rows, cols, snapshotBlocks(selectBackend(), rows, cols, values, 20))
}

function runPod(...flags: string[]): PodRun {
  const command = ['apps/runner/dist/cli.js', 'pod', file, '--snapshots', 'rows', '--json']
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', PRINT_USAGE, ...command, '--out', join(folder, 'out'), ...flags],
    { encoding: 'utf8' },
  )
  if (status !== 0) throw new Error(`subspan pod failed:\n${stderr}`)
  return { ...JSON.parse(stdout), ...JSON.parse(stderr.slice(stderr.lastIndexOf('{'))) }
}

try {
  generate(82_561, 3, fallingValues(3))
  report('peak MB for 82,561 x 3', runPod().megabytes, { atMost: 250 })

  const exact = fallingValues(40)
  generate(100_000, 500, exact)
  const tenth = runPod(...STREAMED)
  generate(1_000_000, 500, exact)
  const streamed = runPod(...STREAMED)
  const inMemory = runPod('--modes', '20')
  const times = `${formatSeconds(streamed.seconds)} against ${formatSeconds(tenth.seconds)}`
  const bound = { atMost: Number(Math.min(...streamed.errorBounds).toPrecision(2)) }
  report('peak MB for 4 GB with --memory 512MB', streamed.megabytes, { atMost: 800 })
  report('peak MB for 4 GB in memory', inMemory.megabytes, {}, formatSeconds(inMemory.seconds))
  report('CPU time for ten times the rows', streamed.seconds / tenth.seconds, { atMost: 12 }, times)
  for (const [name, values] of [
    ['in-memory', inMemory.singularValues],
    ['exact', exact],
  ] as const) {
    report(
      `distance from the ${name} singular values`,
      largestDifference(streamed.singularValues, values),
      bound,
    )
  }
} finally {
  rmSync(folder, { recursive: true })
}
