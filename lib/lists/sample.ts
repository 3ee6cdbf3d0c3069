const SAMPLE_BYTES = 65_536
const SAMPLE_MS = 100
const LINE_END = Buffer.from('\n')

/** Whether the first line shows a plain list by itself, so that it need not wait for a sample. */
export function startsPlainList(text: string): boolean {
  return /^\s*(?:https?:\/\/[^\s,;|]+[\r\n]|\{)/.test(text)
}

/**
 * Joins the chunks of the first moment into one, so that a list's layout is judged by the same lines however a pipe
 * cut them. A list that ends within the sample has its last line closed.
 */
export async function* withSample(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]()
  const sample: Uint8Array[] = []
  let timer: NodeJS.Timeout | undefined
  const timeUp = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), SAMPLE_MS)
  })
  let pending = iterator.next()
  try {
    for (let size = 0; size < SAMPLE_BYTES; pending = iterator.next()) {
      const next = await Promise.race([pending, timeUp])
      if (!next) break
      sample.push(next.done ? LINE_END : next.value)
      if (next.done) break
      size += next.value.length
    }
  } finally {
    clearTimeout(timer)
  }
  // It may fail while the sample is being read. The failure is thrown where it is awaited.
  pending.catch(() => {})
  yield Buffer.concat(sample.splice(0))
  for (let next = await pending; !next.done; next = await iterator.next()) yield next.value
}
