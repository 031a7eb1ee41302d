// Logs may be of any size, so none is read whole.
import { createReadStream } from 'node:fs'
import { open } from 'node:fs/promises'
import { stripVTControlCharacters } from 'node:util'

const TAIL = { lines: 20, bytes: 4096 }
const LONGEST_LINE = 2 ** 16
const LINE_END = /\r\n?|\n/

export async function forEachLine(file: string, visit: (line: string) => void): Promise<void> {
  let rest = ''
  for await (const chunk of createReadStream(file, 'utf8')) {
    const lines = (rest + chunk).split(LINE_END)
    rest = (lines.pop() ?? '').slice(-LONGEST_LINE)
    for (const line of lines) visit(line)
  }
  if (rest) visit(rest)
}

export async function hasLine(file: string, pattern: RegExp): Promise<boolean> {
  let isFound = false
  await forEachLine(file, (line) => {
    isFound ||= pattern.test(line)
  })
  return isFound
}

/** The last lines that are not blank, without the codes that would steer a terminal. */
export async function tailOf(file: string): Promise<string> {
  const handle = await open(file).catch(() => undefined)
  if (!handle) return ''
  try {
    const position = Math.max(0, (await handle.stat()).size - TAIL.bytes)
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(TAIL.bytes), { position })
    return stripVTControlCharacters(buffer.toString('utf8', 0, bytesRead))
      .split(LINE_END)
      .map((line) => line.replace(/\p{Cc}/gu, ' ').trimEnd())
      .filter(Boolean)
      .slice(-TAIL.lines)
      .join('\n')
  } finally {
    await handle.close()
  }
}
