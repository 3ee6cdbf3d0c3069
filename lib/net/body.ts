import { createHash, hash, randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bufferOf } from '../bytes.js'
import { CrawlError, messageOf } from '../errors.js'
import type { Body } from './types.js'

/** The length of a body's `start`. */
export const START_BYTES = 1024
const MEMORY_BYTES = 4 * 1024 * 1024
const READ_BYTES = 256 * 1024

/** A body of bytes that are at hand. They are not copied. */
export function bodyOf(bytes: Uint8Array): Body {
  return new MemoryBody(bufferOf(bytes))
}

class MemoryBody implements Body {
  readonly size: number
  readonly #bytes: Buffer
  #digest?: string

  constructor(bytes: Buffer) {
    this.#bytes = bytes
    this.size = bytes.length
  }

  get digest(): string {
    this.#digest ??= hash('sha256', this.#bytes)
    return this.#digest
  }

  get start(): Uint8Array {
    return this.#bytes.subarray(0, START_BYTES)
  }

  async bytes(): Promise<Buffer> {
    return this.#bytes
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    if (this.size > 0) yield this.#bytes
  }

  dispose(): void {
    // Memory is left to the collector.
  }
}

/**
 * A body in a file that loses its name as soon as it is open, so that not even a killed process leaves it behind.
 * The calls are synchronous: they reach only the page cache, and none can be under way when the file is closed.
 */
class FileBody implements Body {
  size = 0
  readonly start: Uint8Array
  readonly #hash = createHash('sha256')
  readonly #open: Set<Body>
  readonly #file: number
  #digest?: string

  constructor(start: Uint8Array, open: Set<Body>) {
    const path = join(tmpdir(), `millrace-${randomUUID()}`)
    this.start = start
    this.#file = openSync(path, 'wx+', 0o600)
    this.#open = open.add(this)
    unlinkSync(path)
  }

  append(chunk: Buffer): void {
    writeFileSync(this.#file, chunk)
    this.#hash.update(chunk)
    this.size += chunk.length
  }

  get digest(): string {
    this.#digest ??= this.#hash.digest('hex')
    return this.#digest
  }

  async bytes(): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(this.size)
    for (let at = 0; at < this.size; at += READ_BYTES) this.#fill(bytes.subarray(at, at + READ_BYTES), at)
    return bytes
  }

  async *chunks(): AsyncIterable<Uint8Array> {
    for (let at = 0; at < this.size; at += READ_BYTES) {
      yield this.#fill(Buffer.allocUnsafe(Math.min(READ_BYTES, this.size - at)), at)
    }
  }

  dispose(): void {
    if (this.#open.delete(this)) closeSync(this.#file)
  }

  #fill(buffer: Buffer, position: number): Buffer {
    if (!this.#open.has(this)) throw new Error('The body is gone: read it before asking for the next page')
    const read = readSync(this.#file, buffer, { position })
    if (read < buffer.length) throw new CrawlError(`A temporary file in ${tmpdir()} has lost part of a body`)
    return buffer
  }
}

/** Gathers a body: in memory up to 4 MiB, then in a temporary file. */
export class BodyWriter {
  size = 0
  readonly #open: Set<Body>
  #chunks: Buffer[] = []
  #file?: FileBody

  /** A body that has a file stays in `open` until it is disposed of. */
  constructor(open: Set<Body>) {
    this.#open = open
  }

  /** Keeps the chunk, which must not change afterwards. A full disk throws a CrawlError. */
  write(chunk: Buffer): void {
    this.size += chunk.length
    this.#chunks.push(chunk)
    if (this.size <= MEMORY_BYTES) return
    try {
      this.#file ??= new FileBody(Buffer.concat(this.#chunks, START_BYTES), this.#open)
      for (const held of this.#chunks) this.#file.append(held)
      this.#chunks = []
    } catch (cause) {
      this.discard()
      const message = `Cannot keep a large body in ${tmpdir()}: ${messageOf(cause)}. TMPDIR chooses the folder`
      throw new CrawlError(message, { cause })
    }
  }

  finish(): Body {
    const [first, second] = this.#chunks
    return this.#file ?? new MemoryBody(first && !second ? first : Buffer.concat(this.#chunks, this.size))
  }

  discard(): void {
    this.#chunks = []
    this.#file?.dispose()
  }
}
