import { createHash } from 'node:crypto'
import { type FileHandle, open } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import { bodyOf } from '../net/body.js'
import type { Body } from '../net/types.js'

const CHUNK_BYTES = 256 * 1024
const START_BYTES = 1024

/**
 * Reads the bodies of a cache. A large one stays on disk behind an open file, so that it stays the same
 * when another process replaces it.
 */
export class BodyReader {
  readonly #open = new Set<FileHandle>()

  /** The body in a file, or undefined if it does not have the digest. */
  async read(path: string, digest: string): Promise<Body | undefined> {
    const file = await open(path)
    this.#open.add(file)
    try {
      const body = await this.#bodyIn(file)
      if (body.digest === digest) return body
      body.dispose()
      return undefined
    } catch (error) {
      await this.#release(file)
      throw error
    }
  }

  /** Closes the files of the bodies that nobody disposed of. */
  async close(): Promise<void> {
    await Promise.all([...this.#open].map((file) => this.#release(file)))
  }

  async #bodyIn(file: FileHandle): Promise<Body> {
    const { size } = await file.stat()
    if (size > CHUNK_BYTES)
      return streamed(
        size,
        () => chunksOf(file),
        () => void this.#release(file),
      )
    const bytes = await file.readFile()
    await this.#release(file)
    return bodyOf(bytes)
  }

  async #release(file: FileHandle): Promise<void> {
    this.#open.delete(file)
    // Nothing was written, so a failure to close loses nothing.
    await file.close().catch(() => {})
  }
}

/** The first `size` bytes of a longer body. Disposing of them disposes of the body. */
export function cut(body: Body, size: number): Promise<Body> {
  async function* chunks(): AsyncIterable<Uint8Array> {
    let left = size
    for await (const chunk of body.chunks()) {
      yield chunk.subarray(0, left)
      left -= chunk.length
      if (left <= 0) return
    }
  }
  return streamed(size, chunks, () => body.dispose())
}

async function streamed(size: number, chunks: Body['chunks'], dispose: Body['dispose']): Promise<Body> {
  const hash = createHash('sha256')
  let start: Uint8Array | undefined
  for await (const chunk of chunks()) {
    hash.update(chunk)
    start ??= Buffer.from(chunk.subarray(0, START_BYTES))
  }
  const bytes = (): Promise<Buffer> => buffer(chunks())
  return { size, digest: hash.digest('hex'), start: start ?? Buffer.alloc(0), bytes, chunks, dispose }
}

async function* chunksOf(file: FileHandle): AsyncIterable<Uint8Array> {
  for (let position = 0; ; ) {
    const { buffer: chunk, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, position)
    if (bytesRead === 0) return
    position += bytesRead
    yield chunk.subarray(0, bytesRead)
  }
}
