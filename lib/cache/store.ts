import { createHash } from 'node:crypto'
import { readFile, rm } from 'node:fs/promises'
import type { Body } from '../net/types.js'
import type { History } from './change.js'
import { CacheFolder, ifMissing } from './folder.js'
import type { StoredPage } from './page.js'
import { BodyReader } from './stored-body.js'

/** All that the cache knows of a URL. */
export interface Entry {
  url: string
  history: History
  page?: StoredPage
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex')

function nameOf(url: string, kind: 'entry' | 'body'): string {
  const hash = sha256(url)
  return `${hash.slice(0, 2)}/${hash.slice(2)}.${kind}`
}

/**
 * Entries and bodies on disk, two files for a URL. There are no locks: an entry carries its own hash and its
 * body's, so a pair that a kill or a second process has mixed up reads as an entry without a body.
 */
export class Store {
  readonly #folder: CacheFolder
  readonly #bodies = new BodyReader()
  readonly #onDamage: (url: string) => void

  private constructor(folder: CacheFolder, onDamage: (url: string) => void) {
    this.#folder = folder
    this.#onDamage = onDamage
  }

  static async open(path: string, onDamage: (url: string) => void): Promise<Store> {
    const folder = new CacheFolder(path)
    await folder.guard(folder.prepare())
    return new Store(folder, onDamage)
  }

  async entry(url: string): Promise<Entry | undefined> {
    const text = await this.#folder.guard(readFile(this.#folder.path(nameOf(url, 'entry')), 'utf8').catch(ifMissing))
    if (text === undefined) return undefined
    const [hash, json = ''] = text.split('\n', 2)
    if (json && hash === sha256(json)) return JSON.parse(json)
    this.#onDamage(url)
    return undefined
  }

  async body(url: string, digest: string): Promise<Body | undefined> {
    const path = this.#folder.path(nameOf(url, 'body'))
    const body = await this.#folder.guard(this.#bodies.read(path, digest).catch(ifMissing))
    if (!body) this.#onDamage(url)
    return body
  }

  /** Replaces an entry. Without `body`, the stored body stays if the entry still has a use for one. */
  save(entry: Entry, body?: Body): Promise<void> {
    return this.#folder.guard(this.#save(entry, body))
  }

  /** Ends the freshness of a URL's page, if one is stored. */
  async expire(url: string): Promise<void> {
    const entry = await this.entry(url)
    if (entry?.page) await this.save({ ...entry, page: { ...entry.page, freshUntil: 0 } })
  }

  close(): Promise<void> {
    return this.#bodies.close()
  }

  async #save(entry: Entry, body: Body | undefined): Promise<void> {
    const bodyName = nameOf(entry.url, 'body')
    if (!entry.page?.digest) await rm(this.#folder.path(bodyName), { force: true })
    else if (body) await this.#folder.write(bodyName, body.chunks())
    const json = JSON.stringify(entry)
    await this.#folder.write(nameOf(entry.url, 'entry'), `${sha256(json)}\n${json}\n`)
  }
}
