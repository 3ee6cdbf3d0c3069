import { createHash, randomUUID } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { promisify } from 'node:util'
import { createGzip, gzip, gzipSync } from 'node:zlib'
import type { Body } from '../../net/types.js'

/** Below this size, a trip to the thread pool costs more than the compression. */
const INLINE_BYTES = 8192
const RECORD_END = Buffer.from('\r\n\r\n')

/** Named fields. Those without a value are left out. */
export type Fields = Record<string, string | undefined>

/** A WARC record. Its block is `head` followed by `body`. */
export interface WarcRecord {
  fields: Fields
  head: Buffer
  body?: Body
}

/** A value for WARC-Record-ID. */
export function newRecordId(): string {
  return `<urn:uuid:${randomUUID()}>`
}

/** Fields as the lines of a record's header, or of an `application/warc-fields` block. */
export function formatFields(fields: Fields): string {
  return Object.entries(fields)
    .map(([name, value]) => (value === undefined ? '' : `${name}: ${value.replace(/\p{Cc}+/gu, ' ')}\r\n`))
    .join('')
}

/** A record as one gzip member, made in memory. */
export async function compress({ fields, head, body }: WarcRecord): Promise<Buffer> {
  const payload = (await body?.bytes()) ?? Buffer.alloc(0)
  const digest = createHash('sha256').update(head).update(payload).digest('hex')
  const record = Buffer.concat([headerOf(fields, digest, head.length + payload.length), head, payload, RECORD_END])
  return record.length < INLINE_BYTES ? gzipSync(record) : promisify(gzip)(record, { chunkSize: record.length })
}

/** A record as one gzip member, given to `write` piece by piece. The body is read twice, as its digest goes first. */
export async function compressInPieces(record: WarcRecord, write: (piece: Buffer) => void): Promise<void> {
  const { fields, head, body } = record
  const hash = createHash('sha256').update(head)
  for await (const chunk of body?.chunks() ?? []) hash.update(chunk)

  async function* plain(): AsyncGenerator<Uint8Array> {
    yield headerOf(fields, hash.digest('hex'), head.length + (body?.size ?? 0))
    yield head
    yield* body?.chunks() ?? []
    yield RECORD_END
  }
  await pipeline(plain, createGzip({ chunkSize: 262_144 }), async (pieces: AsyncIterable<Buffer>) => {
    for await (const piece of pieces) write(piece)
  })
}

function headerOf(fields: Fields, digest: string, length: number): Buffer {
  const all = { ...fields, 'WARC-Block-Digest': `sha256:${digest}`, 'Content-Length': String(length) }
  return Buffer.from(`WARC/1.1\r\n${formatFields(all)}\r\n`)
}
