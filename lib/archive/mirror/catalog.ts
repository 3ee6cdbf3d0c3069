import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { LRUCache } from 'lru-cache'
import type { Notes } from '../../frontier/types.js'
import type { Locate, Location } from '../offline/relinker.js'

/** Browsers give up at the same length. */
const MAX_REDIRECTS = 20
const COUNT = 'mirror documents'

/** A saved file that may hold links. */
export interface Document {
  url: string
  /** Its path from the root of the mirror. */
  file: string
  type: string
  /** The charset that the Content-Type header named. */
  label?: string
  /** Of its bytes as they were saved. */
  digest: string
}

/** What a mirror holds for each URL, and which of its files hold links. Workers may share it. */
export class Catalog {
  readonly #root: string
  readonly #notes: Notes
  readonly #keyOf: (url: string) => string
  #count?: number

  /** URLs with the same key count as one page. */
  constructor(root: string, notes: Notes, keyOf: (url: string) => string) {
    this.#root = root
    this.#notes = notes
    this.#keyOf = keyOf
  }

  addFile(url: string, file: string): void {
    this.#notes.set(`mirror file ${this.#keyOf(url)}`, file)
  }

  /** `target` may have a fragment. */
  addRedirect(url: string, target: string): void {
    this.#notes.set(`mirror redirect ${this.#keyOf(url)}`, target)
  }

  /** Lists a file once, however often it is saved. */
  async addDocument(document: Document): Promise<void> {
    const { file } = document
    const isListed = (await this.#notes.get(`mirror document ${file}`)) !== undefined
    if (!isListed) {
      this.#count ??= Number((await this.#notes.get(COUNT)) ?? 0)
      while ((await this.#notes.claim(`mirror listing ${this.#count++}`, file)) !== file);
      this.#notes.set(COUNT, String(this.#count))
    }
    this.#notes.set(`mirror document ${file}`, JSON.stringify(document))
  }

  async *documents(): AsyncGenerator<Document> {
    for (let number = 0; ; number++) {
      const file = await this.#notes.get(`mirror listing ${number}`)
      if (file === undefined) return
      const document = await this.#notes.get(`mirror document ${file}`)
      if (document !== undefined) yield JSON.parse(document)
    }
  }

  /** A function that finds saved files. It remembers its answers, so it is for use once nothing more is saved. */
  locator(): Locate {
    const answers = new LRUCache<string, Promise<Location | undefined>>({
      maxSize: 20_000_000,
      sizeCalculation: (_, url) => 2 * url.length + 200,
      memoMethod: (url) => this.#locate(url),
    })
    return (url) => answers.memo(url)
  }

  async #locate(url: string, redirects = 0): Promise<Location | undefined> {
    const key = this.#keyOf(url)
    const file = await this.#notes.get(`mirror file ${key}`)
    if (file !== undefined) return existsSync(join(this.#root, file)) ? { file } : undefined
    const target = redirects < MAX_REDIRECTS ? await this.#notes.get(`mirror redirect ${key}`) : undefined
    if (target === undefined) return undefined
    const [address = '', fragment] = target.split(/(#.*)/s)
    const location = await this.#locate(address, redirects + 1)
    return location && { file: location.file, fragment: location.fragment ?? fragment }
  }
}
