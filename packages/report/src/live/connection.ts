import { fromBase64 } from '../page/html'
import { element } from './dom'
import type { LiveModel, LiveReply } from './protocol'

/** Calls a method of the model in the worker. One call must end before the next begins. */
export type Call = <Method extends keyof LiveModel>(
  method: Method,
  input: Parameters<LiveModel[Method]>[0],
) => Promise<Awaited<ReturnType<LiveModel[Method]>>>

export async function readPayload(id: string): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = fromBase64(element(id).textContent ?? '')
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))
  return new Uint8Array(await new Response(stream).arrayBuffer())
}

/** A page opened from a file may start a worker only from a blob, and only as a classic script. */
export function connect(script: Uint8Array<ArrayBuffer>): Call {
  const worker = new Worker(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })))
  let failure: Error | undefined
  let rejectCall: ((error: Error) => void) | undefined
  worker.onerror = ({ message }) => {
    failure = new Error(message ?? 'The worker did not start.')
    rejectCall?.(failure)
  }
  return (method, input) =>
    new Promise((resolve, reject) => {
      if (failure) return reject(failure)
      // Only the latest call is held, since each would keep its whole state alive.
      rejectCall = reject
      worker.onmessage = ({ data }: MessageEvent<LiveReply>) =>
        'error' in data ? reject(new Error(data.error)) : resolve(data.result as never)
      worker.postMessage({ method, input })
    })
}
