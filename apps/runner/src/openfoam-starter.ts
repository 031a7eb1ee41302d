// `init case FOLDER`: the text of a `batch` case for an OpenFOAM folder.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { type DataSource, InputError } from '@subspan/core'
import { PLACEHOLDER } from '@subspan/fom-external/internal'
import { type CaseSurvey, surveyCase } from '@subspan/io/internal'
import { folderSource } from '@subspan/study/node/internal'

interface OpenFoamStarter {
  readonly text: string
  readonly next: string
  readonly warnings: readonly string[]
}

/** The names of the placeholders, each with the files that hold it. */
type Placeholders = ReadonlyMap<string, readonly string[]>

const NOT_SEARCHED = ['.git', '.subspan-cache', 'subspan-out', 'polyMesh']
/** Larger files are meshes and results, which nobody edits. */
const LARGEST_SEARCHED = 2 ** 24
const DEBIAN_HOME = '/usr/share/openfoam'

/** As a YAML scalar, within brackets too. */
function quoted(text: string): string {
  const isPlain =
    /^[A-Za-z][\w./-]*$|^\.\.?\/[\w./-]+$/.test(text) && !/^(true|false|null)$/i.test(text)
  return isPlain ? text : JSON.stringify(text)
}

function list(items: readonly string[]): string {
  return `[${items.map(quoted).join(', ')}]`
}

function comment(text: string): string {
  return `# ${text.replace(/\p{Cc}/gu, ' ')}`
}

function* textFiles(folder: string, within = ''): Generator<[path: string, text: string]> {
  for (const entry of readdirSync(join(folder, within), { withFileTypes: true })) {
    const path = join(within, entry.name)
    if (NOT_SEARCHED.includes(entry.name) && path !== join('constant', 'polyMesh')) continue
    if (entry.isDirectory()) yield* textFiles(folder, path)
    const status = statSync(join(folder, path), { throwIfNoEntry: false })
    if (!status?.isFile() || status.size > LARGEST_SEARCHED) continue
    const text = readFileSync(join(folder, path), 'latin1')
    if (!text.includes('\0')) yield [path, text]
  }
}

function placeholdersOf(folder: string): Placeholders {
  const found = new Map<string, string[]>()
  for (const [path, text] of textFiles(folder)) {
    const names = new Set(Array.from(text.matchAll(PLACEHOLDER), ([, name]) => name))
    for (const name of names) found.set(name, [...(found.get(name) ?? []), path])
  }
  return found
}

/** In a dictionary, braces would open another. So each placeholder is read as a word of its length. */
function withPlainWords(source: DataSource): DataSource {
  return {
    ...source,
    read(offset, length) {
      const text = Buffer.from(source.read(offset, length)).toString('latin1')
      const plain = text.replace(PLACEHOLDER, (placeholder) => '_'.repeat(placeholder.length))
      return new Uint8Array(Buffer.from(plain, 'latin1'))
    },
    find(path) {
      const found = source.find(path)
      return found && withPlainWords(found)
    },
  }
}

function commandOf(folder: string, survey: CaseSurvey, placeholders: Placeholders): string[] {
  const has = (path: string): boolean => existsSync(join(folder, path))
  if (has('Allrun')) {
    const isBash = /^#!.*\bbash\b/.test(readFileSync(join(folder, 'Allrun'), 'latin1'))
    // Such scripts find their folder by cutting their name at the last slash.
    return [isBash ? 'bash' : 'sh', './Allrun']
  }
  const { application = '' } = survey
  if (!/^\w[\w.+-]*$/.test(application))
    throw new InputError('It names no solver, and the case has no Allrun.', {
      file: join(folder, 'system', 'controlDict'),
      fix: 'Give it a line such as "application simpleFoam;".',
    })
  const shapeVaries = [...placeholders.values()].flat().some((path) => /MeshDict/.test(path))
  const needsMesh = !survey.hasMesh || shapeVaries
  const steps = [
    needsMesh &&
      (has('system/blockMeshDict') || has('constant/polyMesh/blockMeshDict')) &&
      'blockMesh',
    needsMesh && has('system/snappyHexMeshDict') && 'snappyHexMesh -overwrite',
    has('0.orig') && !has('0') && 'cp -r 0.orig 0',
    has('system/setFieldsDict') && 'setFields',
  ].filter(Boolean)
  return steps.length > 0 ? ['sh', '-c', [...steps, application].join(' && ')] : [application]
}

/** Debian's package puts the programs on the PATH, but does not tell them where their settings are. */
function environmentLines(): string[] {
  const isDebian = (process.env.WM_PROJECT_DIR ?? DEBIAN_HOME) === DEBIAN_HOME
  return isDebian && existsSync(DEBIAN_HOME) ? [`env: { WM_PROJECT_DIR: ${DEBIAN_HOME} }`] : []
}

function parameterLines({ settings }: CaseSurvey, placeholders: Placeholders): string[] {
  if (placeholders.size > 0)
    return [
      comment('The placeholders in the folder. Replace each 1 with its usual value.'),
      'parameters:',
      ...[...placeholders].map(
        ([name, paths]) => `  ${quoted(name)}: 1 ${comment(`In ${paths.join(', ')}`)}`,
      ),
    ]
  return [
    comment('To vary a number, write {{name}} in its place in any file, and list the name here.'),
    ...settings.map(({ what, file, value, replacement }) =>
      comment(`The ${what} is ${value} in ${file}; write ${replacement}.`),
    ),
    comment(
      `parameters: { ${examplesOf(settings)
        .map(({ name, number }) => `${name}: ${number}`)
        .join(', ')} }`,
    ),
  ]
}

function examplesOf(settings: CaseSurvey['settings']): readonly { name: string; number: number }[] {
  return settings.length > 0 ? settings : [{ name: 'speed', number: 1 }]
}

function resultLines({ fields, otherFields, isSteady, outputs }: CaseSurvey): string[] {
  const named = Object.entries(outputs).map(([name, path]) => `  ${quoted(name)}: ${quoted(path)}`)
  return [
    'results:',
    '  path: "."',
    ...(otherFields.length > 0
      ? [`  ${comment(`If the solver writes them, you can add ${otherFields.join(', ')}.`)}`]
      : []),
    `  fields: ${list(fields.length > 0 ? fields : ['U', 'p'])}`,
    ...(isSteady ? ['  last: true # The case is steady.'] : []),
    '  weights: volumes',
    ...(named.length > 0 ? ['outputs:', ...named] : []),
  ]
}

function rangeLines({ settings }: CaseSurvey, placeholders: Placeholders): string[] {
  const around = (name: string, number: number): string => {
    const ends = [0.5, 1.5].map((factor) => Number((factor * number).toPrecision(6)))
    return `${quoted(name)}: [${ends.sort((a, b) => a - b).join(', ')}]`
  }
  const ranges =
    placeholders.size > 0
      ? [...placeholders.keys()].map((name) => around(name, 1))
      : examplesOf(settings).map(({ name, number }) => around(name, number))
  const lines = ['parameters:', `  range: { ${ranges.join(', ')} }`]
  return [
    comment('Put in the range that you will predict in. `subspan auto` places the runs within it.'),
    ...(placeholders.size > 0 ? lines : lines.map(comment)),
  ]
}

function leftoverWarnings(folder: string, { leftovers }: CaseSurvey): string[] {
  if (leftovers.length === 0) return []
  const shown =
    leftovers.length > 6 ? [...leftovers.slice(0, 2), '...', ...leftovers.slice(-3)] : leftovers
  return [
    `${folder} holds old results (${shown.join(', ')}). They would be copied into every run, and could pass for its own. Move them away first.`,
  ]
}

/**
 * It only reads the folder.
 *
 * @param template - The path of the folder from the case file.
 */
export function openFoamStarter(folder: string, template: string, file: string): OpenFoamStarter {
  const survey = surveyCase(withPlainWords(folderSource(folder)))
  const placeholders = placeholdersOf(folder)
  const model = [
    'use: batch',
    comment('Copied for each run, and never written to.'),
    `template: ${quoted(template)}`,
    `run: ${list(commandOf(folder, survey, placeholders))}`,
    ...environmentLines(),
    ...parameterLines(survey, placeholders),
    ...resultLines(survey),
  ]
  const lines = [
    '# yaml-language-server: $schema=./subspan.schema.json',
    comment('`subspan describe batch` gives every option.'),
    `name: ${quoted(basename(resolve(folder)))}`,
    '',
    'model:',
    ...model.map((line) => `  ${line}`),
    '',
    ...rangeLines(survey, placeholders),
  ]
  const first =
    placeholders.size > 0
      ? `Put in the values and ranges of ${[...placeholders.keys()].join(', ')}`
      : 'Add placeholders, as its comments show'
  return {
    text: `${lines.join('\n')}\n`,
    next: `${first}. Then run \`subspan auto ${file}\`.`,
    warnings: leftoverWarnings(folder, survey),
  }
}
