// Deflate finds little in whole doubles. It does better given all their first bytes, then all their
// second bytes, and so on: signs and exponents repeat, and the last bytes of rounded ones are zero.

export function toBytePlanes(bytes: Uint8Array, width = 8): Uint8Array<ArrayBuffer> {
  const planes = new Uint8Array(bytes.length)
  for (let plane = 0, next = 0; plane < width; plane++) {
    for (let i = plane; i < bytes.length; i += width) planes[next++] = bytes[i]
  }
  return planes
}

export function fromBytePlanes(planes: Uint8Array, width = 8): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(planes.length)
  for (let plane = 0, next = 0; plane < width; plane++) {
    for (let i = plane; i < bytes.length; i += width) bytes[i] = planes[next++]
  }
  return bytes
}
