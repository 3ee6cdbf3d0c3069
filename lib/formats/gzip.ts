import { createGunzip } from 'node:zlib'
import type { Payload } from './chain/payload.js'
import type { Conversion } from './chain/step.js'
import { SITEMAP_BYTES, sitemapType } from './sitemap.js'
import { typeOfBytes } from './sniff.js'

interface Inflated {
  bytes: Buffer
  /** Why the output ends early. */
  failure?: Error
}

/** What a gzip file holds, up to the size of a sitemap. What comes before a fault or the limit is kept. */
export async function gunzip(payload: Payload, { sitemap, report }: Conversion): Promise<Payload> {
  const typeOf = sitemap ? sitemapType : typeOfBytes
  if (typeOfBytes(payload.bytes) !== 'application/gzip') return payload.converted(payload.bytes, typeOf(payload.bytes))

  const { bytes, failure } = await inflate(payload.bytes, SITEMAP_BYTES)
  const tooBig = bytes.length > SITEMAP_BYTES
  if (tooBig) report({ code: 'too-big', message: 'the gzip file holds more than 50 MB; the rest was left out' })
  if (failure && !payload.truncated)
    report({ code: 'convert', message: `the gzip file is damaged: ${failure.message}` })
  return payload.converted(bytes.subarray(0, SITEMAP_BYTES), typeOf(bytes), tooBig || failure !== undefined)
}

/** Stops at the first piece that passes `limit`. */
function inflate(compressed: Uint8Array, limit: number): Promise<Inflated> {
  return new Promise((resolve) => {
    const pieces: Buffer[] = []
    let size = 0
    const stream = createGunzip({ chunkSize: 64 * 1024 })
    const finish = (failure?: Error): void => {
      stream.destroy()
      resolve({ bytes: Buffer.concat(pieces), failure })
    }
    stream.on('data', (piece: Buffer) => {
      pieces.push(piece)
      size += piece.length
      if (size > limit) finish()
    })
    stream.on('end', finish).on('error', finish).end(compressed)
  })
}
