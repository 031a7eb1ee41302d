import { InputError } from '@subspan/core'
import { FUNCTIONS } from '../symbolic/functions'
import type { KernelExports } from './compile'

const PAGE_BYTES = 65_536
const SHARED_BYTES = 64 * PAGE_BYTES
/** Addresses are kept in an Int32Array. */
const MAX_BYTES = 2 ** 31
const LIBRARY = Object.fromEntries(
  Object.entries(FUNCTIONS).map(([name, { value }]) => [name, value]),
)

/** A WebAssembly memory that never grows, so that views of it stay valid. */
export class Arena {
  private readonly memory: WebAssembly.Memory
  private readonly instances = new WeakMap<WebAssembly.Module, KernelExports>()
  private used = 0

  constructor(private readonly capacity: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(capacity / PAGE_BYTES) })
  }

  hasRoomFor(bytes: number): boolean {
    return this.used + bytes <= this.capacity
  }

  doubles(length: number): Float64Array {
    const view = new Float64Array(this.memory.buffer, this.used, length)
    this.used += view.byteLength
    return view
  }

  /** Two for each pair of sites, which keeps the doubles aligned. */
  addresses(length: number): Int32Array {
    const view = new Int32Array(this.memory.buffer, this.used, length)
    this.used += view.byteLength
    return view
  }

  instance(module: WebAssembly.Module): KernelExports {
    let exports = this.instances.get(module)
    if (!exports) {
      const env = { ...LIBRARY, memory: this.memory }
      exports = new WebAssembly.Instance(module, { env }).exports as unknown as KernelExports
      this.instances.set(module, exports)
    }
    return exports
  }
}

let shared: Arena | undefined

/** Small programs share an arena: a browser allows few memories, and each window has a sample. */
export function arenaFor(bytes: number): Arena {
  if (bytes > MAX_BYTES) {
    throw new InputError('This grid needs more than the 2 GiB that one kernel can address.', {
      fix: 'Use fewer cells, or an explicit integrator.',
    })
  }
  if (bytes > SHARED_BYTES / 2) return new Arena(bytes)
  if (!shared?.hasRoomFor(bytes)) shared = new Arena(SHARED_BYTES)
  return shared
}
