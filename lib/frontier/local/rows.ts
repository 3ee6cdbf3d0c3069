import type { Repeat } from '../types.js'
import type { Disk, Key } from './disk.js'

/** A place in a queue. */
export interface Rank {
  readonly priority: number
  readonly sequence: number
}

/** An entry of the frontier. */
export interface Row extends Rank {
  /** The queue that it is stored in: its host's, unless it waits for room among the hosts. */
  readonly queue: string
  readonly host: string
  readonly repeat?: Repeat
  payload: string
  /** Whether the disk has it. */
  written: boolean
}

/** Whether `a` is given out before `b`. */
export function ranksBefore(a: Rank, b: Rank): boolean {
  return a.priority === b.priority ? a.sequence < b.sequence : a.priority > b.priority
}

const ROWS = 'row'
const LENGTHS = 'length'
const SEQUENCE: Key = ['sequence']

/** The queues on disk, and the changes that have yet to get there. */
export class Rows {
  /** Rows that have left their queues but may still be on disk, by sequence. A reader passes over them. */
  readonly out = new Set<number>()
  readonly #disk: Disk
  readonly #unwritten = new Map<number, Row>()
  readonly #changedQueues = new Set<string>()
  #removed: Row[] = []
  #sequence: number

  constructor(disk: Disk) {
    this.#disk = disk
    this.#sequence = Number(disk.get(SEQUENCE) ?? 0)
  }

  /** The number of changes that wait for `write`. */
  get pending(): number {
    return this.#unwritten.size + this.#removed.length
  }

  nextSequence(): number {
    return this.#sequence++
  }

  /** Whether `read` would miss rows of this queue that have not been written. */
  isBehind(queue: string): boolean {
    return this.#changedQueues.has(queue)
  }

  save(row: Row): void {
    this.#unwritten.set(row.sequence, row)
    this.#changedQueues.add(row.queue)
  }

  remove(row: Row): void {
    this.#unwritten.delete(row.sequence)
    if (row.written) this.#removed.push(row)
    else this.out.delete(row.sequence)
  }

  /** The stored rows of a queue, in order. */
  *read(queue: string, from?: Rank): Iterable<Row> {
    for (const [key, value] of this.#disk.scan([ROWS, keyPart(queue)], from && keyOf(queue, from))) {
      const [, , order, sequence] = key as [string, string, number, number]
      if (this.out.has(sequence)) continue
      const split = value.indexOf('\n')
      const extras: Partial<Row> = split === 0 ? {} : JSON.parse(value.slice(0, split))
      const { host = queue, repeat } = extras
      yield { queue, host, priority: 0 - order, sequence, repeat, payload: value.slice(split + 1), written: true }
    }
  }

  /** Each stored queue, with its length. */
  *lengths(): Iterable<[queue: string, length: number]> {
    for (const [key, length] of this.#disk.scan([LENGTHS])) yield [String(key[1]).slice(1), Number(length)]
  }

  /** Puts the changes into the open transaction. */
  write(): void {
    const growth = new Map<string, number>()
    for (const row of this.#unwritten.values()) {
      const { queue, host, repeat } = row
      const extras = repeat || host !== queue ? JSON.stringify({ host, repeat }) : ''
      this.#disk.put(keyOf(queue, row), `${extras}\n${row.payload}`)
      if (!row.written) growth.set(queue, (growth.get(queue) ?? 0) + 1)
      row.written = true
    }
    for (const row of this.#removed) {
      this.#disk.remove(keyOf(row.queue, row))
      growth.set(row.queue, (growth.get(row.queue) ?? 0) - 1)
      this.out.delete(row.sequence)
    }
    for (const [queue, change] of growth) this.#writeLength(queue, change)
    this.#disk.put(SEQUENCE, String(this.#sequence))
    this.#unwritten.clear()
    this.#changedQueues.clear()
    this.#removed = []
  }

  #writeLength(queue: string, change: number): void {
    const key: Key = [LENGTHS, keyPart(queue)]
    const length = Number(this.#disk.get(key) ?? 0) + change
    if (length > 0) this.#disk.put(key, String(length))
    else this.#disk.remove(key)
  }
}

function keyOf(queue: string, { priority, sequence }: Rank): Key {
  return [ROWS, keyPart(queue), 0 - priority, sequence]
}

/** A queue's name may be empty, and a part of a key may not. */
function keyPart(queue: string): string {
  return `@${queue}`
}
