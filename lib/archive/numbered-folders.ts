import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { AppendFile } from './append-file.js'
import { extensionOf } from './extensions.js'
import type { FilePosition } from './file-position.js'
import { FileWriter } from './file-writer.js'
import { modifiedOf, type PageToSave } from './page-to-save.js'
import type { Resumable } from './resumable.js'

const FILES_PER_FOLDER = 2000
const INDEX = 'index.jsonl'
const FOLDER_NAME = /^(\d{5}|[1-9]\d{5,6})$/
const FILE_NAME = /^\d{8,}\.[a-z\d]+$/
/** How each line of an index begins. */
const CRAWL_OF_LINE = /^\{"crawl":"([\da-f-]{36})"/

/** Which crawl is saving, and how far it has filled its last folder. */
export interface NumberedPosition {
  crawl: string
  last?: { number: number; files: number; index: FilePosition }
}

interface Folder {
  number: number
  files: number
  index: AppendFile
}

/**
 * Saves bodies as numbered files, 2,000 to a folder, with an index in each folder. A folder belongs to the crawl
 * that made it, so crawls and workers that share the root never touch each other's files.
 */
export class NumberedFolders implements Resumable<NumberedPosition> {
  readonly #root: string
  readonly #scratch: boolean
  readonly #writer: FileWriter
  #crawl: string = randomUUID()
  #last?: Folder

  /** With `scratch`, what earlier crawls saved is removed. `durable` says whether there will be flushes. */
  constructor(root: string, { durable, scratch }: { durable: boolean; scratch: boolean }) {
    this.#root = root
    this.#scratch = scratch
    this.#writer = new FileWriter(root, durable)
  }

  async rewind(position: NumberedPosition | undefined): Promise<void> {
    if (position?.last) await this.#reopen(position.last)
    mkdirSync(this.#root, { recursive: true })
    this.#writer.sweep()
    if (position) this.#crawl = position.crawl
    else if (!this.#scratch) return
    for (const number of this.#folderNumbers()) {
      const isLater = number > (this.#last?.number ?? -1)
      if (isLater && this.#wasMadeBy(position?.crawl, number)) this.#removeFolder(number)
    }
  }

  position(): NumberedPosition {
    return { crawl: this.#crawl, last: this.#last && { ...this.#last, index: this.#last.index.position() } }
  }

  async flush(): Promise<void> {
    await Promise.all([this.#writer.flush(), this.#last?.index.flush()])
  }

  /** Saves a page under the next number, and gives the path of its file. Calls must not overlap. */
  async save(page: PageToSave): Promise<string> {
    const { url, contentType, charset, fetchedAt, body } = page
    const folder = this.#last && this.#last.files < FILES_PER_FOLDER ? this.#last : await this.#nextFolder()
    const extension = extensionOf(contentType) ?? (contentType?.startsWith('text/') ? 'txt' : 'bin')
    const file = `${String(folder.number * FILES_PER_FOLDER + folder.files).padStart(8, '0')}.${extension}`
    const path = this.#pathOf(folder.number, file)
    await this.#writer.write(path, body, modifiedOf(page))
    const content = { contentType, charset, bytes: body.size, fingerprint: `sha256:${body.digest}` }
    folder.index.write(`${JSON.stringify({ crawl: this.#crawl, file, url, ...content, fetchedAt })}\n`)
    // The first line says whose folder this is, so it does not wait to be gathered.
    if (folder.files++ === 0) folder.index.position()
    return path
  }

  close(): void {
    this.#last?.index.close()
  }

  async #reopen({ number, files, index: position }: Required<NumberedPosition>['last']): Promise<void> {
    const path = this.#pathOf(number, INDEX)
    const isNewRoot = resolve(path) !== position.path && !existsSync(path)
    if (isNewRoot) return
    const index = new AppendFile(path, '--save')
    await index.rewind(position, 'refuse')
    this.#last = { number, files, index }
    this.#removeFiles(number, files)
  }

  async #nextFolder(): Promise<Folder> {
    let number = (this.#last?.number ?? this.#folderNumbers().at(-1) ?? -1) + 1
    // Making the folder is what claims it: mkdirSync gives undefined if it was there already.
    while (!mkdirSync(this.#pathOf(number), { recursive: true })) number++
    const index = new AppendFile(this.#pathOf(number, INDEX), '--save')
    await index.rewind(undefined, 'refuse')
    this.close()
    if (this.#last) await this.#writer.syncLater(this.#pathOf(this.#last.number, INDEX))
    this.#last = { number, files: 0, index }
    return this.#last
  }

  /** Whether a folder is this crawl's, or with none any crawl's. One that was abandoned as it began is everyone's. */
  #wasMadeBy(crawl: string | undefined, number: number): boolean {
    const names = readdirSync(this.#pathOf(number))
    if (!names.includes(INDEX)) return names.length === 0
    const index = readFileSync(this.#pathOf(number, INDEX), 'latin1')
    if (index === '') return names.length <= 2
    const maker = CRAWL_OF_LINE.exec(index)?.[1]
    return maker !== undefined && maker === (crawl ?? maker)
  }

  #removeFolder(number: number): void {
    this.#removeFiles(number, 0)
    rmSync(this.#pathOf(number, INDEX), { force: true })
    if (readdirSync(this.#pathOf(number)).length === 0) rmdirSync(this.#pathOf(number))
  }

  #removeFiles(number: number, kept: number): void {
    for (const name of readdirSync(this.#pathOf(number))) {
      const place = FILE_NAME.test(name) ? Number.parseInt(name, 10) - number * FILES_PER_FOLDER : -1
      if (place >= kept && place < FILES_PER_FOLDER) rmSync(this.#pathOf(number, name))
    }
  }

  #folderNumbers(): number[] {
    return readdirSync(this.#root, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && FOLDER_NAME.test(entry.name))
      .map(({ name }) => Number(name))
      .sort((a, b) => a - b)
  }

  #pathOf(number: number, file = ''): string {
    return join(this.#root, String(number).padStart(5, '0'), file)
  }
}
