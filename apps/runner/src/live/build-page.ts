import { readFile } from 'node:fs/promises'
import {
  BASIS,
  GEOMETRY,
  GRIDDED_FIELD,
  HYPERREDUCTION,
  InputError,
  MISSING_ENTRIES,
  type Registry,
} from '@subspan/core'
import { drawingOf, isSpatial, renderLivePage, slidersFor } from '@subspan/report/internal'
import { loadRom, type ReducedModel, type RomData } from '@subspan/study'
import { type Approximation, encodeLightRom, restrictRom } from '@subspan/study/internal'
import { asset } from '../assets'
import type { Session } from '../session'
import { pluginScript } from './plugins'

export interface LivePage {
  readonly html: string
  readonly approximation?: Approximation
}

const OFFLINE_KINDS = [BASIS.name, HYPERREDUCTION.name]

/** Of a mesh in 3D. Rounded modes take under a byte for each entry. */
const DRAWN = { polygons: 150_000, entries: 600_000, modeEntries: 9_000_000 }

function refuseNodeOnly(registry: Registry, { providers }: RomData): void {
  for (const { kind, id, nodeOnly } of registry.providers()) {
    const isUsed = providers.some((used) => used.kind === kind && used.id === id)
    if (!nodeOnly || !isUsed || OFFLINE_KINDS.includes(kind)) continue
    throw new InputError(`The ${kind} "${id}" cannot run in a browser: ${nodeOnly}.`, {
      fix: 'Use `subspan predict` for this model.',
    })
  }
}

function drawingFor({ model, data }: ReducedModel, modes: number): ReturnType<typeof drawingOf> {
  const layout = {
    fields: model.fields,
    vectors: model.vectors,
    geometry: GEOMETRY.of(model)?.(),
    // Only the stand-in for data can be cut down to what is drawn of a mesh.
    mesh: data.case.model.use === 'snapshots' ? GRIDDED_FIELD.of(model) : undefined,
    missing: MISSING_ENTRIES.of(model),
  }
  const entries = Math.min(DRAWN.entries, DRAWN.modeEntries / modes)
  return drawingOf(layout, { polygons: DRAWN.polygons, entries })
}

export async function buildLivePage(
  { registry, plugins }: Session,
  data: RomData,
): Promise<LivePage> {
  refuseNodeOnly(registry, data)
  const whole = await loadRom(registry, data)
  let rom = whole
  try {
    const modes = data.windows.map(({ basis }) => basis.modes.cols)
    const { drawing, selection } = drawingFor(
      whole,
      modes.reduce((sum, count) => sum + count),
    )
    if (selection)
      rom = await loadRom(registry, restrictRom(data, selection.entries, selection.fields))
    const userScript = await pluginScript(plugins, data)
    const sliders = slidersFor(rom.model.parameters, data.training.range)
    const bounds = Object.fromEntries(sliders.map(({ name, bounds }) => [name, bounds]))
    const { bytes, approximation } = await encodeLightRom(registry, rom, bounds)
    const html = renderLivePage({
      title: data.case.name,
      model: data.case.model,
      recipe: data.case.rom,
      modes: Math.max(...modes),
      unknowns: data.unknowns,
      sliders,
      approximation,
      drawing,
      data: bytes,
      pageScript: await readFile(
        asset(`live/${isSpatial(drawing) ? 'page-3d' : 'page'}-entry.js`),
        'utf8',
      ),
      workerScript: userScript + (await readFile(asset('live/worker-entry.js'), 'utf8')),
    })
    return { html, approximation }
  } finally {
    for (const each of new Set([whole, rom])) each.dispose()
  }
}
