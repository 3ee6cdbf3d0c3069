import type { Fingerprint } from '../hash.js'
import type { Disk } from './disk.js'

const RECORD_BYTES = 9

/** Fingerprints on disk, each with one byte. It is only ever added to, so a commit costs what is new. */
export class FingerprintLog {
  readonly #disk: Disk
  readonly #table: string
  #blocks = 0
  #unwritten: number[] = []

  /** Opens the log, and gives all that it has to `restore`. */
  constructor(disk: Disk, table: string, restore: (key: Fingerprint, value: number) => void) {
    this.#disk = disk
    this.#table = table
    for (const [, text] of disk.scan([table])) {
      const block = Buffer.from(text, 'base64')
      for (let at = 0; at < block.length; at += RECORD_BYTES) {
        restore({ high: block.readUInt32LE(at), low: block.readUInt32LE(at + 4) }, block.readUInt8(at + 8))
      }
      this.#blocks++
    }
  }

  get pending(): number {
    return this.#unwritten.length / 3
  }

  append({ high, low }: Fingerprint, value: number): void {
    if (this.#disk.durable) this.#unwritten.push(high, low, value)
  }

  /** Puts what is new into the open transaction. */
  write(): void {
    if (this.pending === 0) return
    const block = Buffer.alloc(this.pending * RECORD_BYTES)
    let at = 0
    for (const [index, number] of this.#unwritten.entries()) {
      at = index % 3 === 2 ? block.writeUInt8(number, at) : block.writeUInt32LE(number, at)
    }
    this.#disk.put([this.#table, this.#blocks++], block.toString('base64'))
    this.#unwritten = []
  }
}
