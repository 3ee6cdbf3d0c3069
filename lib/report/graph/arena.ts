const CHUNK_BYTES = 2 ** 22
const HEADER_BYTES = 4
const CHUNK_STRIDE = 2 ** 32

/**
 * Holds strings and lists of integers outside the JavaScript heap, where they cost their bytes and four more.
 * Each is known by a number, its place. Nothing is ever moved or freed.
 */
export class Arena {
  #chunks: Buffer[] = []
  #last = Buffer.alloc(0)
  #used = 0

  putText(text: string): number {
    const place = this.#reserve(Buffer.byteLength(text))
    this.#last.write(text, (place % CHUNK_STRIDE) + HEADER_BYTES)
    return place
  }

  text(place: number): string {
    const [chunk, start, length] = this.#find(place)
    return chunk.toString('utf8', start, start + length)
  }

  putList(list: readonly number[]): number {
    const place = this.#reserve(list.length * 4)
    this.list(place).set(list)
    return place
  }

  list(place: number): Uint32Array {
    const [chunk, start, length] = this.#find(place)
    return new Uint32Array(chunk.buffer, start, length / 4)
  }

  #reserve(length: number): number {
    const size = HEADER_BYTES + Math.ceil(length / 4) * 4
    if (this.#used + size > this.#last.length) {
      this.#last = Buffer.alloc(Math.max(CHUNK_BYTES, size))
      this.#chunks.push(this.#last)
      this.#used = 0
    }
    const place = (this.#chunks.length - 1) * CHUNK_STRIDE + this.#used
    this.#last.writeUInt32LE(length, this.#used)
    this.#used += size
    return place
  }

  #find(place: number): [chunk: Buffer, start: number, length: number] {
    const chunk = this.#chunks[Math.floor(place / CHUNK_STRIDE)] as Buffer
    const offset = place % CHUNK_STRIDE
    return [chunk, offset + HEADER_BYTES, chunk.readUInt32LE(offset)]
  }
}
