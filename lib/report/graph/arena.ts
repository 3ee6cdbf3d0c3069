const CHUNK_BYTES = 2 ** 22
const CHUNK_STRIDE = 2 ** 32
const HEADER_BYTES = 4
/** In a number of variable length, the bit that says another byte follows. */
const MORE = 0x80
const MAX_NUMBER_BYTES = 5

/**
 * Holds strings and sets of ids outside the JavaScript heap, where they cost their bytes and four more.
 * Each is known by a number, its place. Nothing is ever moved or freed.
 */
export class Arena {
  #chunks: Buffer[] = []
  #last = Buffer.alloc(0)
  #used = 0

  putText(text: string): number {
    return this.#put(Buffer.byteLength(text), (chunk, start) => start + chunk.write(text, start))
  }

  text(place: number): string {
    const [chunk, start, end] = this.#find(place)
    return chunk.toString('utf8', start, end)
  }

  /** Stores the gaps between the ids, seven bits to a byte. The links of a page lie close, so most gaps are small. */
  putIds(ids: readonly number[]): number {
    return this.#put(ids.length * MAX_NUMBER_BYTES, (chunk, start) => {
      let at = start
      let previous = 0
      for (const id of new Uint32Array(ids).sort()) {
        let gap = id - previous
        for (; gap >= MORE; gap >>>= 7) chunk[at++] = gap | MORE
        chunk[at++] = gap
        previous = id
      }
      return at
    })
  }

  /** The ids at a place, in rising order. */
  ids(place: number): number[] {
    const [chunk, start, end] = this.#find(place)
    const ids: number[] = []
    for (let at = start, id = 0, shift = 0; at < end; at++) {
      const byte = chunk[at] as number
      id += (byte & ~MORE) << shift
      shift = byte & MORE ? shift + 7 : 0
      if (shift === 0) ids.push(id)
    }
    return ids
  }

  /** Makes room for `maxLength` bytes. `write` fills what it needs of them, and returns where it ended. */
  #put(maxLength: number, write: (chunk: Buffer, start: number) => number): number {
    if (this.#used + HEADER_BYTES + maxLength > this.#last.length) {
      this.#last = Buffer.alloc(Math.max(CHUNK_BYTES, HEADER_BYTES + maxLength))
      this.#chunks.push(this.#last)
      this.#used = 0
    }
    const offset = this.#used
    this.#used = write(this.#last, offset + HEADER_BYTES)
    this.#last.writeUInt32LE(this.#used, offset)
    return (this.#chunks.length - 1) * CHUNK_STRIDE + offset
  }

  #find(place: number): [chunk: Buffer, start: number, end: number] {
    const chunk = this.#chunks[Math.floor(place / CHUNK_STRIDE)] as Buffer
    const offset = place % CHUNK_STRIDE
    return [chunk, offset + HEADER_BYTES, chunk.readUInt32LE(offset)]
  }
}
