const NOTHING: Buffer = Buffer.alloc(0)
const LINE_FEED = 0x0a

/** Reads chunks as they come, or by count or line, with a look ahead. */
export class ByteReader {
  readonly #source: AsyncIterator<Buffer>
  #held = NOTHING

  constructor(source: AsyncIterable<Buffer>) {
    this.#source = source[Symbol.asyncIterator]()
  }

  /** The next bytes, at most `max` of them, or undefined at the end. */
  async read(max = Number.POSITIVE_INFINITY): Promise<Buffer | undefined> {
    const bytes = await this.peek(1)
    this.#held = bytes.subarray(max)
    return bytes.length > 0 ? bytes.subarray(0, max) : undefined
  }

  /** At least `count` bytes, unless the end comes first. They stay unread. */
  async peek(count: number): Promise<Buffer> {
    while (this.#held.length < count) {
      const next = await this.#source.next()
      if (next.done) break
      this.#held = this.#held.length === 0 ? next.value : Buffer.concat([this.#held, next.value])
    }
    return this.#held
  }

  /** Exactly `count` bytes, unless the end comes first. */
  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count)
    this.#held = bytes.subarray(count)
    return bytes.subarray(0, count)
  }

  /** The Latin-1 text up to and with the next `delimiter`, which is missing after `max` bytes or at the end. */
  async line(max: number, delimiter = LINE_FEED): Promise<string> {
    let text = ''
    while (text.length < max) {
      const bytes = (await this.peek(1)).subarray(0, max - text.length)
      const found = bytes.indexOf(delimiter)
      const length = found < 0 ? bytes.length : found + 1
      text += bytes.toString('latin1', 0, length)
      this.#held = this.#held.subarray(length)
      if (found >= 0 || length === 0) break
    }
    return text
  }

  /** Puts bytes back in front of what is unread. */
  unread(bytes: Buffer): void {
    this.#held = this.#held.length === 0 ? bytes : Buffer.concat([bytes, this.#held])
  }

  /** The rest, or the next `count` bytes of it. */
  async *chunks(count = Number.POSITIVE_INFINITY): AsyncGenerator<Buffer> {
    for (let left = count; left > 0; ) {
      const chunk = await this.read(left)
      if (!chunk) return
      left -= chunk.length
      yield chunk
    }
  }
}
