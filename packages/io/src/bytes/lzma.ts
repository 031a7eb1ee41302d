import { damaged } from '../limits'

// Pavlov, "LZMA specification". The packages on npm that read .xz are asynchronous or native.

export const lzmaFault = (): Error => damaged('LZMA data cannot be unpacked.')

/** Probabilities are counted out of 2048, and start at one half. */
const probabilities = (count: number): Uint16Array => new Uint16Array(count).fill(1024)

class RangeDecoder {
  private range = 0xffffffff
  private code = 0
  private position = 1

  constructor(private readonly input: Uint8Array) {
    for (let i = 0; i < 4; i++) this.code = 256 * this.code + this.input[this.position++]
  }

  private normalize(): void {
    if (this.range >= 2 ** 24) return
    if (this.position >= this.input.length) throw lzmaFault()
    this.range *= 256
    this.code = 256 * this.code + this.input[this.position++]
  }

  bit(model: Uint16Array, index: number): number {
    this.normalize()
    const bound = (this.range >>> 11) * model[index]
    if (this.code < bound) {
      this.range = bound
      model[index] += (2048 - model[index]) >> 5
      return 0
    }
    this.range -= bound
    this.code -= bound
    model[index] -= model[index] >> 5
    return 1
  }

  /** Bits of even odds. */
  direct(count: number): number {
    let value = 0
    for (let i = 0; i < count; i++) {
      this.normalize()
      this.range >>>= 1
      const bit = this.code >= this.range ? 1 : 0
      this.code -= bit * this.range
      value = 2 * value + bit
    }
    return value
  }

  /** A number whose highest bit comes first, each bit modelled on those before it. */
  tree(model: Uint16Array, base: number, bits: number): number {
    let node = 1
    for (let i = 0; i < bits; i++) node = 2 * node + this.bit(model, base + node)
    return node - (1 << bits)
  }

  reversedTree(model: Uint16Array, base: number, bits: number): number {
    const forward = this.tree(model, base, bits)
    let value = 0
    for (let i = 0; i < bits; i++) value = 2 * value + ((forward >> i) & 1)
    return value
  }
}

/** Lengths from 0 to 271. The model holds two choices, 16 + 16 small trees and one large tree. */
function readLength(coder: RangeDecoder, model: Uint16Array, phase: number): number {
  if (!coder.bit(model, 0)) return coder.tree(model, 8 + 8 * phase, 3)
  if (!coder.bit(model, 1)) return 8 + coder.tree(model, 136 + 8 * phase, 3)
  return 16 + coder.tree(model, 264, 8)
}

/** The adaptive state of a decoder, which lasts from one chunk to the next. */
export class LzmaDecoder {
  private readonly contextBits: number
  private readonly literalPhaseMask: number
  private readonly phaseMask: number
  private readonly literals: Uint16Array
  private readonly isMatch = probabilities(12 * 16)
  private readonly isLongRepeat = probabilities(12 * 16)
  /** For each state: whether a distance repeats, and then whether it is older than each of three. */
  private readonly isRepeat = probabilities(12 * 4)
  private readonly slots = probabilities(4 * 64)
  private readonly nearBits = probabilities(128)
  private readonly alignBits = probabilities(16)
  private readonly matchLengths = probabilities(520)
  private readonly repeatLengths = probabilities(520)
  /** The last four, less one. */
  private readonly distances = [0, 0, 0, 0]
  /** Below 7 after a literal. */
  private state = 0

  constructor(properties: number) {
    if (!(properties < 225)) throw lzmaFault()
    const phaseBits = Math.floor(properties / 9) % 5
    this.contextBits = properties % 9
    this.literalPhaseMask = (1 << phaseBits) - 1
    this.phaseMask = (1 << Math.floor(properties / 45)) - 1
    this.literals = probabilities(0x300 << (this.contextBits + phaseBits))
  }

  private literal(coder: RangeDecoder, out: Uint8Array, at: number): number {
    const { contextBits, literals, state } = this
    const context =
      ((at & this.literalPhaseMask) << contextBits) + ((out[at - 1] ?? 0) >> (8 - contextBits))
    const expected = out[at - this.distances[0] - 1]
    let agrees = state >= 7
    let node = 1
    for (let shift = 7; shift >= 0; shift--) {
      const expectedBit = (expected >> shift) & 1
      const bit = coder.bit(literals, 0x300 * context + (agrees ? 256 << expectedBit : 0) + node)
      agrees &&= bit === expectedBit
      node = 2 * node + bit
    }
    this.state = state < 4 ? 0 : state - (state < 10 ? 3 : 6)
    return node - 256
  }

  private distance(coder: RangeDecoder, length: number): number {
    const slot = coder.tree(this.slots, 64 * Math.min(length, 3), 6)
    if (slot < 4) return slot
    const bits = (slot >> 1) - 1
    const base = (2 + (slot & 1)) * 2 ** bits
    if (slot < 14) return base + coder.reversedTree(this.nearBits, base - slot, bits)
    return base + 16 * coder.direct(bits - 4) + coder.reversedTree(this.alignBits, 0, 4)
  }

  /** Moves the match's distance to the front, and returns its length. */
  private match(coder: RangeDecoder, phase: number): number {
    const { state, distances } = this
    const afterLiteral = state < 7
    if (!coder.bit(this.isRepeat, 4 * state)) {
      const length = readLength(coder, this.matchLengths, phase)
      distances.pop()
      distances.unshift(this.distance(coder, length))
      this.state = afterLiteral ? 7 : 10
      return length + 2
    }
    let age = 0
    while (age < 3 && coder.bit(this.isRepeat, 4 * state + 1 + age)) age++
    if (age === 0 && !coder.bit(this.isLongRepeat, 16 * state + phase)) {
      this.state = afterLiteral ? 9 : 11
      return 1
    }
    distances.unshift(...distances.splice(age, 1))
    this.state = afterLiteral ? 8 : 11
    return readLength(coder, this.repeatLengths, phase) + 2
  }

  /** Fills `out` from `start` to its end; what lies before is the dictionary. */
  decode(input: Uint8Array, out: Uint8Array, start: number): void {
    const coder = new RangeDecoder(input)
    for (let at = start; at < out.length; ) {
      const phase = at & this.phaseMask
      if (!coder.bit(this.isMatch, 16 * this.state + phase)) {
        out[at] = this.literal(coder, out, at)
        at++
        continue
      }
      const end = at + this.match(coder, phase)
      const distance = this.distances[0] + 1
      if (distance > at || end > out.length) throw lzmaFault()
      for (; at < end; at++) out[at] = out[at - distance]
    }
  }
}
