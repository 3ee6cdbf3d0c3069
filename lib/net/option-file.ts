import { createReadStream } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { messageOf, UsageError } from '../errors.js'
import { formatBytes } from '../terminal.js'

const MAX_BYTES = 16_000_000

/** The text of a file that a flag names: UTF-16 after its byte-order mark, else UTF-8 if it is valid, else Latin-1. */
export async function readOptionFile(flag: string, path: string): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: MAX_BYTES })).catch((thrown) => {
    throw new UsageError(`${flag}: cannot read ${path}: ${messageOf(thrown)}`)
  })
  if (bytes.length > MAX_BYTES) throw new UsageError(`${flag}: ${path} is larger than ${formatBytes(MAX_BYTES)}`)
  const mark = bytes.toString('hex', 0, 2)
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    return bytes.toString('latin1')
  }
}
