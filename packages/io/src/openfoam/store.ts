import { posix } from 'node:path'
import { type DataSource, InputError, lazy } from '@subspan/core'
import { isTimeName } from './folders'
import { Topology } from './joined-topology'
import { Mesh } from './mesh'
import { collatedFiles, findFoamFile, StoredFile } from './stored-file'
import { RankTopology } from './topology'

export interface RankFolder {
  readonly folder: DataSource
  /** If its files are collated: how many ranks each holds. */
  readonly blocks?: number
}

export interface StoreOptions {
  /** Empty for the one mesh of most cases. */
  readonly region: string
  /** Whether `0.000` is taken before `0`, where there are both. */
  readonly padsTimes: () => boolean
}

interface Contents {
  /** For each field, its path at each time, in rising order. */
  readonly fields: Map<string, Map<number, string>>
  /** Those with a field, rising. */
  readonly times: number[]
  /** The paths that only some ranks have written. */
  readonly unfinished: string[]
}

/** A `polyMesh` folder, and the time from which it holds. */
interface Instance {
  readonly store: Store
  readonly path: string
  readonly time: number
}

/** The names in a folder, as OpenFOAM takes them: without `.gz`, and without backups. */
export function namesIn(folder?: DataSource): string[] {
  const names = (folder?.list() ?? []).filter((name) => !/^\.|\.orig(\.gz)?$|~$/.test(name))
  return [...new Set(names.map((name) => name.replace(/\.gz$/, '')))].sort()
}

/** Where a case keeps its times and meshes: its own folder, or the folders of one decomposition. */
export class Store {
  private readonly topologies = new Map<string, Topology>()
  private readonly meshes = new Map<string, Mesh>()
  private readonly instances = new Map<string, Instance[]>()
  private readonly isFile = new Map<string, boolean>()

  /** @param meshHolder - Of a run that writes with another file handler than decomposePar did. */
  constructor(
    readonly folders: readonly RankFolder[],
    private readonly options: StoreOptions,
    private readonly meshHolder?: Store,
  ) {}

  get path(): string {
    return this.folders[0].folder.path
  }

  get rankCount(): number {
    return this.folders.reduce((sum, { blocks = 1 }) => sum + blocks, 0)
  }

  /** The file of each rank; undefined where one lacks it. */
  private find(path: string): (StoredFile | undefined)[] {
    return this.folders.flatMap(({ folder, blocks }) => {
      const source = findFoamFile(folder, path)
      if (!source) return new Array<undefined>(blocks ?? 1).fill(undefined)
      return blocks ? collatedFiles(source, blocks) : [new StoredFile(source)]
    })
  }

  files(path: string): StoredFile[] {
    const files = this.find(path).filter((file) => file !== undefined)
    if (files.length === this.rankCount) return files
    const lacking = this.folders.find(({ folder }) => !findFoamFile(folder, path))
    throw new InputError(`It has no file "${path}".`, { file: lacking?.folder.path })
  }

  /** Rising. */
  private readonly timeNames = lazy((): string[] => {
    const names = new Set(this.folders.flatMap(({ folder }) => folder.list() ?? []))
    const byLength = (a: string, b: string): number =>
      (a.length - b.length) * (this.options.padsTimes() ? -1 : 1)
    return [...names].filter(isTimeName).sort((a, b) => Number(a) - Number(b) || byLength(a, b))
  })

  private holdsFile(folder: string, name: string): boolean {
    if (!this.isFile.has(name)) {
      const found = this.folders.map((rank) => findFoamFile(rank.folder, `${folder}/${name}`))
      this.isFile.set(
        name,
        found.some((source) => source && !source.list()),
      )
    }
    return this.isFile.get(name) === true
  }

  /** It lists the time folders, and opens no file. */
  readonly contents = lazy((): Contents => {
    const fields = new Map<string, Map<number, string>>()
    const [times, unfinished] = [new Set<number>(), [] as string[]]
    for (const timeName of this.timeNames()) {
      const [time, path] = [Number(timeName), posix.join(timeName, this.options.region)]
      const lists = this.folders.map(({ folder }) => namesIn(folder.find(path)))
      const isWhole = (name: string): boolean => lists.every((list) => list.includes(name))
      const names = new Set(lists.flat())
      const hasMesh = !names.has('polyMesh') || isWhole('polyMesh')
      for (const name of [...names].filter((name) => this.holdsFile(path, name))) {
        const paths = fields.get(name) ?? new Map<number, string>()
        if (!(hasMesh && isWhole(name))) unfinished.push(`${path}/${name}`)
        else if (!paths.has(time)) {
          fields.set(name, paths.set(time, `${path}/${name}`))
          times.add(time)
        }
      }
    }
    return { fields, times: [...times], unfinished }
  })

  private meshFolder(instance: string): string {
    return posix.join(instance, this.options.region, 'polyMesh')
  }

  /** The times that have a mesh folder, latest first. */
  private readonly meshTimes = lazy(() =>
    this.timeNames()
      .filter((name) => this.folders[0].folder.find(this.meshFolder(name)))
      .reverse(),
  )

  /** The mesh folders that have a file, latest first. */
  private instancesOf(name: string): Instance[] {
    const instances =
      this.instances.get(name) ??
      [...this.meshTimes(), 'constant']
        .map((own) => ({
          store: this,
          path: this.meshFolder(own),
          time: own === 'constant' ? Number.NEGATIVE_INFINITY : Number(own),
        }))
        .filter(({ path }) => findFoamFile(this.folders[0].folder, `${path}/${name}`))
    this.instances.set(name, instances)
    return instances
  }

  private locate(name: string, time: number): Instance | undefined {
    const own = this.instancesOf(name).find((instance) => instance.time <= time)
    return own ?? this.meshHolder?.locate(name, time)
  }

  private topologyIn(path: string): Topology {
    const known = this.topologies.get(path)
    if (known) return known
    const found = new Map<string, (StoredFile | undefined)[]>()
    const find = (name: string): (StoredFile | undefined)[] => {
      const files = found.get(name) ?? this.find(`${path}/${name}`)
      found.set(name, files)
      return files
    }
    const folders = this.folders.flatMap(({ folder, blocks = 1 }) =>
      new Array<DataSource>(blocks).fill(folder.find(path) ?? folder),
    )
    const topology = new Topology(
      folders.map((folder, rank) => new RankTopology(folder, (name) => find(name)[rank])),
    )
    this.topologies.set(path, topology)
    return topology
  }

  topologyAt(time: number): Topology | undefined {
    const faces = this.locate('faces', time)
    return faces?.store.topologyIn(faces.path)
  }

  /** Undefined if the case comes without its mesh. */
  meshAt(time: number): Mesh | undefined {
    const [points, faces] = [this.locate('points', time), this.locate('faces', time)]
    if (!points || !faces) return undefined
    const key = [points, faces].map(({ store, path }) => `${store.path}/${path}`).join('\n')
    const mesh =
      this.meshes.get(key) ??
      new Mesh(
        faces.store.topologyIn(faces.path),
        points.store.files(`${points.path}/points`),
        !Number.isFinite(points.time),
      )
    this.meshes.set(key, mesh)
    return mesh
  }
}
