// Whole processes beside a bare `node -e 0`, on the wall clock. They take turns, and medians count.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import {
  CLI,
  formatSeconds,
  median,
  report,
  runProcess,
  runSubspan,
  TARGETS,
  type Target,
} from './measure'

interface Timed {
  readonly name: string
  readonly args: readonly string[]
  readonly env?: NodeJS.ProcessEnv
  readonly target?: Target
}

const TURNS = 15

// Each would slow every start of Node, and so flatter the ratios.
for (const name of ['NODE_EXTRA_CA_CERTS', 'NODE_OPTIONS']) delete process.env[name]

const folder = mkdtempSync(join(tmpdir(), 'subspan-bench-'))

function predictions(example: string, rom: string, target?: Target): Timed[] {
  const train = ['train', example, '--out', folder, '--quiet', '--no-cache']
  execFileSync(process.execPath, [CLI, ...train], { stdio: 'ignore' })
  const args = ['predict', join(folder, `${rom}.rom`), '--json', '--out', join(folder, 'out')]
  const name = `predict ${example}, ${rom}`
  const env = { SUBSPAN_BACKEND: 'wasm' }
  return [
    { name, args, target },
    { name: `${name}, without OpenBLAS`, args, env, target },
  ]
}

/** Not through `runProcess`, whose measuring of memory would add to both sides. */
function runNode(
  args: readonly string[],
  env?: NodeJS.ProcessEnv,
): { seconds: number; solve: number } {
  const start = performance.now()
  const output = execFileSync(process.execPath, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    stdio: 'pipe',
  })
  const seconds = (performance.now() - start) / 1000
  return { seconds, solve: args.includes('--json') ? JSON.parse(output).seconds.solve : 0 }
}

try {
  const commands: Timed[] = [
    { name: '--help', args: ['--help'], target: TARGETS.help },
    ...predictions('burgers', 'sns', TARGETS.predict),
    ...predictions('thermal-block', 'bounded', TARGETS.predict),
  ]
  // This also leaves each command's bytecode in the cache, as any first run does.
  runProcess(process.execPath, ['-e', '0'], { label: 'node -e 0' })
  for (const { args, env } of commands) runSubspan(args, { env })

  const turns = Array.from({ length: TURNS }, () => ({
    bare: runNode(['-e', '0']).seconds,
    runs: commands.map(({ args, env }) => runNode([CLI, ...args], env)),
  }))
  const bare = median(turns.map((turn) => turn.bare))
  for (const [k, { name, target }] of commands.entries()) {
    const seconds = median(turns.map(({ runs }) => runs[k].seconds))
    const solve = median(turns.map(({ runs }) => runs[k].solve))
    const split = solve > 0 ? `, of which the solve is ${formatSeconds(solve)},` : ''
    const times = `${formatSeconds(seconds)}${split} against ${formatSeconds(bare)}`
    report(`${name}, time over that of node -e 0`, seconds / bare, target, times)
  }
} finally {
  rmSync(folder, { recursive: true })
}
