// Fixed work areas at the start of every memory. `WORKSPACE_BYTES` in src/wasm/memory.ts covers them.

/** 96 x 256 numbers. */
export const PACKED_A: usize = 0x1_0000
/** 256 x 256 numbers. */
export const PACKED_B: usize = 0x4_0000
/** 4 x 4 numbers. */
export const EDGE_TILE: usize = 0xc_0000
/** 32 x 32 numbers each. */
export const SAVED_TRIANGLE: usize = 0xc_2000
export const REFLECTOR_GRAM: usize = 0xc_4000
export const REFLECTOR_FACTOR: usize = 0xc_6000
/** 32 x 256 numbers each. */
export const OVERLAPS: usize = 0xd_0000
export const COEFFICIENTS: usize = 0xe_0000
