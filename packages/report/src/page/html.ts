/** Markup that is safe to place in a page. Anything else that goes into `html` is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[]

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup
  if (content === false || content === null || content === undefined) return ''
  if (typeof content === 'object') return content.map(markupOf).join('')
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** A template of markup. The indentation of the source is dropped. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Html {
  const pieces = parts.map((part, i) => part.replace(/\n\s+/g, '\n') + markupOf(contents[i]))
  return new Html(pieces.join(''))
}

/** An inline script of our own code. */
export function script(code: string): Html {
  return new Html(`<script>${code.replace(/<(\/script|!--)/gi, '\\x3c$1')}</script>`)
}

export function base64(bytes: Uint8Array): string {
  const pieces: string[] = []
  // A multiple of 3, so that no piece but the last is padded.
  const length = 3 * 4096
  for (let start = 0; start < bytes.length; start += length) {
    pieces.push(
      btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + length))),
    )
  }
  return pieces.join('')
}

export function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  const text = atob(encoded)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i)
  return bytes
}
