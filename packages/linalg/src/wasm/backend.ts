import type { Backend } from '../backend'
import { assembleBackend } from '../dense/assemble'
import { wasmPrimitives } from './primitives'

/** The back end that runs everywhere: WebAssembly SIMD kernels, compiled on first use. */
export const wasmBackend: Backend = { name: 'wasm', ...assembleBackend(wasmPrimitives) }
