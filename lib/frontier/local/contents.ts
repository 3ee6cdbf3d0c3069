import { FingerprintTable } from '../fingerprint-table.js'
import { fingerprint } from '../hash.js'
import type { Contents } from '../types.js'
import type { Disk } from './disk.js'

const TABLE = 'content'
const BLOCK_LENGTH = 16_000
/** Without a state, blocks stay in memory up to this many. */
const BLOCKS_IN_MEMORY = 256

/**
 * The first URL of each content: lines in numbered blocks, and a table in memory that says which block. The file is
 * only added to, and read only for a repeat. A tree of random keys would be touched all over, and so stay in memory.
 */
export class LocalContents implements Contents {
  readonly #disk: Disk
  readonly #seed: number
  readonly #blockOf = new FingerprintTable(Uint32Array)
  #written = 0
  #unwritten: string[] = []

  constructor(disk: Disk, seed: number) {
    this.#disk = disk
    this.#seed = seed
    for (const [, block] of disk.scan([TABLE])) {
      for (const [, digest = ''] of block.matchAll(/\n(\S+) /g)) {
        this.#blockOf.set(fingerprint(digest, seed), this.#written)
      }
      this.#written++
    }
  }

  /** Whether there is enough to write. */
  get hasChanges(): boolean {
    return this.#unwritten.length > (this.#disk.durable ? 0 : BLOCKS_IN_MEMORY)
  }

  async firstWith(digest: string, url: string): Promise<string> {
    const key = fingerprint(digest, this.#seed)
    const number = this.#blockOf.get(key)
    const first = number === undefined ? undefined : this.#find(digest, number)
    if (first !== undefined) return first
    const open = (this.#unwritten.at(-1)?.length ?? Infinity) < BLOCK_LENGTH ? this.#unwritten.pop() : ''
    this.#blockOf.set(key, this.#written + this.#unwritten.length)
    this.#unwritten.push(`${open}\n${digest} ${url}`)
    return url
  }

  /** Puts what is new into the open transaction. */
  write(): void {
    for (const block of this.#unwritten) this.#disk.put([TABLE, this.#written++], block)
    this.#unwritten = []
  }

  #find(digest: string, number: number): string | undefined {
    const block = this.#unwritten[number - this.#written] ?? this.#disk.get([TABLE, number])
    const url = block?.split(`\n${digest} `)[1]?.split('\n', 1)[0]
    // A slice would keep the whole block alive.
    return url && Buffer.from(url).toString()
  }
}
