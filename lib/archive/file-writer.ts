import { randomUUID } from 'node:crypto'
import { readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { codeOf } from '../errors.js'
import type { Body } from '../net/types.js'
import { syncFile } from './disk.js'

const IN_ONE_CALL_BYTES = 1_000_000
const TEMPORARY = /^\.millrace-[\da-f-]{36}\.part$/
/** Syncs that overlap share a commit of the journal. One of Node's four pool threads is left to DNS and zlib. */
const SYNCS_AT_ONCE = 3

/** Writes files below one folder so that each appears whole or not at all. */
export class FileWriter {
  readonly #folder: string
  readonly #temporary: string
  readonly #unsynced?: string[]

  /** Only a `durable` writer remembers what `flush` has to sync. */
  constructor(folder: string, durable: boolean) {
    this.#folder = folder
    this.#temporary = join(folder, `.millrace-${randomUUID()}.part`)
    if (durable) this.#unsynced = []
  }

  /** Removes the temporary files of killed writers. */
  sweep(): void {
    for (const name of readdirSync(this.#folder)) {
      if (TEMPORARY.test(name)) rmSync(join(this.#folder, name), { force: true })
    }
  }

  /** Puts a file in place of whatever has its name. Calls must not overlap. */
  async write(path: string, content: Body | Buffer, modified?: Date): Promise<void> {
    try {
      await this.#replace(path, content, modified)
    } catch (thrown) {
      if (codeOf(thrown) !== 'ENOENT') throw thrown
      // Another worker, as it started, may have swept the temporary file away.
      await this.#replace(path, content, modified)
    }
    this.syncLater(path)
  }

  /** Makes a file part of the next `flush`. */
  syncLater(path: string): void {
    this.#unsynced?.push(path)
  }

  /** Makes the files that were written since the last call durable, apart from those that are gone again. */
  async flush(): Promise<void> {
    const paths = (this.#unsynced?.splice(0) ?? []).values()
    const syncNext = async (): Promise<void> => {
      for (const path of paths) {
        await syncFile(path).catch((thrown) => {
          if (codeOf(thrown) !== 'ENOENT') throw thrown
        })
      }
    }
    await Promise.all(Array.from({ length: SYNCS_AT_ONCE }, syncNext))
  }

  async #replace(path: string, content: Body | Buffer, modified?: Date): Promise<void> {
    const temporary = this.#temporary
    try {
      if (Buffer.isBuffer(content)) writeFileSync(temporary, content)
      else if (content.size <= IN_ONE_CALL_BYTES) writeFileSync(temporary, await content.bytes())
      else await writeFile(temporary, content.chunks())
      if (modified) utimesSync(temporary, new Date(), modified)
      renameSync(temporary, path)
    } catch (thrown) {
      rmSync(temporary, { force: true })
      throw thrown
    }
  }
}
