import type { Offset } from '../symbolic/term'
import { ADDRESS_BYTES, DOUBLE_BYTES, type Kernel, type KernelExports } from './compile'
import { type Arena, arenaFor } from './memory'

/** The cells at which a kernel runs: i and j of each in turn. */
export type Sites = Int32Array

export interface Pass<Target> {
  readonly kernel: Kernel<Target>
  readonly sites: Sites
}

export interface Layout<Target> {
  readonly inputs: number
  readonly outputs: number
  readonly parameters: number
  /** The most numbers in one write. */
  readonly width: number
  /** Where a cell's state starts in the input. */
  read(i: number, j: number, cell: Offset): number
  /** Where a write starts in the output; negative to discard it. */
  write(i: number, j: number, target: Target): number
}

interface BoundPass {
  readonly exports: KernelExports
  readonly addresses: Int32Array
  readonly places: Float64Array
  readonly prepared: Float64Array
}

const pairsOf = (sites: Sites): number => Math.ceil(sites.length / 4)
const endOf = (view: ArrayBufferView): number => view.byteOffset + view.byteLength

function bytesOf({ kernel, sites }: Pass<unknown>): number {
  const addresses = ADDRESS_BYTES * (kernel.reads.length + kernel.targets.length)
  return 2 * pairsOf(sites) * (addresses + DOUBLE_BYTES * (kernel.places.length + kernel.prepared))
}

/** Kernels bound to sites and memory: a function from a state to the sum of their writes. */
export class Program<Target> {
  readonly output: Float64Array
  private readonly input: Float64Array
  /** The time, then the parameters. */
  private readonly uniforms: Float64Array
  private readonly discard: Float64Array
  private readonly passes: readonly BoundPass[]
  private preparedFor: readonly number[] | undefined

  constructor(passes: readonly Pass<Target>[], layout: Layout<Target>) {
    const { inputs, outputs, parameters, width } = layout
    const fixed = DOUBLE_BYTES * (inputs + outputs + 1 + parameters + width)
    const arena = arenaFor(passes.reduce((bytes, pass) => bytes + bytesOf(pass), fixed))
    this.input = arena.doubles(inputs)
    this.output = arena.doubles(outputs)
    this.uniforms = arena.doubles(1 + parameters)
    this.discard = arena.doubles(width)
    this.passes = passes.map((pass) => this.bind(arena, pass, layout))
  }

  /** Overwrites `output`. Give a new array of parameters whenever they change. */
  run(time: number, parameters: readonly number[], state: Float64Array): Float64Array {
    if (parameters !== this.preparedFor) this.prepare(parameters)
    const { uniforms, passes } = this
    uniforms[0] = time
    this.input.set(state)
    this.output.fill(0)
    for (let k = 0; k < passes.length; k++) {
      const { exports, addresses, prepared } = passes[k]
      exports.run(addresses.byteOffset, endOf(addresses), prepared.byteOffset, uniforms.byteOffset)
    }
    return this.output
  }

  private prepare(parameters: readonly number[]): void {
    const { uniforms } = this
    uniforms.set(parameters, 1)
    for (const { exports, places, prepared } of this.passes) {
      exports.prepare(prepared.byteOffset, endOf(prepared), places.byteOffset, uniforms.byteOffset)
    }
    this.preparedFor = parameters
  }

  private bind(arena: Arena, { kernel, sites }: Pass<Target>, layout: Layout<Target>): BoundPass {
    const { reads, targets } = kernel
    const lanes = 2 * pairsOf(sites)
    const ports = reads.length + targets.length
    const addresses = arena.addresses(lanes * ports)
    const places = arena.doubles(lanes * kernel.places.length)
    const [input, output] = [this.input.byteOffset, this.output.byteOffset]
    for (let lane = 0; lane < lanes; lane++) {
      // An odd site is paired with itself, and the second result is discarded.
      const isPadding = 2 * lane === sites.length
      const site = 2 * (isPadding ? lane - 1 : lane)
      const i = sites[site]
      const j = sites[site + 1]
      const second = lane % 2
      let slot = (lane - second) * ports + second
      for (const cell of reads) {
        addresses[slot] = input + DOUBLE_BYTES * layout.read(i, j, cell)
        slot += 2
      }
      for (const target of targets) {
        const start = isPadding ? -1 : layout.write(i, j, target)
        addresses[slot] = start < 0 ? this.discard.byteOffset : output + DOUBLE_BYTES * start
        slot += 2
      }
      slot = (lane - second) * kernel.places.length + second
      for (const place of kernel.places) {
        places[slot] = place.at(i, j)
        slot += 2
      }
    }
    const prepared = arena.doubles(lanes * kernel.prepared)
    return { exports: arena.instance(kernel.module), addresses, places, prepared }
  }
}
