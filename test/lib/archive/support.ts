import { createHash } from 'node:crypto'
import { createReadStream, readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { WARCParser } from 'warcio'

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

export function bodyOf(content) {
  const bytes = Buffer.from(content)
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += 65_536) yield bytes.subarray(start, start + 65_536)
  }
  const start = bytes.subarray(0, 1024)
  return { size: bytes.length, digest: sha256(bytes), start, bytes: async () => bytes, chunks, dispose() {} }
}

/** Notes in a map. A copy of `stored` is what a checkpoint would keep. */
export function notesIn(stored = new Map()) {
  return {
    stored,
    get: async (key) => stored.get(key),
    set: (key, value) => void stored.set(key, value),
    claim: async (key, value) => stored.get(key) ?? stored.set(key, value).get(key),
  }
}

/** The files below a folder, by path, as Latin-1. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
  return Object.fromEntries(paths.sort().map((path) => [relative(folder, path), readFileSync(path, 'latin1')]))
}

/** The records of a WARC file as warcio reads them, each with its whole block. */
export async function readWarc(path) {
  const records = []
  const parser = new WARCParser(createReadStream(path), { parseHttp: false })
  for await (const record of parser) {
    const block = Buffer.from(await record.readFully())
    const split = block.indexOf('\r\n\r\n') + 4
    records.push({
      type: record.warcType,
      url: record.warcTargetURI,
      field: (name) => record.warcHeader(name) ?? undefined,
      offset: parser.offset,
      block,
      head: block.toString('latin1', 0, split),
      payload: block.subarray(split),
    })
  }
  return records
}
